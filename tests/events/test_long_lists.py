"""The length of a list or a series does not change what it says."""

import json
from itertools import product
from string import ascii_lowercase

import pytest

import ncsdp
from ncsdp.data import Arc, Graph, Token, read_graphs, write_graphs
from ncsdp.data.text import list_runs
from ncsdp.documents.markup import document_graphs
from ncsdp.parser.inference.long_series import by_few_items

THINGS = [
    f"the {colour} {thing}"
    for colour, thing in product(
        ["red", "old", "tall", "small", "green"], ["fence", "gate", "sign", "bench", "lamp", "door"]
    )
]
BANS = [f"touch {thing} in the park" for thing in THINGS] * 11
LISTS = {
    "text": "Visitors must not:\n" + "".join(f"{at}. {ban};\n" for at, ban in enumerate(BANS, 1)),
    "html": "<p>Visitors must not:<ul>" + "".join(f"<li>{ban}" for ban in BANS),
    "markdown": "Visitors must:\n\n- not:\n" + "".join(f"  - {ban}\n" for ban in BANS),
}


@pytest.mark.parametrize("markup", LISTS)
def test_a_list_beyond_the_limit_of_a_sentence_keeps_its_lead_in(tmp_path, markup):
    document = ncsdp.read(LISTS[markup], format=markup)
    assert len(document.graphs) > 1
    assert [event.duty for event in document.events] == ["prohibition"] * len(BANS)
    assert len({event.predicate.start for event in document.events}) == len(BANS)
    for graph in document.graphs:
        assert [document.text[a:b] for a, b in graph.spans] == graph.words
    for name in "a.jsonl", "a.conllu":
        write_graphs(document.graphs, tmp_path / name)
        assert [g.spans for g in read_graphs(tmp_path / name)] == [g.spans for g in document.graphs]


def test_letters_go_on_after_z():
    marks = [*ascii_lowercase, "aa", "bb", "cc"]
    text = "Visitors must not:\n" + "".join(f"({mark}) {BANS[0]};\n" for mark in marks)
    assert len(list(document_graphs(text))) == 1


@pytest.mark.parametrize(("limit", "line"), [(1000, 72), (500_000, 1001)])
def test_the_remaining_limits_of_a_list_are_named(monkeypatch, caplog, limit, line):
    monkeypatch.setattr(list_runs, "_MAX_CHARACTERS", limit)
    items = "".join(f"{at}. sit here;\n" for at in range(1, 1002))
    list(document_graphs(f"Visitors must not:\n{items}"))
    assert [record.getMessage().split(":")[0] for record in caplog.records] == [f"line {line}"]
    caplog.clear()
    list(document_graphs(f"Here are the rules:\n{items}"))
    assert not caplog.records


@pytest.mark.parametrize(
    "frame", ["Ida painted {}.", "Last year, {} fell down.", "Ida must:\n- sing;\n- paint {}."]
)
def test_each_of_thirty_conjuncts_gives_a_triple(frame):
    triples = ncsdp.read(frame.format(f"{', '.join(THINGS[:-1])} and {THINGS[-1]}")).triples
    parts = [part for triple in triples for part in (triple.subject, triple.object)]
    assert [text for text in parts if text in THINGS] == THINGS


@pytest.mark.parametrize("form", ["{}; ", "{} and ", '"{}", ', "{} (new), "])
def test_other_series_are_whole_or_get_a_notice(caplog, form):
    items = "".join(map(form.format, THINGS[:-1])).removesuffix("and ")
    (event,) = ncsdp.read(f"Ida painted {items}and {THINGS[-1]}.").events
    assert len(event.arguments) == 1 + len(THINGS) or "items in a row" in caplog.text


def series(count):
    words = " , ".join(f"w{at}" for at in range(count)).split()
    return Graph(list(map(Token, words)), text=" ".join(words))


def chained(graphs):
    for graph in graphs:
        arcs = [Arc(at, at + 2, "conj") for at in range(0, len(graph.tokens) - 2, 2)]
        yield graph.changed(arcs=arcs, tops=[0])


@pytest.mark.parametrize("count", range(12, 20))
def test_the_parts_of_a_series_make_one_chain(count):
    (whole,), (joined,) = (
        chained([series(count)]),
        by_few_items([series(count)], chained, crossing=False),
    )
    assert (joined.arcs, joined.tops, joined.words) == (whole.arcs, [0], whole.words)


def test_a_series_that_cannot_be_linked_gets_a_notice(caplog):
    (graph,) = by_few_items([series(30)], iter, crossing=False)
    assert (graph.arcs, "about 30 items in a row" in caplog.text) == ([], True)


@pytest.mark.parametrize("name", ["jsonl", "mrp", "events", "triples", "mentions"])
def test_no_sign_breaks_a_line_of_json(cli, name):
    key = "a\u2028b\u2029c\x85d"
    given = json.dumps({"id": key, "text": "Ida Berg\u2028sold\u2029the\x85farm."})
    out = cli("parse", "--to", name, stdin=given.encode()).out
    assert out.splitlines() == out.split("\n")[:-1] != []
    assert name == "mrp" or json.loads(out.splitlines()[0])["document"] == key
