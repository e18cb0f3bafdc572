import json

import numpy as np
import pytest
from helpers import DEV, graph
from oracles import is_acyclic, is_noncrossing

from ncsdp.data import corpus_statistics
from ncsdp.data.structure import has_crossing_arcs, is_cyclic


def test_structural_tests_match_their_definitions():
    for arcs in np.random.default_rng(0).random((400, 7, 7)) < 0.1:
        built = graph("a b c d e f g", [(*arc, "x") for arc in np.argwhere(arcs).tolist()])
        assert is_cyclic(built) != is_acyclic(arcs)
        assert has_crossing_arcs(built) != is_noncrossing(arcs)


def test_counts_worked_out_on_paper():
    crossing = graph("a b c d", [(0, 2, "x"), (1, 3, "x"), (2, 3, "y")], [0, 1])
    figures = corpus_statistics([crossing, graph("a b", [(0, 1, "x"), (1, 0, "x")]), graph("a")])
    expected = {
        "tokens": 7,
        "labels": {"x": 4, "y": 1},
        "graphs_by_tops": {"0": 2, "2": 1},
        "reentrant_tokens": 1,
        "cyclic_graphs": 1,
        "crossing_graphs": 1,
        "graphs_kept_whole": 1,
        "recall_ceiling": 3 / 5,
        "two_pass_ceiling": 1,
        "crossing_ceiling": 4 / 5,  # --crossing closes no cycle
    }
    assert {name: figures[name] for name in expected} == expected


def test_the_table(cli):
    assert cli("stats", DEV).out.split()[:2] == ["sentences", "50"]
    assert cli("stats", "-").out.split()[:2] == ["sentences", "0"]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("deepbank-dm/dev.sdp.gz", [1449, 1958, 32825, 33472]),
        ("sdp-samples/2015-dm.sdp", [69, 89, 1455, 1478]),
        ("sdp-samples/2015-psd.sdp", [61, 89, 1221, 1257]),
    ],
)
def test_known_costs_of_the_restriction(cli, shared, name, expected):
    figures = json.loads(cli("stats", shared / "corpora" / name, "--json").out)
    assert [
        figures[key] for key in ("graphs_kept_whole", "sentences", "arcs_kept", "arcs")
    ] == expected
