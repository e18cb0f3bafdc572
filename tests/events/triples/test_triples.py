"""Triples: their parts, offsets and files."""

import csv
import io
import json

import pytest
from helpers import ROOT

import ncsdp
from ncsdp import link

pytestmark = pytest.mark.usefixtures("stored_graphs")
STORED = ROOT / "tests" / "events" / "rule_graphs.jsonl"
TEXT = "Ida lives in Oslo. She did not sell the boat."


def test_every_part_is_where_its_offsets_say():
    triples = [(g, triple) for g in ncsdp.read_graphs(STORED) for triple in g.triples()]
    assert len(triples) > 100
    for graph, t in triples:
        assert graph.excerpt(*t.subject_span) == t.subject
        assert (graph.excerpt(*t.object_span) if t.object_span else "") == t.object
        assert [graph.excerpt(*span) for span in t.extra_spans] == t.extra
        words = " ".join(graph.excerpt(*span) for span in t.relation_spans)
        assert t.relation in (words, f"is {words}".strip())
        assert t.relation


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("Tor refused to sell the farm.", [("Tor / refused to sell / the farm", "denied")]),
        ("We fixed the broken chair.", [("We / fixed / the broken chair", "asserted")]),
        ("Close the gate.", []),
        (
            "Guests must register and pay.",
            [("Guests / must register", "possible"), ("Guests / must pay", "possible")],
        ),
        (
            "The club never confirmed or rejected the offer.",
            [
                ("The club / never confirmed / the offer", "denied"),
                ("The club / never rejected / the offer", "denied"),
            ],
        ),
        (
            "Tor ordered a salad and Ida a steak.",
            [("Tor / ordered / a salad", "asserted"), ("Ida / ordered / a steak", "asserted")],
        ),
        (
            "Tor moved to Oslo and Ida to Bergen.",
            [("Tor / moved to / Oslo", "asserted"), ("Ida / moved to / Bergen", "asserted")],
        ),
        ("Tor bought not apples but pears.", [("Tor / bought / pears / not apples", "asserted")]),
        ("The key is under the mat.", [("The key / is under / the mat", "asserted")]),
        ("Tor must not be here.", [("Tor / must not be / here", "possible")]),
    ],
)
def test_all_the_triples_of_a_sentence(sentence, expected):
    (graph,) = (g for g in ncsdp.read_graphs(STORED) if g.text == sentence)
    assert [(str(triple), triple.status) for triple in graph.triples()] == expected


def test_json_lines_and_csv(cli, english):
    lines = cli("parse", "--to", "triples", stdin=TEXT.encode()).out.splitlines()
    first, second = map(json.loads, lines)
    assert [first[key] for key in ("subject", "relation", "object")] == ["Ida", "lives in", "Oslo"]
    assert (second["status"], second["subject_is_pronoun"]) == ("denied", True)
    assert TEXT[slice(*second["object_span"])] == "the boat"
    (triple,) = list(link(english.parse_text(TEXT)))[1].triples()
    assert triple.to_dict() | {"sentence": "2", "source": "standard input"} == second
    table = cli("parse", "--to", "triples-csv", stdin=TEXT.encode()).out
    rows = list(csv.DictReader(io.StringIO(table), strict=True))
    assert [(row["relation"], row["status"], row["sentence_text"]) for row in rows] == [
        ("lives in", "asserted", "Ida lives in Oslo."),
        ("did not sell", "denied", "She did not sell the boat."),
    ]


def test_text_cannot_become_a_formula(tmp_path):
    tokens = [ncsdp.Token("=A1", None, "NN"), ncsdp.Token("@sum", None, "VBZ")]
    graph = ncsdp.Graph(tokens, [ncsdp.Arc(1, 0, "ARG1")], [1])
    ncsdp.write_graphs([graph], tmp_path / "out.csv", format="triples-csv")
    (row,) = csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text(encoding="utf-8-sig")))
    assert (row["subject"], row["relation"], row["confidence"]) == ("'=A1", "'@sum", "")


def test_a_line_break_becomes_a_space(english):
    (graph,) = english.parse(
        ["The old\n  sailor did\nnot sell the\r\nboat in\nMay."], crossing=True
    )
    (triple,) = graph.triples()
    parts = triple.subject, triple.relation, triple.object, triple.extra
    assert parts == ("The old sailor", "did not sell", "the boat", ["in May"])
