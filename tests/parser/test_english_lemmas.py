"""Lemmas that English allows, and the dictionary behind them."""

import subprocess
import sys

import pytest

import ncsdp
from ncsdp.configs import load_config
from ncsdp.data import Graph, Token
from ncsdp.parser.english_lemmas import allowed_lemmas, verb_stem
from ncsdp.parser.inflections import entries, lemma_by_analogy, lemmas_by_class
from ncsdp.parser.vocabulary import Vocabulary, build_vocabulary

SENTENCES = {
    "The clerk deleted the file and wiped the disk.": "delete wipe",
    "She was caring for him while he was staring at the wall.": "care stare",
    "They defeated the champions and scored twice.": "defeat score",
    "We rebooted the router, and the lights faded.": "reboot fade",
    "The lawyer cross-examined the witness and double-checked the dates.": (
        "cross-examine double-check"
    ),
    "He is fast-tracking the permit.": "fast-track",
    "The thieves fled, and the cook froze the loaves.": "flee freeze",
    "She founded a school and found a teacher.": "found find",
    "Ida texted Tor.": "text",
}


@pytest.fixture(scope="module")
def parser():
    return ncsdp.load()


@pytest.mark.parametrize(("sentence", "lemmas"), SENTENCES.items())
def test_verbs_get_real_lemmas_and_a_search_knows_their_forms(parser, sentence, lemmas):
    (graph,) = parser.parse([sentence])
    words = [event.predicate for event in graph.events()]
    assert [word.lemma for word in words] == lemmas.split()
    assert all(word.text in parser.spellings(word.lemma) for word in words)


def test_a_lemma_that_is_given_is_kept(parser):
    tokens = [Token("Ida"), Token("was"), Token("swinging", "swinging"), Token("it")]
    assert parser.parse([Graph(tokens)])[0].tokens[2].lemma == "swinging"


@pytest.mark.parametrize(
    ("form", "pos", "lemmas"),
    [
        ("staring", "VBG", ["stare"]),
        ("saw", "VBD", ["see", "saw"]),
        ("fed", "VBN", ["feed"]),
        ("tired", "VBN", ["tire", "tired"]),
        ("co-wrote", "VBD", ["co-write"]),
        ("state-owned", "VBN", ["state-own", "state-owned"]),
        ("wolves", "NNS", ["wolf"]),
        ("Partners", "NNS", ["partner", "partners"]),
        ("wiped", "JJ", ["wipe", "wiped"]),
        ("blogging", "VBG", ["blog", "blogging"]),
        ("quickly", "RB", []),
        ("Kinder", "NN", []),
    ],
)
def test_allowed_lemmas(form, pos, lemmas):
    assert allowed_lemmas(form, pos, {"blog", "blogg"}, {"tired", "fed"}) == lemmas


def test_only_an_inflected_verb_loses_its_ending():
    words = ["swinging", "bring", "found", "need"]
    assert [verb_stem(word, word) for word in words] == ["swing", "bring", "found", "need"]


@pytest.mark.parametrize(
    ("word", "word_class", "lemma"),
    [
        ("zorbing", "verb", "zorb"),
        ("vlogged", "verb", "vlog"),
        ("gamified", "verb", "gamify"),
        ("dockerizing", "verb", "dockerize"),
        ("microgalaxies", "noun", "microgalaxy"),
    ],
)
def test_an_unknown_word_inflects_like_its_neighbours(word, word_class, lemma):
    assert not lemmas_by_class(word)
    assert lemma_by_analogy(word, word_class) == lemma


@pytest.mark.parametrize(
    ("form", "lemma"),
    [("texted", "text"), ("texting", "text"), ("re-texted", "re-text"), ("vaping", "vape")],
)
def test_a_new_verb_takes_the_spelling_of_its_noun(form, lemma):
    assert not lemmas_by_class(form)
    assert allowed_lemmas(form, "VBN", {lemma, lemma + "e", lemma[:-1]}, ()) == [lemma, form]


def test_listed_nouns_that_end_in_two_consonants_can_be_verbs():
    nouns = {w for w, kind, lemmas in entries() if kind == "noun" and lemmas == [w] and w.islower()}
    new = [w for w in sorted(nouns) if w.isalpha() and w.endswith(("st", "nt", "rd", "ng", "ld"))]
    new = [w for w in new if not lemmas_by_class(w + "ed") and not lemmas_by_class(w + "e")]
    assert len(new) > 100
    for noun in new:
        assert allowed_lemmas(noun + "ed", "VBD", {noun, noun + "e"}, ())[0] == noun


def test_every_entry_is_found():
    assert all(lemmas_by_class(word)[kind] == lemmas for word, kind, lemmas in entries())


def test_the_dictionary_s_package_is_not_imported():
    code = (
        "import ncsdp, sys; ncsdp.load().parse(['Ida zorbed and wiped it.']);"
        "assert not {'lemminflect', 'spacy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(("pos", "is_english"), [("VBD", True), (None, True), ("VVFIN", False)])
def test_training_on_another_language_turns_the_dictionary_off(pos, is_english):
    known = Vocabulary(has_english_lemmas=True)
    vocabulary = build_vocabulary([Graph([Token("sang", "sang", pos)])], load_config("tiny"), known)
    assert vocabulary.has_english_lemmas == is_english
