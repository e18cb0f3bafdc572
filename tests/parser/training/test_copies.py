import random

from helpers import graph, structure

from ncsdp.configs import load_config
from ncsdp.parser.training.copies import with_copies
from ncsdp.parser.training.layouts import laid_out
from ncsdp.parser.vocabulary import UNKNOWN, Vocabulary, build_vocabulary


def transitive(verb, noun):
    return graph(["We", verb, noun], [(1, 0, "ARG1"), (1, 2, "ARG2")], [1])


def test_a_layout_moves_the_graph_and_links_nothing_else():
    original, chance, openings = transitive("keep", "hens"), random.Random(0), set()
    for _ in range(300):
        copy = laid_out(original, chance)
        shift = len(copy.tokens) - 3
        assert copy.words[shift:] == (original.words if shift else ["WE", "KEEP", "HENS"])
        assert structure(copy) == (
            [(shift + 1, shift, "ARG1"), (shift + 1, shift + 2, "ARG2")],
            [shift + 1],
        )
        openings.add(" ".join(copy.words[:shift]))
    assert {"", "-"} < openings
    assert any("UTC" in opening for opening in openings)


def test_every_pass_gives_the_same_copies():
    graphs = [transitive("keep", noun) for noun in ("hens", "boats", "cows")] * 100
    assert list(with_copies(graphs, load_config().training)) == graphs
    settings = load_config("default", ["layout_copies=0.2"]).training
    first, second = (list(with_copies(graphs, settings)) for _ in range(2))
    assert first == second
    assert 1.1 < len(first) / len(graphs) < 1.3


def test_a_limit_keeps_the_commonest_features():
    graphs = [transitive("keep", "hens")] * 9 + [transitive("keep", "boats")] * 2
    known = Vocabulary([UNKNOWN, "word:gone", "word:hens"])
    whole, cut = (
        build_vocabulary(graphs, load_config("default", [f"max_features={most}"]), known).features
        for most in (0, 4)
    )
    assert {"word:gone", "word:boats"} < set(whole)
    assert cut == [UNKNOWN, "word:hens", "word:keep", "word:we"]
