"""A page is read as a browser builds it, and a file gives its main content."""

import random

import pytest
import turbohtml
from office import saved, sentences

import ncsdp
from ncsdp.data import InputError
from ncsdp.documents.markup import document_graphs
from ncsdp.documents.pieces import text_of
from ncsdp.documents.web import web_pages


def seen(source):
    return [" ".join(graph.text.split()) for graph in document_graphs(source, "html")]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("<p>A <ruby>kiln<rp>(<rt>kn</ruby> cooled.<p>Bo left.", ["A kiln cooled.", "Bo left."]),
        ("<div><span hidden>No.</div><p>Yes.", ["Yes."]),
        ("<ul><li hidden>No.<li>Yes.</ul><p hidden>No.<p>So.", ["Yes.", "So."]),
        ('<p style="color:red;DISPLAY : none">No.<p style="x-display:none">Yes.', ["Yes."]),
        ('<body style="display:none"><p hidden="until-found">Yes.', ["Yes."]),
        ('<html><head><script src="a"/><title/></head><p>Yes.', ["Yes."]),
        ("<p>Bo<svg><title>No</title><text>No</text></svg> left.", ["Bo left."]),
        ("<p><b>Bo</b> <i>left</i>\n<u>early</u></x>.", ["Bo left early."]),
        ("<table>Stray<tr><td>Cell</td>Late</table>", ["Stray", "Cell", "Late"]),
        ("A <b>list</b> is a <select> tag. Bo left.", ["A list is a <select> tag.", "Bo left."]),
        (
            "<p>Use a <script> or a <title>.</p><p>Bo left.",
            ["Use a <script> or a <title>.", "Bo left."],
        ),
        ('Bo <span class="">left</span>.', ["Bo left."]),
        (
            "<h1>List</h1><pre>The hens\nslept well.\n\nBo left.</pre>",
            ["List", "The hens slept well.", "Bo left."],
        ),
        ("<p>Run it.</p><pre>for (i = 0; i < n; i++) { f(i); }</pre>", ["Run it."]),
        (
            '<p>Bo did <i style="visibility:hidden">so <b style="visibility:visible">not',
            ["Bo did not"],
        ),
        ('<p>Wait<div hidden id="S:1"><p>Bo left.', ["Wait", "Bo left."]),
        ("<p>Bo<math><![CDATA[ 88; ]]></math> left.", ["Bo left."]),
        ("<div>" * 3000 + "Bo left.", ["Bo left."]),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "",
)
def test_what_is_seen(source, expected):
    assert seen(source) == expected


def test_tag_soup_has_the_words_of_the_standards_tree_at_their_offsets():
    choose = random.Random(0)
    tags = [
        "p",
        "div",
        "b",
        "i",
        "a",
        "table",
        "tr",
        "td",
        "li",
        "ul",
        "h1",
        "span",
        "br",
        "form",
        "dd",
    ]
    for _ in range(300):
        parts = [f"<{'/' * choose.randint(0, 1)}{choose.choice(tags)}>" for _ in range(25)]
        parts += [choose.choice([" w{} ", "\r\nw{}\n", " é😀{}\t"]).format(n) for n in range(12)]
        choose.shuffle(parts)
        source = "<!doctype html>" + "".join(parts)
        pieces = list(web_pages.visible_pieces(source))
        assert sorted(text_of(pieces).split()) == sorted(turbohtml.parse(source).text.split())
        assert all(source[a:b].split() == text.split() for text, a, b in pieces)
        assert [piece.start for piece in pieces] == sorted(piece.start for piece in pieces)


STORY = "<p>The council sold the old ferry to a museum.</p>"
PARTS = {
    "main": f"<div>Join us.</div><main>{STORY}<aside>Read on.</aside></main>",
    "role": f'<p>Join us.</p><div role="main">{STORY}<div role="navigation">Go up.</div></div>',
    "articles": f"<p>Join us.</p><article>{STORY}<footer>Share it.</footer></article>",
    "page": f"<nav>Go up.</nav><form>{STORY}</form><dialog open>We bake.</dialog>",
    "an empty main": f"<main></main>{STORY}<footer>Share it.</footer>",
    "a hidden main": f"<main hidden>Cats ate all of it.</main>{STORY}<footer>Share it.</footer>",
    "main in an unclosed menu": f"<nav>Go up.<main>{STORY}</main>",
    "under a dialog": f'<div aria-hidden="true">{STORY}</div><div role="dialog">We bake.</div>',
}


@pytest.mark.parametrize("name", PARTS)
def test_a_file_gives_its_main_content(cli, tmp_path, name):
    path = saved(tmp_path, f"<html><body>{PARTS[name]}</body></html>")
    everything = seen(path.read_text())
    assert sentences(path) == seen(STORY) != everything == sentences(path, whole_page=True)
    total = len(" ".join(everything).split())
    assert f"leaves out {total - 9} of {total} words" in cli("stats", path).err
    whole = cli("convert", path, "--whole-page", "--to", "lines")
    assert (whole.out.splitlines(), whole.err) == (everything, "")


@pytest.mark.parametrize(
    "body",
    [
        f"{STORY}<article>Nice one.</article>",
        f"<nav><a href=a>Home</a>{STORY}",
        STORY + "<article>I liked that old boat.</article>" * 5,
        f"<main>Read more here.</main><article>{STORY}</article>",
    ],
)
def test_an_article_is_not_lost_to_the_rule(tmp_path, body):
    assert seen(STORY)[0] in sentences(saved(tmp_path, f"<html><body>{body}"))


def test_cells_and_strings_keep_all_that_is_visible(tmp_path):
    page = f"<nav>Go up.</nav><main>{STORY}</main>"
    assert sentences(saved(tmp_path, f"id,text\n1,{page}\n"))[0] == "Go up."
    assert ncsdp.read(page, format="html").graphs[0].text == "Go up."


@pytest.mark.parametrize(
    ("page", "notice"),
    [
        ("<html><body><div id=root></div><script>draw('Bo left')</script>", "almost no text"),
        (f"<html><body>Wait<div hidden>{STORY * 3}</div>", "almost no text"),
        (f'<html><body>{STORY}<a href="htt', "cut off"),
        (f"<html><body>{STORY}<script>f(", "cut off"),
        (f"<html><body>{STORY}<!-- a {STORY}", "cut off"),
    ],
)
def test_notices(cli, page, notice):
    assert notice in cli("stats", "-", stdin=page.encode()).err


@pytest.mark.parametrize(
    ("start", "real"),
    [
        ('<!-- saved\nfrom -->\n<html><meta charset="windows-1252">', "cp1252"),
        (f'<html><script>{"x;" * 30_000}</script><meta charset="latin1">', "cp1252"),
        ('<?xml version="1.0" encoding="ISO-8859-1"?><html>', "cp1252"),
        (f'<html><meta charset="iso-8859-1"><!--{"x" * 50_000}-->', "utf-8"),
        ('<html><meta charset="base64">', "utf-8"),
        ("\ufeff<html>", "utf-8"),
    ],
    ids=range(6),
)
def test_encodings(tmp_path, start, real):
    document = ncsdp.read(saved(tmp_path, f"{start}<p>Zoë’s café closed.".encode(real)))
    (event,) = document.events
    assert document.text[event.arguments[0].start : event.arguments[0].end] == "Zoë’s café"


def test_a_page_has_a_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(web_pages, "MAX_PAGE_CHARACTERS", 100)
    with pytest.raises(InputError, match="must be under 100 characters"):
        sentences(saved(tmp_path, STORY * 3))


def test_the_released_class_takes_html_in_parts():
    reader = web_pages.HtmlText()
    pieces = reader.read("Bo &am", is_last=False) + reader.read("p; <b>Al</b>", is_last=True)
    assert text_of(pieces) == "Bo & Al"
