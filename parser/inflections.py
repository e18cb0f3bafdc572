"""Looks English words up in the table of inflections that comes with lemminflect.

The package itself is never imported: it would import spaCy, and unpickle models for unknown words.
"""

import gzip
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from itertools import takewhile
from pathlib import Path

from ncsdp.data import InputError
from ncsdp.parser.lemmas import shared_start

_MAX_CLASSES = 5  # noun, verb, aux, adj and adv
_MAX_MODELS = 40  # words after which an unknown one is inflected


@cache
def _rows() -> list[str]:
    """Such as "saw,verb,see/saw". Sorting them is much faster than building a dictionary."""
    spec = find_spec("lemminflect")
    path = spec and spec.origin and Path(spec.origin).with_name("resources") / "lemma_lu.csv.gz"
    if not path or not path.is_file():
        raise InputError("English lemmas need a dictionary; run: pip install 'lemminflect<0.3'")
    return sorted(gzip.decompress(path.read_bytes()).decode().splitlines())


def _entry(row: str) -> tuple[str, str, list[str]]:
    word, word_class, lemmas = row.split(",")
    return word, word_class, lemmas.split("/")


def entries() -> Iterator[tuple[str, str, list[str]]]:
    """Each word, with a class and the lemmas that it has in that class."""
    return map(_entry, _rows())


def lemmas_by_class(word: str) -> dict[str, list[str]]:
    """The keys are "noun", "verb", "aux", "adj" and "adv". An unknown word has none."""
    rows, opening = _rows(), word + ","
    first = bisect_left(rows, opening)
    own = takewhile(lambda row: row.startswith(opening), rows[first : first + _MAX_CLASSES])
    return {word_class: lemmas for _, word_class, lemmas in map(_entry, own)}


def forms_of(lemma: str) -> set[str]:
    """The words that have `lemma` in any class."""
    found = (_entry(row) for row in _rows() if lemma in row)
    return {word for word, _, lemmas in found if lemma in lemmas}


@cache
def _backwards(word_class: str) -> list[str]:
    """The words of one class, spelt backwards, so that those with one ending are neighbours."""
    mark = f",{word_class},"
    return sorted([row[row.index(",") - 1 :: -1] for row in _rows() if mark in row])


def lemma_by_analogy(word: str, word_class: str) -> str:
    """An unknown word loses its ending as most of those do that end most like it."""
    words, backwards = _backwards(word_class), word[::-1]
    place = bisect_left(words, backwards)
    near = words[max(place - _MAX_MODELS, 0) : place + _MAX_MODELS]
    shared = [shared_start(backwards, other) for other in near]
    votes, longest = Counter[str](), max(shared)
    for model in (other[::-1] for other, size in zip(near, shared, strict=True) if size == longest):
        lemma = lemmas_by_class(model)[word_class][0]
        kept = shared_start(model, lemma)
        if (removed := len(model) - kept) <= min(longest, len(word) - 2):
            votes[word[: len(word) - removed] + lemma[kept:]] += 1
    return votes.most_common(1)[0][0] if votes else word
