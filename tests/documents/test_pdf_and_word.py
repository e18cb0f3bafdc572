"""PDFs and Word files give their text, with offsets into that."""

import csv
import gzip
import io
import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from office import docx, members, pdf, saved, sentences, zipped

import ncsdp
from ncsdp.data import InputError, read_graphs, write_graphs
from ncsdp.documents.pdf import pdf_files
from ncsdp.documents.word import word_files

PAGES = [
    [
        ("Harbour news", 16),
        "The council sold the ferry. A well-",
        "known museum bought the old ma-",
        "chinery and the",
    ],
    ["anchor.", "", "Next steps", "", "Bo painted the hull."],
    [],
    ["Tor left."],
]
EXPECTED = [
    (1, "Harbour news"),
    (1, "The council sold the ferry."),
    (1, "A well-known museum bought the old machinery and the anchor."),
    (2, "Next steps"),
    (2, "Bo painted the hull."),
    (4, "Tor left."),
]


def paged(graphs):
    return [(graph.page, " ".join(graph.text.split())) for graph in graphs]


@pytest.mark.usefixtures("stored_graphs")
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_pdf_has_pages_and_offsets(tmp_path, pack, monkeypatch):
    monkeypatch.setattr(pdf_files, "_PAGES_AT_A_TIME", 3)
    document = ncsdp.read(saved(tmp_path, pack(pdf(*PAGES))))
    assert paged(document.graphs) == EXPECTED
    for event in document.events:
        word = event.predicate
        assert document.text[word.start : word.end] == word.text
        assert event.page == 1 + document.text.count("\f", 0, word.start)
    assert (document.triples[-1].page, document.mentions[-1].page) == (4, 4)


def test_the_page_reaches_every_output(cli, tmp_path):
    content = pdf([], ["Bo sold the ferry."])
    for command in ["parse", "-", "--to"], ["find", "[who] sold [what]", "-", "--to"]:
        assert json.loads(cli(*command, "jsonl", stdin=content).out)["page"] == 2
        rows = csv.DictReader(cli(*command, "csv", stdin=content).out.splitlines())
        assert next(rows)["page"] == "2"
    for name in "events", "triples", "mentions":
        assert '"page": 2' in cli("parse", "--to", name, stdin=content).out
        assert '"page"' not in cli("parse", "--to", name, stdin=b"Bo sold the ferry.").out
    assert cli("parse", "--to", "triples-csv", stdin=content).out.endswith(",2\r\n")
    for name in "a.jsonl", "a.conllu":
        write_graphs(read_graphs(saved(tmp_path, content)), tmp_path / name)
        assert [graph.page for graph in read_graphs(tmp_path / name)] == [2]


def test_pdfs_in_threads_and_workers(tmp_path):
    path = saved(tmp_path, pdf(*PAGES))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda _: paged(read_graphs(path)), range(16))) == [EXPECTED] * 16
    assert [paged(one.graphs) for one in ncsdp.read_many([path] * 2, workers=2)] == [EXPECTED] * 2


def test_a_scanned_page_gets_a_notice(cli):
    result = cli("convert", "-", "--to", "lines", stdin=pdf(None, ["Al left."], None))
    assert (result.out, "no text (1, 3)" in result.err) == ("Al left.\n", True)


def test_a_pdf_without_its_end_gets_a_notice(cli):
    assert "cut off" in cli("stats", "-", stdin=pdf(["Al left."])[:-6]).err


def locked_office(content):
    from msoffcrypto.format.ooxml import OOXMLFile

    OOXMLFile(io.BytesIO(content)).encrypt("secret", stream := io.BytesIO())
    return stream.getvalue()


REFUSED = {
    "a scan": (lambda: pdf(None, None), "may be a scan.*ocrmypdf"),
    "a locked PDF": (lambda: pdf(["Al left."], encrypt="secret"), "locked with a password"),
    "half a PDF": (lambda: pdf(*PAGES)[:900], "cut off"),
    "a locked Word file": (lambda: locked_office(docx("Al left.")), "locked with a password"),
    "half a Word file": (lambda: docx("Al left.")[:9000], "cut off"),
    "damaged XML": (
        lambda: zipped(members(docx("Al left.")) | {"word/document.xml": "<w:doc"}),
        "damaged",
    ),
    "a Word file that unpacks to too much": (
        lambda: zipped({"word/document.xml": " " * (word_files.MAX_UNPACKED_BYTES + 1)}),
        "the limit is 100 MB",
    ),
    "a Word file of too many elements": (
        lambda: zipped({"word/document.xml": "<w:p/>" * (word_files.MAX_ELEMENTS + 1)}),
        "over 500,000 XML elements",
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refusals(tmp_path, name):
    make, message = REFUSED[name]
    with pytest.raises(InputError, match=message):
        sentences(saved(tmp_path, make()))


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def test_a_word_file(tmp_path):
    changed = (
        f"{run('Bo did ')}<w:ins>{run('not ')}</w:ins>"
        "<w:del><w:r><w:delText>gladly </w:delText></w:r></w:del>"
        f"{run('sell ')}{run('or rent ', '<w:strike/>')}{run('in secret ', '<w:vanish/>')}"
        f"{run('R&amp;D &lt;b&gt; data.', '<w:b/>')}"
    )
    document = ncsdp.read(saved(tmp_path, docx(("Harbour news", "Heading 1"), changed)))
    assert document.text == "Harbour news\n\nBo did not sell R&D <b> data.\n"
    for graph in document.graphs:
        assert [document.text[a:b] for a, b in graph.spans] == graph.words


def test_a_list_in_word_keeps_its_lead_in(tmp_path):
    items = [("paint the walls", "List Bullet"), ("keep a dog", "List Bullet")]
    events = ncsdp.read(saved(tmp_path, docx("The tenant must not:", *items))).events
    assert [event.summary for event in events] == ["must not paint", "must not keep"]


def test_footnotes_follow_the_body(tmp_path):
    parts = members(docx(run("Bo left.") + '<w:r><w:footnoteReference w:id="2"/></w:r>', "Al ran."))
    parts["word/footnotes.xml"] = (
        '<w:footnotes xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">'
        f'<w:footnote w:id="2"><w:p>{run("He sailed.")}</w:p></w:footnote></w:footnotes>'
    )
    assert sentences(saved(tmp_path, zipped(parts))) == ["Bo left.", "Al ran.", "He sailed."]


def test_no_file_that_a_document_points_to_is_opened(tmp_path):
    secret = saved(tmp_path, "Cats ate fish.", "secret.txt")
    parts = members(docx("Bo left. MARK"))
    entity = f'?><!DOCTYPE d [<!ENTITY e SYSTEM "{secret.as_uri()}">]>'.encode()
    body = parts["word/document.xml"].replace(b"?>", entity, 1).replace(b"MARK", b"&e;")
    with pytest.raises(InputError, match="damaged"):
        sentences(saved(tmp_path, zipped(parts | {"word/document.xml": body})))


def test_a_word_file_without_text_gets_a_notice(cli):
    assert "no text" in cli("stats", "-", stdin=docx()).err


MATH = 'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'


@pytest.mark.parametrize(
    ("middle", "seen"),
    [
        (f'<w:fldSimple w:instr="REF a">{run(" not ")}</w:fldSimple>', " not "),
        (f'<w:dir w:val="ltr">{run(" not ")}</w:dir>', " not "),
        (run(" not ", '<w:dstrike w:val="off"/>'), " not "),
        (run(" ") + run("not ", '<w:strike w:val="0"/><w:vanish/>'), " "),
        (run(" not ", "<w:rPrChange><w:rPr><w:strike/></w:rPr></w:rPrChange>"), " not "),
        (
            f"<w:r><w:ruby><w:rt>{run('x')}</w:rt>"
            f"<w:rubyBase>{run(' not ')}</w:rubyBase></w:ruby></w:r>",
            " not ",
        ),
        (f"{run(' ')}<m:oMath {MATH}><m:r><m:t>x</m:t></m:r></m:oMath>{run(' ')}", " x "),
        ('<w:r><w:br w:type="page"/></w:r>', "\n\n"),
        ("<w:r><w:cr/></w:r>", "\n"),
    ],
    ids=range(9),
)
def test_no_word_is_lost_or_joined(tmp_path, middle, seen):
    path = saved(tmp_path, docx(run("Bo did") + middle + run("sell")))
    assert ncsdp.read(path).text == f"Bo did{seen}sell\n"


def test_a_transcript_in_word(tmp_path):
    cues = "0:0:0.0 --> 0:0:3.12\nBo Ek\nWe fed", "0:0:3.12 --> 0:0:5.0\nBo Ek\nthe hens."
    assert sentences(saved(tmp_path, docx(*cues))) == ["We fed the hens."]


DOUBLE = [
    "Nobody at the harbour office believed that Maria",
    "",
    "Okafor had sold the ferry to a museum.",
]


@pytest.mark.parametrize(
    ("pages", "expected"),
    [
        ([DOUBLE], [f"{DOUBLE[0]} {DOUBLE[2]}"]),
        ([["Acme Inc."]] * 2, ["Acme Inc."] * 2),
        ([["The price of the ferry was", "2500"]], ["The price of the ferry was 2500"]),
    ],
    ids=["double spacing", "equal pages", "a number"],
)
def test_what_is_no_margin_and_no_break(tmp_path, pages, expected):
    assert sentences(saved(tmp_path, pdf(*pages))) == expected


def test_raised_digits_in_a_pdf(tmp_path):
    from reportlab.platypus import Paragraph, SimpleDocTemplate

    text = "It held 10<super>3</super> tons of CO<sub>2</sub> in 2020."
    SimpleDocTemplate(str(tmp_path / "a")).build([Paragraph(text)])
    assert sentences(tmp_path / "a") == ["It held 10³ tons of CO2 in 2020."]
