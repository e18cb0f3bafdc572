"""Looks English words up in the table of inflections that comes with lemminflect.

The package itself is never imported: it would import spaCy, and unpickle models for unknown words.
"""

import gzip
import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from ncsdp.data import InputError
from ncsdp.parser.lemmas import shared_start

_ROW = re.compile(r"\n([^,]+),(\w+),([^\n]+)")
_CACHED_OPENINGS = 256
_MAX_MODELS = 40  # words after which an unknown one is inflected


@cache
def _table() -> str:
    """Rows such as "saw,verb,see/saw", each after a line break, in the order of their words.

    They are split a letter at a time, since building a dictionary would slow every start.
    """
    spec = find_spec("lemminflect")
    path = spec and spec.origin and Path(spec.origin).with_name("resources") / "lemma_lu.csv.gz"
    if not path or not path.is_file():
        raise InputError("English lemmas need a dictionary; run: pip install 'lemminflect<0.3'")
    return "\n" + gzip.decompress(path.read_bytes()).decode().rstrip()


@lru_cache(_CACHED_OPENINGS)
def _rows(opening: str) -> list[str]:
    """Those whose words start so, sorted."""
    table = _table()

    def opening_at(offset: int) -> str:
        start = table.rfind("\n", 0, offset + 1) + 1
        return table[start : start + len(opening)].partition(",")[0]

    offsets = range(len(table))
    start = bisect_left(offsets, opening, key=opening_at)
    return sorted(table[start : bisect_right(offsets, opening, start, key=opening_at)].split("\n"))


def entries() -> Iterator[tuple[str, str, list[str]]]:
    """Each word, with a class and the lemmas that it has in that class."""
    return ((row[1], row[2], row[3].split("/")) for row in _ROW.finditer(_table()))


def lemmas_by_class(word: str) -> dict[str, list[str]]:
    """The keys are "noun", "verb", "aux", "adj" and "adv". An unknown word has none."""
    if not word or "," in word:
        return {}
    rows, opening, found = _rows(word[0]), word + ",", {}
    at = bisect_left(rows, opening)
    while at < len(rows) and rows[at].startswith(opening):
        _, name, lemmas = rows[at].split(",")
        found[name], at = lemmas.split("/"), at + 1
    return found


def forms_of(lemma: str) -> set[str]:
    """The words that have `lemma` in any class."""
    table = _table()
    places = (match.start() for match in re.finditer(re.escape(lemma), table)) if lemma else ()
    rows = (_ROW.match(table, table.rfind("\n", 0, at)) for at in places)
    return {row[1] for row in rows if row and lemma in row[3].split("/")}


@cache
def _backwards(word_class: str) -> list[str]:
    """The words of one class, spelt backwards, so that those with one ending are neighbours."""
    return sorted(re.findall(rf",{word_class[::-1]},([^\n]+)", _table()[::-1]))


def lemma_by_analogy(word: str, word_class: str) -> str:
    """An unknown word loses its ending as most of those do that end most like it."""
    words, backwards = _backwards(word_class), word[::-1]
    place = bisect_left(words, backwards)
    near = words[max(place - _MAX_MODELS, 0) : place + _MAX_MODELS]
    longest = max(shared_start(backwards, other) for other in words[max(place - 1, 0) : place + 1])
    votes, ending = Counter[str](), backwards[:longest]
    for model in (other[::-1] for other in near if other.startswith(ending)):
        lemma = lemmas_by_class(model)[word_class][0]
        kept = shared_start(model, lemma)
        if (removed := len(model) - kept) <= min(longest, len(word) - 2):
            votes[word[: len(word) - removed] + lemma[kept:]] += 1
    return votes.most_common(1)[0][0] if votes else word
