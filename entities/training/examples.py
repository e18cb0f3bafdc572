"""A parsed text as the arrays that a network learns from."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ncsdp.data.boundaries import opens_paragraph
from ncsdp.data.graph import Graph
from ncsdp.entities.features import FORM, Flags, Numbers, Sentence, features_of
from ncsdp.entities.pairs import Table, is_linkable, pairs_of
from ncsdp.entities.training.answers import Answers, answers_of
from ncsdp.entities.training.corpora import Text
from ncsdp.entities.word_classes import Form


@dataclass
class Example:
    """The arrays are those of `Features` and `Pairs`, but count all mentions."""

    corpus: str
    words: list[str]
    token_flags: Flags
    parts: Numbers
    mention_flags: Flags
    anaphors: Numbers
    candidates: Numbers
    is_open: Flags
    pair_flags: NDArray[np.uint8]
    answers: Answers


def make_example(text: Text, graphs: Sequence[Graph]) -> Example:
    sentences = list(map(Sentence.of, graphs))
    words, _, token_flags, parts, mention_flags, facts = features_of(sentences)
    paragraphs = np.cumsum(list(map(opens_paragraph, graphs)))
    places = np.column_stack([np.zeros_like(paragraphs), paragraphs, np.arange(len(graphs))])
    places = places.repeat([len(sentence.phrases) for sentence in sentences], axis=0)
    kept = np.flatnonzero(is_linkable(facts[:, FORM]))
    table, rows = (
        Table(facts[kept], places[kept]),
        np.flatnonzero(facts[kept, FORM] <= Form.DESCRIPTION),
    )
    anaphors, candidates, is_open, pair_flags = pairs_of(table, rows)
    anaphors, candidates = kept[anaphors], kept[candidates]
    answers = answers_of(text, sentences, anaphors, candidates, is_open)
    pairs = anaphors, candidates, is_open, pair_flags
    return Example(text.corpus, words, token_flags, parts, mention_flags, *pairs, answers)


def joined(examples: Sequence[Example]) -> Example:
    """One batch, of examples from one corpus."""
    rows = np.cumsum([0, *(len(example.words) for example in examples)])
    mentions = np.cumsum([0, *(len(example.parts) for example in examples)])
    shifts = {"parts": rows, "anaphors": mentions, "candidates": mentions}

    def join(name: str) -> Any:
        values = [getattr(example, name) for example in examples]
        if name in shifts:
            values = [value + shift for value, shift in zip(values, shifts[name], strict=False)]
        return np.concatenate(values)

    arrays = [join(field.name) for field in fields(Example)[2:-1]]
    answers = Answers(*map(np.concatenate, zip(*(one.answers for one in examples), strict=True)))
    words = [word for example in examples for word in example.words]
    return Example(examples[0].corpus, words, *arrays, answers)  # type: ignore[call-arg]
