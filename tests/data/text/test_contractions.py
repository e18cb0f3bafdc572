"""Contractions that are typed without their apostrophe."""

import pytest

from ncsdp.data import Graph, Token, tokenize
from ncsdp.data.text.contractions import with_apostrophes


@pytest.mark.parametrize(
    "marked",
    [
        "it does|nt fit and i ca|nt return it",
        "Do|nt buy it",
        "THEY WO|NT ANSWER",
        "the lid wo|nt close",
        "sorry , i ca|nt",
        "i|m sure that|s what they|ve sent",
        "as was his wont",
        "She was wont to sing",
        "the cant of the roof",
        "It is pure cant",
        "Ana Im and Colin Cant sent an IM",
        "its lid fell ill",
    ],
)
def test_tokens(marked):
    assert tokenize(marked.replace("|", "")) == marked.replace("|", " ").split()


def test_before_a_full_stop():
    assert tokenize("We didnt.") == ["We", "did", "nt", "."]


def test_only_a_clitic_gets_an_apostrophe():
    words = ["DO", "NT", "say", "it", "was", "NT", "or", "20", "nt"]
    shown = with_apostrophes(Graph(list(map(Token, words))))
    assert shown.words == ["DO", "n't", *words[2:]]


@pytest.mark.parametrize("word", ["didn't", "can't", "won't", "couldn't"])
def test_the_graph_is_that_of_the_proper_spelling(english, word):
    text = f"We {word} open the box."
    proper, bare = english.parse([text, text.replace("'", "")])
    assert (bare.arcs, bare.words[2]) == (proper.arcs, "nt")
    assert [event.negated for event in bare.events()] == [True]
