"""Text from PDFs. The files in `pdftotext/` are what poppler 22.12 made of `pdf(PAGES)`."""

import shutil
import subprocess
from pathlib import Path

import pytest

from ncsdp.data import read_graphs
from ncsdp.documents.markup import document_graphs

PAGES = [
    [
        "Last spring the harbour board met twice in the town hall.",
        "The guard who came at night found that a thief had un-",
        "locked the gate of the old yard. Its owner is a very well-",
        "known builder of boats. After a long debate the board did",
    ],
    [
        "not sell the yard to the city. Nobody in the room had ex-",
        "pected that result. The mayor thanked all of the mem-",
    ],
    [
        "bers for their work. In the autumn the builder wrote to",
        "",
    ],
    ["Captain Olsen about the rules. He got no answer."],
]
SENTENCES = [
    "Last spring the harbour board met twice in the town hall.",
    "The guard who came at night found that a thief had unlocked the gate of the old yard.",
    "Its owner is a very well-known builder of boats.",
    "After a long debate the board did not sell the yard to the city.",
    "Nobody in the room had expected that result.",
    "The mayor thanked all of the members for their work.",
    "In the autumn the builder wrote to Captain Olsen about the rules.",
    "He got no answer.",
]
MODES = ["layout", "raw", "default"]


def pdf(pages):
    """Each page has a running header, and a footer with its number."""
    objects = ["<</Type/Catalog/Pages 2 0 R>>", "", "<</Type/Font/Subtype/Type1/BaseFont/Courier>>"]
    for number, lines in enumerate(pages, 1):
        placed = [(760, "Harbour Board Report 2024"), (40, f"Page {number} of {len(pages)}")]
        placed[1:1] = [(700 - 14 * at, line) for at, line in enumerate(lines)]
        stream = "\n".join(f"BT /F 11 Tf 72 {y} Td ({line}) Tj ET" for y, line in placed)
        objects.append(f"<</Length {len(stream)}>>\nstream\n{stream}\nendstream")
        objects.append(
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents {len(objects)} 0 R"
            "/Resources<</Font<</F 3 0 R>>>>>>"
        )
    kids = " ".join(f"{5 + 2 * at} 0 R" for at in range(len(pages)))
    objects[1] = f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>"
    text, table = "%PDF-1.4\n", f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        table += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{content}\nendobj\n"
    trailer = f"trailer\n<</Size {len(objects) + 1}/Root 1 0 R>>\nstartxref\n{len(text)}\n%%EOF\n"
    return (text + table + trailer).encode()


def pdftotext(mode):
    command = ["pdftotext", *([] if mode == "default" else [f"-{mode}"]), "-", "-"]
    return subprocess.run(command, input=pdf(PAGES), capture_output=True, check=True).stdout


def check(path):
    source, graphs = path.read_text(), list(read_graphs(path))
    # By default pdftotext itself drops every hyphen at the end of a line.
    expected = [s.replace("well-", "well") if "wellknown" in source else s for s in SENTENCES]
    assert [" ".join(graph.text.split()) for graph in graphs] == expected
    for graph in graphs:
        for word, (start, end) in zip(graph.words, graph.spans, strict=True):
            assert source[start:end] == word or "-\n" in source[start:end]
            assert (source[start], source[end - 1]) == (word[0], word[-1])


@pytest.mark.parametrize("mode", MODES)
def test_stored_output_of_pdftotext(mode):
    check(Path(__file__).parent / "pdftotext" / f"{mode}.txt")


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
@pytest.mark.parametrize("mode", MODES)
def test_fresh_output_of_pdftotext(tmp_path, mode):
    (tmp_path / "a").write_bytes(pdftotext(mode))
    check(tmp_path / "a")


def seen(text):
    return [" ".join(graph.text.split()) for graph in document_graphs(text, "paged")]


@pytest.mark.parametrize(
    "word",
    [
        "un|locked",
        "some|thing",
        "com|pany",
        "organ|isation",
        "phospho|rylation",
        "Kowal|czyk",
        "REGU|LATION",
        "well-|known",
        "long-|term",
        "data-|driven",
        "anti-|American",
        "COVID-|19",
        "e-|mail",
        "DNA-|based",
        "state-of-|the-art",
        "mother-|in-law",
    ],
)
def test_hyphens(word):
    broken = word.replace("-|", "|").replace("|", "-\n")
    assert seen(f"We saw the {broken} there.\n\f") == [f"We saw the {word.replace('|', '')} there."]


def test_a_documents_own_spelling_decides():
    assert seen("We co-operate. They co-\noperate.\f")[1] == "They co-operate."
    assert seen("It has short-\nand long-term aims.\f") == ["It has short- and long-term aims."]


def test_a_header_that_only_the_second_page_has():
    text = "The board did\n\n1\n\n\fAnnual Report\n\nnot sell the yard.\n\n2\n\n\f"
    assert seen(text) == ["The board did not sell the yard."]


@pytest.mark.parametrize(
    "footer", ["Acme Inc.", "© Acme. All rights reserved.", "www.acme.example"]
)
def test_footers_without_a_gap(footer):
    text = f"The board did\n{footer}\n\fnot sell the yard.\n{footer}\n\f"
    assert seen(text) == ["The board did not sell the yard."]


def test_prose_that_recurs_is_no_header():
    pages = [f"Ida sold {number} boats.\n\nTor left.\n" for number in (1, 2, 3)]
    assert len(seen("\f".join(page.replace("\n\n", "\n") for page in pages))) == 6
    assert sum("Ida" in sentence for sentence in seen("\f".join(pages))) == 3
