import random
from collections import Counter

from helpers import structure

from ncsdp.configs import load_config
from ncsdp.data import Arc, Graph, Token
from ncsdp.parser.training.copies import WithCopies
from ncsdp.parser.training.layouts import laid_out
from ncsdp.parser.training.swaps import Swapper
from ncsdp.parser.vocabulary import UNKNOWN, Vocabulary, build_vocabulary

SENSES = {"NNP": "named", "NNS": "n", "VBP": "v", "CD": "card"}


def tagged(text, arcs):
    pairs = (word.split("/") for word in text.split())
    tokens = [Token(form, form, tag, SENSES.get(tag)) for form, tag in pairs]
    return Graph(tokens, [Arc(*arc) for arc in arcs], [1])


def transitive(verb, noun):
    return tagged(f"We/PRP {verb}/VBP {noun}/NNS", [(1, 0, "ARG1"), (1, 2, "ARG2")])


def test_words_are_swapped_only_for_those_that_had_the_same_arcs():
    corpus = [transitive("keep", "hens"), transitive("sell", "boats")] * 2
    corpus += [tagged("We/PRP sleep/VBP", [(1, 0, "ARG1")])] * 2 + [transitive("sel", "bots")]
    swapper, chance = Swapper(corpus), random.Random(0)
    copies = [copy for _ in range(50) if (copy := swapper.copy(corpus[0], chance))]
    assert {" ".join(copy.words) for copy in copies} == {"We sell hens", "We keep boats"}
    assert all(structure(copy) == structure(corpus[0]) for copy in copies)
    assert all(token.lemma == token.form for copy in copies for token in copy.tokens)


def test_a_word_with_another_part_of_speech_is_drawn_most():
    corpus = [transitive("keep", noun) for noun in ("hens", "boats", "cows", "plans")] * 2
    corpus += [tagged("She/PRP plans/VBZ", [(1, 0, "ARG1")])] * 2
    swapper, chance = Swapper(corpus), random.Random(0)
    copies = (swapper.copy(corpus[0], chance) for _ in range(300))
    drawn = Counter(copy.words[2] for copy in copies if copy)
    assert drawn["plans"] > 3 * drawn["boats"] > 0


def test_a_fixed_expression_stays():
    idiom = tagged("We/PRP make/VBP amends/NNS", [(1, 0, "ARG1"), (2, 1, "mwe")])
    swapper = Swapper([idiom, transitive("keep", "hens")] * 2)
    assert not any(swapper.copy(idiom, random.Random(seed)) for seed in range(20))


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
    assert list(WithCopies(graphs, load_config().training)) == graphs
    settings = load_config("default", ["swapped_copies=0.5", "layout_copies=0.2"]).training
    first, second = map(list, [WithCopies(graphs, settings)] * 2)
    assert first == second
    assert 1.3 < len(first) / len(graphs) < 1.8


def test_a_limit_keeps_the_commonest_features():
    graphs = [transitive("keep", "hens")] * 9 + [transitive("keep", "boats")] * 2
    known = Vocabulary([UNKNOWN, "word:gone", "word:hens"])
    whole, cut = (
        build_vocabulary(graphs, load_config("default", [f"max_features={most}"]), known).features
        for most in (0, 4)
    )
    assert {"word:gone", "word:boats"} < set(whole)
    assert cut == [UNKNOWN, "word:hens", "word:keep", "word:we"]
