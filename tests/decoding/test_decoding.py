"""The decoder's interface. What it computes is in test_families.py."""

import numpy as np
import pytest
from helpers import imports_torch
from oracles import in_family, is_acyclic, matrix, score_of

from ncsdp.decoding import FAMILIES, add_crossing_arcs, count, decode, derive, kbest, sample
from ncsdp.decoding.recurrence import Kind, recurrence
from ncsdp.decoding.reference import best_derivation
from ncsdp.decoding.rules import RULES
from ncsdp.decoding.walk import CHOICES_PER_VERTEX


def test_decoding_does_not_import_torch():
    assert not imports_torch("from ncsdp.decoding import *; decode([[0, 1], [1, 0]])")
    assert imports_torch("from ncsdp.decoding import NoncrossingGraphs")


def test_rules_are_numbered_as_in_the_note():
    assert [rule.name for rule in RULES] == [f"{n:02}" for n in range(1, 27)] + ["B1", "B2", "B3"]


def test_acyclic_rules_factor_into_four_products():
    assert sum(term.kind is Kind.PRODUCT for cell in recurrence("acyclic") for term in cell) == 4


@pytest.mark.parametrize("family", FAMILIES)
def test_recurrence_stays_within_the_bound_on_choices(family):
    depths = []
    for terms in recurrence(family):
        below = [depths[term.first] for term in terms if term.kind is Kind.SAME_SPAN]
        depths.append(1 + max(below, default=0))
    # A derivation visits fewer than 2n spans, and makes one choice per cell on each.
    assert 2 * max(depths) <= CHOICES_PER_VERTEX


def test_a_derivation_is_shown_rule_by_rule():
    steps = derive(matrix(3, [(0, 1), (2, 1), (2, 0)]))
    assert [step.rule.name for step in steps] == ["B1", "B2", "03", "25"]
    assert str(steps[-1]) == "25: mix-connected[0,2] ⇒ maxmin-covered[0,2], adding 2 → 0"
    with pytest.raises(ValueError, match="not in the noncrossing family"):
        derive(matrix(3, [(0, 1), (1, 2), (2, 0)]))


@pytest.mark.parametrize("family", ["acyclic", "digraph", "undirected"])
def test_sparse_scores_match_the_full_chart(family):
    """`kbest` never skips the chart, so it checks the shortcut for arcs without conflicts."""
    random = np.random.default_rng(0)
    for n, shift in [(8, 1.0), (30, 1.7), (30, 2.2), (150, 2.5)]:
        batch = random.normal(size=(20, n, n)) - shift
        ranked = kbest(batch, 1, family)
        assert (decode(batch, family=family) == [best[0][1] for best in ranked]).all()


def test_threads_and_precision_change_nothing():
    scores = np.random.default_rng(0).integers(-2, 3, (40, 70, 70))
    graphs = decode(scores, threads=1)
    assert (graphs == decode(scores.astype(np.float32), threads=3)).all()
    assert (graphs[7] == decode(np.asfortranarray(scores[7]))).all()
    assert in_family(graphs[0], "acyclic")


def test_read_only_scores_and_empty_batches():
    scores = np.broadcast_to(np.array([[0.0, 1], [2, 0]]), (3, 2, 2))
    assert decode(scores).tolist() == [[[False, False], [True, False]]] * 3
    assert decode(np.zeros((0, 5, 5)), []).shape == (0, 5, 5)
    assert kbest(scores[0], 0) == []
    assert len(kbest(scores[0], 10**12)) == 3


def test_tiny_scores_count_beside_large_ones():
    scores = np.random.default_rng(1).normal(size=(9, 9)).astype(np.float32) * 1e-3
    scores[0, 1] = 1e6
    assert score_of(decode(scores), scores) == pytest.approx(best_derivation(scores)[0], abs=1e-8)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: decode([[0, np.nan], [0, 0]]), "NaN"),
        (lambda: decode([np.zeros((2, 2)), [[0, 0], [np.inf, 0]]]), "sentence 1"),
        (lambda: decode(np.zeros((2, 3))), r"\(n, n\)"),
        (lambda: decode(np.zeros((2, 3, 3)), [3]), "2 whole numbers"),
        (lambda: decode(np.zeros((1, 3, 3)), [2.5]), "whole numbers"),
        (lambda: decode(np.zeros((1, 3, 3)), [4]), "between 0 and 3"),
        (lambda: decode(np.zeros((3, 3)), family="tree"), "acyclic, connected"),
        (lambda: decode(np.zeros((5000, 5000), bool)), "limit is 4096"),
        (lambda: sample(np.zeros((99, 99)), 10**9), "4 GiB"),
        (lambda: kbest(np.zeros((3, 3)), -1), "negative"),
        (lambda: count(10**6), "between 0 and 1000"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_crossing_arcs_are_added_best_first_unless_they_close_a_cycle():
    scores = np.full((4, 4), -1.0)
    scores[0, 2], scores[3, 1], scores[1, 3] = 9, 2, 1
    assert (decode(scores) == matrix(4, [(0, 2)])).all()
    assert (add_crossing_arcs(scores, decode(scores)) == matrix(4, [(0, 2), (3, 1)])).all()
    assert (add_crossing_arcs(scores, decode(scores), family="digraph") == (scores > 0)).all()


def test_graphs_with_crossing_arcs_are_acyclic_and_maximal():
    batch, lengths = np.random.default_rng(0).normal(size=(20, 9, 9)) - 0.5, [9, 6] * 10
    extended = add_crossing_arcs(batch, decode(batch, lengths), lengths)
    for scores, graph, n in zip(batch, extended, lengths, strict=True):
        assert is_acyclic(graph)
        assert graph.sum() == graph[:n, :n].sum()
        for arc in np.argwhere((scores > 0)[:n, :n] & ~graph[:n, :n]):
            assert not is_acyclic(graph | matrix(9, [arc]))


def test_count_command(cli):
    assert cli("count", 9, "--family", "digraph").out == "201889939456\n"
    assert "unknown family" in cli("count", 3, "--family", "x", fails=True).err
