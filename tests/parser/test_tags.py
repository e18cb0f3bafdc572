"""Lemmas as edit scripts, and senses that are tied to lemmas."""

import random

import pytest
from helpers import training

import ncsdp
from ncsdp.configs import load_config
from ncsdp.data import Arc, Graph, Token, write_graphs
from ncsdp.parser.lemmas import EditScripts, edit_script, with_known_stem
from ncsdp.parser.model_files import vocabulary_json
from ncsdp.parser.vocabulary import build_vocabulary


def test_a_script_gives_back_its_lemma():
    choose = random.Random(0)
    for _ in range(3000):
        form, lemma = ("".join(choose.choices("abAİß.", k=choose.randint(1, 5))) for _ in "12")
        assert EditScripts(["", edit_script(form, lemma)]).lemmas(form)[lemma] == 1


def test_scripts_carry_over_to_other_words():
    scripts = EditScripts(["", *map(edit_script, ["Studies", "went"], ["study", "go"])])
    assert [list(scripts.lemmas(word)) for word in ("cities", "underwent", "hen", ",")] == [
        ["city"],
        ["undergo"],
        ["hen"],
        [None],
    ]


@pytest.mark.parametrize("precision", ["int8", "float32"])
def test_lemmas_are_predicted_and_given_ones_kept(model, dev_graphs, precision):
    parser = ncsdp.load(model, precision=precision)
    found = [t.lemma for graph in parser.parse([g.words for g in dev_graphs]) for t in graph.tokens]
    gold = [token.lemma for graph in dev_graphs for token in graph.tokens]
    assert sum(a == b for a, b in zip(found, gold, strict=True)) > 0.97 * len(gold)
    (parsed,) = parser.parse([Graph([Token("The", "mine"), Token("dog"), Token("slept")])])
    assert [token.lemma for token in parsed.tokens] == ["mine", "dog", "sleep"]


def test_a_sense_is_chosen_among_those_of_its_lemma(cli, tmp_path):
    def sentence(verb, cue):
        tokens = [Token(cue, cue, "N"), Token(verb, verb, "V", f"{verb}-{cue}")]
        return Graph(tokens, [Arc(1, 0, "ACT-arg")], [1])

    corpus = [
        sentence(f"v{chr(97 + n % 26)}{chr(97 + n // 26)}", cue)
        for n in range(100)
        for cue in "xy" * 3
    ]
    write_graphs(corpus, path := tmp_path / "corpus.sdp")
    cli(*training(tmp_path / "m", "use_lemma=true", "max_steps=150", train=path, dev=path))
    parser = ncsdp.load(tmp_path / "m")
    verbs = [graph.tokens[1] for graph in parser.parse(corpus)]
    assert all(verb.sense.startswith(verb.lemma) for verb in verbs)
    assert sum(
        verb == gold.tokens[1] for verb, gold in zip(verbs, corpus, strict=True)
    ) > 0.95 * len(corpus)
    assert parser.parse([sentence("unknown", "x")])[0].tokens[1].sense is None


def test_a_lemma_keeps_its_apostrophe():
    scripts = EditScripts(["", edit_script("Ida", "Ida")])
    assert [list(scripts.lemmas(word)) for word in ("O’Hara", "O'Hara")] == [["O’Hara"], ["O'Hara"]]


@pytest.mark.parametrize(
    ("form", "choices"),
    [
        ("co-founded", ["co-found"]),
        ("co-producing", ["co-produce"]),
        ("co-wrote", ["co-write"]),
        ("co-zorbed", ["co-zorb", "co-zorbed"]),
    ],
)
def test_a_hyphenated_verb_ends_in_a_known_lemma(form, choices):
    pairs = [("hen", "hen"), ("walked", "walk"), ("going", "go"), ("making", "make")]
    scripts = EditScripts(["", *(edit_script(*pair) for pair in [*pairs, ("wrote", "write")])])
    known = {"found", "founded", "produce", "write"}
    assert sorted(with_known_stem(form, scripts.lemmas(form), known)) == choices


@pytest.mark.parametrize(("lemma", "stems"), [("co-own", True), ("co-owned", False)])
def test_the_corpus_decides_whether_hyphenated_verbs_lose_their_endings(lemma, stems):
    adjectives = [Token("state-owned", "state-owned", "VBD")] * 3
    graph = Graph([Token("co-owned", lemma, "VBD"), *adjectives])
    vocabulary = build_vocabulary([graph], load_config("tiny"))
    assert vocabulary.has_english_lemmas == vocabulary.stems_hyphenated_verbs == stems
    assert (b'"stems_hyphenated_verbs": true' in vocabulary_json(vocabulary)) == stems
