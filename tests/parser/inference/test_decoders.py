import itertools
import json

import networkx
import numpy as np
import pytest
from helpers import CONLLU, DEV, TRAIN, structure

import ncsdp
from ncsdp.parser import train
from ncsdp.parser.inference.pipeline import Pipeline
from ncsdp.parser.inference.rooting import attach_unreached

WORDS = ["The", "otter", "saw", "kites"]
# A cycle 0 → 2 → 1 → 0, and an arc 1 → 3 that crosses it.
SCORES = np.full((4, 4), -5, np.float32) + 9 * np.eye(4, dtype=np.float32)
SCORES[[0, 2, 1, 1], [2, 1, 0, 3]] = 4, 3, 1, 2


@pytest.fixture
def fixed_scores(monkeypatch):
    score = Pipeline.score_batches

    def fixed(*given):
        return [scored._replace(arcs=SCORES[None]) for scored in score(*given)]

    monkeypatch.setattr(Pipeline, "score_batches", fixed)


def as_network(arcs, size):
    network = networkx.DiGraph([tuple(arc[:2]) for arc in arcs])
    network.add_nodes_from(range(size))
    return network


def reached(network, tops):
    return set(tops).union(*(networkx.descendants(network, top) for top in tops))


def test_a_threshold_keeps_the_arcs_that_the_chart_cannot(parser, fixed_scores):
    def ends(**options):
        return {arc[:2] for arc in parser.parse([WORDS], **options)[0].arcs}

    assert ends() == {(0, 2), (2, 1)}
    assert ends(crossing=True) == {(0, 2), (2, 1), (1, 3)}
    assert ends(decoder="threshold") == {(0, 2), (2, 1), (1, 3), (1, 0)}
    for options in {"decoder": "beam"}, {"decoder": "threshold", "family": "connected"}:
        with pytest.raises(ncsdp.InputError, match="chart"):
            ends(**options)


def test_the_commands_report_cycles_and_crossings(model, cli, fixed_scores, tmp_path):
    gold, options = tmp_path / "gold.sdp", ("--model", model, "--decoder", "threshold")
    cli("parse", *options, "--output", gold, stdin=" ".join(WORDS).encode())
    line = "100.00% are cyclic and 100.00% have crossing arcs"
    assert line in cli("evaluate", gold, *options).out
    assert line in cli("evaluate", gold, gold).out
    assert "cyclic" not in cli("evaluate", gold, "--model", model).out
    assert " 0.00% are cyclic and 100" in cli("evaluate", gold, "--model", model, "--crossing").out
    report = json.loads(cli("evaluate", gold, *options, "--json").out)
    assert report["structure"] == {"cyclic_share": 1, "crossing_share": 1}
    assert "0.00% are cyclic" in cli("evaluate", DEV, DEV, "--decoder", "threshold").out
    for flags in ["--no-crossing"], ["--family", "acyclic"]:
        assert flags[0] in cli("evaluate", gold, *options, *flags, fails=True).err


def test_a_threshold_is_on_the_models_probabilities(english, dev_graphs):
    sentences = [graph.words[::-1] for graph in dev_graphs[:10]]
    for words, parsed in zip(sentences, english.parse(sentences, decoder="threshold"), strict=True):
        likely = np.argwhere(english.arc_probabilities(words) >= 0.5).tolist()
        assert sorted(list(arc[:2]) for arc in parsed.arcs) == likely


@pytest.mark.parametrize("allows_cycles", [False, True])
def test_rooting_adds_the_fewest_arcs_that_reach_every_token(allows_cycles):
    chance = np.random.default_rng(0)
    for size, _ in itertools.product(range(1, 9), range(30)):
        order = chance.permutation(size)
        arcs = (chance.random((size, size)) < 0.2) & ~np.eye(size, dtype=bool)
        arcs = arcs if allows_cycles else np.triu(arcs)[np.ix_(order, order)]
        before, top = as_network(np.argwhere(arcs).tolist(), size), int(chance.integers(size))
        chosen, tops = arcs.copy(), [top]
        scores = chance.normal(size=(size, size)), chance.normal(size=size) - 2
        attach_unreached(*scores, chosen, tops, allows_cycles)
        after, parts = as_network(np.argwhere(chosen).tolist(), size), networkx.condensation(before)
        assert reached(after, tops) == set(range(size))
        assert (chosen >= arcs).all()
        assert allows_cycles or networkx.is_directed_acyclic_graph(after)
        sources = [part for part, heads in parts.in_degree if not heads]
        needed = sum(top not in parts.nodes[part]["members"] for part in sources)
        assert chosen.sum() - arcs.sum() + len(tops) - 1 == needed


def test_rooting_takes_the_best_head():
    chosen, tops = np.zeros((3, 3), bool), [0]
    chosen[0, 1] = True
    attach_unreached(
        np.array([[0, 0, -3], [0, 0, -1], [9, 9, 9]]), np.full(3, -2), chosen, tops, True
    )
    assert (np.argwhere(chosen).tolist(), tops) == ([[0, 1], [1, 2]], [0])


def test_rooted_output_has_no_node_out_of_reach(model, parser, cli, dev_graphs):
    for options in {}, {"decoder": "threshold"}, {"one_per_role": True}:
        plain, rooted = (parser.parse(dev_graphs, rooted=r, **options) for r in (False, True))
        assert list(map(structure, plain)) != list(map(structure, rooted))
        for graph in rooted:
            size = len(graph.tokens)
            assert len(reached(as_network(graph.arcs, size), graph.tops)) == size
    output = cli("parse", "--model", model, "--rooted", stdin=CONLLU.encode()).out
    rows = [line.split("\t") for line in output.splitlines() if line[:1].isdigit()]
    assert [(row[0], row[8] != "_") for row in rows] == [
        ("1-2", False),
        *((n, True) for n in "123"),
    ]


def test_rooting_needs_a_model_with_tops(tmp_path):
    graphs = [graph.changed(tops=[]) for graph in itertools.islice(ncsdp.read_graphs(TRAIN), 9)]
    ncsdp.write_graphs(graphs, corpus := tmp_path / "topless.sdp")
    train(corpus, corpus, tmp_path / "model", config="tiny", overrides=["max_steps=1"])
    with pytest.raises(ncsdp.InputError, match="no tops"):
        ncsdp.load(tmp_path / "model").parse([WORDS], rooted=True)
