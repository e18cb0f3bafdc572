"""Raw text as a document: its layout, its offsets, and the formats that carry them."""

import json
import random
import textwrap
import tracemalloc

import conllu
import pytest
from helpers import structure

from ncsdp.data import read_graphs, tokenize, write_graphs
from ncsdp.data.text import text_graphs
from ncsdp.data.words import INVISIBLE


def sentences_of(text):
    return [" ".join(graph.text.split()) for graph in text_graphs(text)]


@pytest.mark.parametrize(
    "lines",
    [
        [
            "Ferry Service Resumes After Weeks of Repairs at the Northern Pier",
            "Bakers Warn of Higher Prices as the Harvest Falls Short Again",
            "Choir Turns Fifty",
        ],
        [
            "Mayor opens the new library on the river bank",
            "Rain delays the start of the autumn regatta",
            "Teachers reach a deal with the county board",
        ],
        [
            "You will need:",
            "* a sharp knife with a blade that is long enough for the loaf",
            "* some butter",
        ],
        ["Shares fall as rates rise", "iPhone sales drop in Norway", "Storm hits the coast"],
        ["> Is the boat ready", ">", "> We leave at six", "Yes it is"],
        ["Before you go", "• lock the door", "• water the plants"],
        ["1) Boil the water.", "2) Add the rice.", "10) Serve it."],
        ["a. Mix the dough", "b. Let it rest"],
        ["# Opening hours", "We open at nine."],
        ["Summary", "-------", "All went well."],
        ["Dear Ines,", "The parcel came today.", "Best wishes,", "Tor"],
        ["hey are you there", "i missed the bus", "see you at six then"],
        ["We sold the shop to Brill Inc.", "Customers never noticed.", "They still come.", "Good."],
    ],
)
def test_breaks_that_are_boundaries(lines):
    assert sentences_of("\n".join(lines)) == lines


@pytest.mark.parametrize(
    "sentences",
    [
        ["Herons wade.[12]", "They fish alone.[a][3]", "Some migrate.[citation needed]", "Few do."],
        ["Herons wade.²", "They fish alone.14", "Some migrate."],
        ["Trials show it.13,14", "Some doubt us.2–4", "They test DNA.101-103", "Few do."],
        ["See no.5 on pp.12-14 Monday.", "It runs v.2 Beta."],
        ["We sold it to Brill Inc.", "Investors cheered.", "Brill Inc. Chairman Lund left."],
        ["It is made by Brill Corp.", "Sales rose.", "It sells in the U.S.", "Economists agree."],
        ["The U.S. Rangers won.", "She met the U.S. Marines there.", "Ann B. Rogers left."],
        ["Wham! split up in 1986.", "Yahoo! is old.", "Great!", "loved it.", "Run!", "they come."],
        ["He took an M.Sc. in botany.", "See Fig. 2 and Tab. 4 by Fri. or Sat. at the latest."],
        ["Take vitamin D.", "Doctors advise it.", "J. R. Holm lives on Elm Ave.", "She agrees."],
        [
            "It began at 5 p.m. Monday.",
            "It ended at 9 a.m. EST.",
            "We left at 2 p.m.",
            "Tor stayed.",
        ],
        ["We met on Baker St.", "It rained in St. Ives."],
        ['"Who is there?" Mr. Lund shouted.', '"Stop!" I said.', '"Is it you?"', "He left."],
        ["We hoped…", "Nothing came... or so we thought.", "So . . . we left."],
        ["is it far? ", "not very. ", "we can walk!"],
        ["Great news :)", "We are in! 🎉", "Come along."],
        ["The vote (a close one!) ended late.", "(It was raining.)", "All went home."],
    ],
)
def test_boundaries_within_a_line(sentences):
    sentences = [sentence.strip() for sentence in sentences]
    assert sentences_of(" ".join(sentences)) == sentences == sentences_of("\t".join(sentences))


PROSE = [
    "Last spring Dr. Ines Holm of Tromsø University asked Captain Berg and the Harbour Board "
    "for a boat.",
    "They refused - twice - because the well-known wreck had lain there since 1921.",
    "She went to Bergen Marine Inc. and hired one for $4,000.",
    '"Was it worth it?" Berg asked.',
    "Nobody in Norway knew.",
]


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_wrapping_changes_no_sentence(ending):
    for width in range(24, 130):
        lines = textwrap.wrap(" ".join(PROSE), width, break_on_hyphens=False)
        assert sentences_of(ending.join(lines)) == PROSE, width
        assert sentences_of(ending.join(["The Wreck", *lines])) == ["The Wreck", *PROSE], width


def test_a_wrapped_item_of_a_list():
    text = "- a rope that is long enough to reach\n  the bottom of the well\n- a lamp"
    assert sentences_of(text) == [
        "- a rope that is long enough to reach the bottom of the well",
        "- a lamp",
    ]


def test_a_wrapped_quotation_in_an_email():
    text = "> Can you send it all to the board before\n> Friday? They need to read all of\n> them."
    assert sentences_of(text) == [
        "> Can you send it all to the board before > Friday?",
        "They need to read all of > them.",
    ]


def test_an_invisible_character_can_part_sentences():
    assert sentences_of("Ida left.\u200bTor stayed.") == ["Ida left.", "Tor stayed."]


def test_a_tab_after_the_first_word_of_prose(tmp_path):
    (tmp_path / "a").write_text("Ida\tsold the boat. Tor left.\n")
    assert [graph.words[0] for graph in read_graphs(tmp_path / "a")] == ["Ida", "Tor"]


def test_a_source_may_be_a_path(english, tmp_path):
    assert english.parse_text("Ida left.", source=tmp_path)[0].source == str(tmp_path)


def test_pictures_and_tags_stay_whole():
    words = ["👩🏽‍🚀", "🇳🇴", "🇸🇪", "❤️", "1️⃣", ";-)", "#herons", "@ines", "co\u00adoper\u200bate"]
    assert tokenize(" ".join(words).replace("🇳🇴 ", "🇳🇴")) == words


def test_typography_changes_no_graph(english):
    plain = "\"The well-known firm didn't approve Ann's proposal,\" he said."
    fancy = (
        "“The well\u2011known ﬁrm didn’t ap\u00adprove Ann’s pro\u200bposal,”\u200b he\u00a0said."
    )
    (first,), (second,) = map(english.parse_text, (plain, fancy))
    assert first.arcs == second.arcs
    assert second.words[6] == "ap\u00adprove"
    assert second.tokens[6].lemma == "approve"


def check_spans(text, graphs):
    reached = 0
    for graph in graphs:
        assert graph.text == text[graph.offset : graph.offset + len(graph.text)]
        for word, (start, end) in zip(graph.words, graph.spans, strict=True):
            assert reached <= start < end
            assert text[start:end] == word == "".join(word.split())
            assert all(char.isspace() or char in INVISIBLE for char in text[reached:start])
            reached = end
    assert all(char.isspace() or char in INVISIBLE for char in text[reached:])


def test_spans_on_any_unicode():
    choose = random.Random(0)
    parts = [*"aAn't. ,-\"’1$([])?!:#\n\n\r\x0c\x1a\x85\u2028\u00ad\u200b\u200d\ufeff\u0301…。👩🇳²"]
    parts += [" ", " ", ". ", "Mr.", "The ", "U.S.", "n't", "http://a.b", "\n- ", "\n1. ", ":)"]
    for _ in range(3000):
        some = [chr(choose.randrange(0xE000, 0x20000)), chr(choose.randrange(10, 0xD800))]
        text = "".join(choose.choices(parts + some * 3, k=choose.randint(0, 40)))
        check_spans(text, text_graphs(text))


@pytest.mark.parametrize("gap", [" ", "\n"])
def test_a_block_longer_than_what_is_held_at_a_time(tmp_path, gap):
    text = gap.join(textwrap.wrap(" ".join(PROSE), 60, break_on_hyphens=False) * 900)
    (tmp_path / "long").write_text(text)
    graphs = list(read_graphs(tmp_path / "long"))
    check_spans(text, graphs)
    assert [" ".join(graph.text.split()) for graph in graphs] == PROSE * 900
    assert graphs[-1].line == 1 + text.count("\n", 0, graphs[-1].offset)


@pytest.mark.parametrize("line", ["on and on we go with no stop at all\n", "on and on ", "x"])
def test_run_on_text_is_cut_and_nothing_is_lost(line):
    text = line * (700_000 // len(line))
    graphs = list(text_graphs(text))
    check_spans(text, graphs)
    assert 1 < len(graphs) < 10


def test_refusing_run_on_text_reads_only_its_start(cli, tmp_path):
    (tmp_path / "long").write_text("on and on we go with no stop at all\n" * 600_000)
    tracemalloc.start()
    error = cli("parse", tmp_path / "long", fails=True).err
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "--long-sentences" in error
    assert peak < 30_000_000


DOCUMENT = "  Hens  don't\nsleep.\ufeff Foxes hunt.\n\n7\tOwls hoot. Loudly.\n\nBats fly.\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_offsets_are_those_of_read_text(tmp_path, encoding):
    (path := tmp_path / "a.txt").write_text(DOCUMENT, encoding, newline="\r\n")
    graphs = list(read_graphs(path))
    assert [DOCUMENT[a:b] for g in graphs for a, b in g.spans] == [
        w for g in graphs for w in g.words
    ]
    assert [(g.line, g.opens, g.source) for g in graphs] == [
        (line, opens, str(path))
        for line, opens in [(1, "document"), (2, None), (4, "paragraph"), (6, "paragraph")]
    ]


def test_lines_are_neither_split_nor_joined(cli):
    out = cli(
        "convert", "-", "--from", "lines", "--to", "tokens", stdin=b"We ran. It\n\nrained."
    ).out
    assert out == "We ran . It\nrained .\n"


@pytest.mark.parametrize(
    ("content", "name", "notice"),
    [
        ("Really ? Yes , I think so. We left.", "text", "--from tokens"),
        ("Hens sleep.\tFoxes hunt.", "text", ""),
        ("1.\tOpen it.\n2.\tClose it.", "text", ""),
        ("Hens sleep\nFoxes hunt", "text", "--from lines"),
        ("Hens sleep .", "tokens", "--from text"),
        ('["Hens","sleep"]\n["Foxes", "hunt"]', "jsonl", ""),
        ('["Hens" he wrote] is a quote.', "text", ""),
    ],
)
def test_detection_says_when_it_guesses(cli, tmp_path, content, name, notice):
    (tmp_path / "a").write_text(content)
    assert read_graphs(tmp_path / "a").format == name
    said = cli("stats", tmp_path / "a").err
    assert notice in said if notice else not said


@pytest.mark.parametrize("name", ["out.jsonl", "out.conllu"])
def test_offsets_are_read_back(english, tmp_path, name):
    graphs = english.parse_text(DOCUMENT, source="notes")
    write_graphs(graphs, tmp_path / name)
    again = list(read_graphs(tmp_path / name))
    assert [(g.spans, structure(g)) for g in again] == [(g.spans, structure(g)) for g in graphs]
    if name == "out.jsonl":
        assert [(g.text, g.source, g.opens) for g in again] == [
            (g.text, "notes", g.opens) for g in graphs
        ]
    write_graphs(again, tmp_path / f"again-{name}")
    assert (tmp_path / f"again-{name}").read_text() == (tmp_path / name).read_text()


@pytest.fixture
def written(english, tmp_path):
    write_graphs(english.parse_text(DOCUMENT, source="notes"), tmp_path / "out.conllu")
    return tmp_path / "out.conllu"


def test_conllu_loads_in_the_conllu_package(written):
    first, second, *_ = sentences = conllu.parse(written.read_text())
    expected = {"newdoc id": "notes", "newpar": None, "sent_id": "1", "text": "Hens don't sleep."}
    assert (first.metadata, list(second.metadata)) == (expected, ["sent_id", "text"])
    assert (first[1]["misc"]["SpaceAfter"], first[1]["misc"]["TokenRange"]) == ("No", "8:10")
    assert all(sentence.to_tree().token["deprel"] == "root" for sentence in sentences)


def test_conllu_loads_in_spacy(written):
    converters = pytest.importorskip("spacy.training.converters")
    (doc,) = converters.conllu_to_docs(written.read_text(), n_sents=10, no_print=True)
    assert [sentence.text for sentence in doc.sents][:2] == ["Hens don't sleep.", "Foxes hunt."]


def test_conllu_loads_in_udapi(written):
    document = pytest.importorskip("udapi").Document(str(written))
    assert all(tree.compute_text() == tree.text for tree in document.trees)
    assert [len(tree.children) for tree in document.trees] == [1] * 4
    assert "ARG1" in {dep["deprel"] for node in document.nodes for dep in node.deps}


def test_several_files_keep_ids_and_sources_apart(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in {
        "a": "Hens sleep. Foxes hunt.",
        "b": "5\tOwls hoot.",
        "c": "5\tBats fly.",
    }.items():
        (tmp_path / name).write_text(content)
    records = list(map(json.loads, cli("parse", *"abca", "--to", "jsonl").out.splitlines()))
    assert [r["id"] for r in records] == ["a:1", "a:2", "5", "c:5", "a:2:1", "a:2:2"]
    assert "".join(r["source"] for r in records) == "aabcaa"
    assert [r["tokens"][0]["start"] for r in records] == [0, 12, 2, 2, 0, 12]
    assert cli("parse", *"abc", "--to", "conllu").out.count("# newdoc id") == 3


def test_the_shared_cases(shared):
    for case in json.loads((shared / "text-cases.json").read_text()):
        assert sentences_of(case["text"]) == case["sentences"]
        words = {word for graph in text_graphs(case["text"]) for word in graph.words}
        assert words.issuperset(case.get("whole_tokens", ()))


def test_boundary_f1(shared):
    import sentences

    prose = sentences.redwoods_paragraphs(shared / "corpora/redwoods", ("wsj20", "ws212"))
    plain, narrow = (sentences.boundary_f1(prose, width)[0] for width in (None, 40))
    assert min(plain, narrow + 0.5) >= max(98, plain)
    web = sentences.ewt_paragraphs(shared / "corpora/ud-ewt/dev.conllu.gz")
    assert sentences.boundary_f1(web)[0] > 93.5
