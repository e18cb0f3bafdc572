"""Programs that subclass `Parser`, or reach for its torch network."""

import copy
import os
import pickle

import pytest
import torch
from helpers import ROOT, run_python

from ncsdp.parser import Parser

MODEL = ROOT / "tests" / "stored" / "version-2"
SENTENCE = "The dog slept ."


def scores(parser):
    return parser.arc_probabilities(SENTENCE).tolist()


def forbid_arcs(parser):
    parser.network.arc_scorer.distance_bias.data -= 100


def has_arcs(parser):
    return parser.arc_probabilities(SENTENCE).max() > 1e-9


class Listing(Parser):
    def __init__(self, network, *, device="cpu", precision="auto"):
        super().__init__(network, device=device, precision=precision)
        self.labels = list(network.vocabulary.labels)


class Silenced(Parser):
    def __init__(self, network, **options):
        network.arc_scorer.distance_bias.data -= 100
        super().__init__(network, **options)


class Named(Parser):
    def __init__(self, network, name):
        super().__init__(network)
        self.name = name


@pytest.mark.parametrize(("precision", "used"), [("auto", "int8"), ("float32", "float32")])
def test_load_runs_the_init_of_a_subclass(precision, used):
    parser = Listing.load(MODEL, precision=precision)
    assert (parser.precision, "ARG1" in parser.labels) == (used, True)
    first, second = (pickle.loads(pickle.dumps(parser)) for _ in range(2))
    first.labels.clear()
    assert second.labels == parser.labels
    assert not has_arcs(Silenced.load(MODEL, precision=precision))


@pytest.mark.parametrize("kind", [Listing, Named])
def test_a_subclass_that_takes_other_arguments_still_loads_in_int8(kind):
    assert kind.load(MODEL, threads=1).precision == "int8"


@pytest.mark.parametrize("precision", ["auto", "bfloat16"])
def test_a_network_from_inference_mode_can_be_changed_later(precision):
    with torch.inference_mode():
        parser = Parser.load(MODEL, precision=precision)
        bias = parser.network.arc_scorer.distance_bias
        assert has_arcs(parser)
    with torch.no_grad():
        bias -= 100
    assert not has_arcs(parser)


@pytest.mark.parametrize("precision", ["auto", "int8"])
def test_a_change_through_data_counts(precision):
    parser = Parser.load(MODEL, precision=precision)
    assert parser.network
    assert has_arcs(parser)
    assert parser.precision == copy.deepcopy(parser).precision == "int8"
    forbid_arcs(parser)
    assert not has_arcs(parser)
    assert not has_arcs(pickle.loads(pickle.dumps(parser)))


def test_moved_weights_and_hooks_count(english):
    parser, seen = copy.deepcopy(english), []
    table = max(parser.network.parameters(), key=torch.numel).data
    table[[500, 501]] = table[[501, 500]]
    assert parser.precision != "int8"
    parser = Parser.load(MODEL)
    parser.network.encoder.register_forward_hook(lambda *_: seen.append(1))
    parser.parse([SENTENCE])
    assert seen == [1]


@pytest.mark.parametrize("precision", ["auto", "float32"])
def test_copies_share_no_network(precision):
    parser = Parser.load(MODEL, precision=precision)
    packed, before = pickle.dumps(parser), scores(parser)
    first, second = pickle.loads(packed), pickle.loads(packed)
    for changed in first, copy.deepcopy(second), copy.deepcopy(parser):
        forbid_arcs(changed)
        assert not has_arcs(changed)
    assert scores(second) == scores(pickle.loads(packed)) == scores(parser) == before


FORK = """
import multiprocessing, ncsdp, torch
torch.set_num_threads(2)
parser, words = ncsdp.load(precision="float32", threads=2), "The old dog slept .".split() * 8

def work(_):
    graphs = *parser.parse([words]), *parser.parse([words, words[:5]])
    torch.ones(10**6).sum()
    return [[arc[:3] for arc in g.arcs] for g in graphs], parser.arc_probabilities(words).shape

expected = work(0)
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply_async(work, [0]).get(60) == expected)
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="no fork here")
def test_a_forked_child_parses_after_its_parent_has():
    assert run_python(FORK, env=os.environ | {"OMP_NUM_THREADS": "2"}).split() == [b"True"]
