"""No graph, however odd or long, may break the rules."""

import random
from typing import get_args

import pytest
from helpers import ROOT

from ncsdp import Arc, Graph, Token, read_graphs
from ncsdp.data.event_types import Status

LABELS = "ARG1 ARG1 ARG2 ARG2 ARG3 ARG4 BV neg appos conj _and_c _or_c _but_c _nor_c loc mwe "
LABELS += "subord compound poss than _but+not_c"


def check(graph):
    text = " ".join(graph.words)
    for event in graph.events():
        assert event.status in get_args(Status)
        for argument in event.arguments:
            assert text[argument.start : argument.end] == argument.text != ""
            assert argument.start <= argument.head.start < argument.end
            assert any(map(str.isalpha, argument.role))
    for triple in graph.triples():
        assert text[slice(*triple.subject_span)] == triple.subject != ""


def damaged(graph, pool, choose):
    """A part of a real graph, with some words and arcs replaced."""
    start = choose.choice([0, 0, choose.randrange(len(graph.tokens))])
    kept = graph.tokens[start : choose.choice([None, None, choose.randint(start + 1, 12 + start)])]
    tokens = [choose.choice(pool) if choose.random() < 0.15 else token for token in kept]
    places = range(len(tokens))
    arcs = [Arc(head - start, other - start, label, p) for head, other, label, p in graph.arcs]
    arcs = [a for a in arcs if a.head in places and a.dependent in places and choose.random() < 0.9]
    for _ in range(choose.choice([0, 1, 2, 8])):
        arcs.append(Arc(*choose.choices(places, k=2), choose.choice(LABELS.split()), 0.5))
    return Graph(tokens, arcs, choose.sample(places, choose.randint(0, 1)))


def test_damaged_graphs():
    graphs = list(read_graphs(ROOT / "tests" / "events" / "rule_graphs.jsonl"))
    pool, choose = [token for graph in graphs for token in graph.tokens], random.Random(0)
    for _ in range(2000):
        check(damaged(choose.choice(graphs), pool, choose))


@pytest.mark.parametrize("label", ["_and_c", "ARG1", "ARG2", "subord"])
@pytest.mark.parametrize("step", [1, -1])
def test_a_chain_deeper_than_rules_follow(label, step):
    size = 200
    tokens = [Token("Ida", None, "NNP"), *[Token("tries", "try", "VBZ", "v")] * size]
    arcs = [Arc(*(at, at + 1)[::step], label) for at in range(1, size)]
    graph = Graph(tokens, [*arcs, *(Arc(at, 0, "ARG1") for at in range(1, size + 1))], [1])
    assert len(graph.events()) == size
    assert graph.triples()
