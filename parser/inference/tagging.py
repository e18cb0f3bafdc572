"""Reads each token's POS tag, lemma and sense off a network's output."""

import re
from array import array
from collections.abc import Container, Sequence
from functools import lru_cache
from operator import getitem
from typing import Any

import numpy as np

from ncsdp.data import Token
from ncsdp.data.memo import WordMemo
from ncsdp.data.words import normalize_word
from ncsdp.parser.english_lemmas import allowed_lemmas, verb_stem
from ncsdp.parser.inference.engine import Engine, Floats, Scored
from ncsdp.parser.lemmas import EditScripts

_CACHED_SENSE_LISTS = 4096
_VERB_SENSE = re.compile(r"v(?:$|:|_(?!q?modal))")
# A token's choices: the tags' numbers as packed int32, and what each stands for.
_Choices = tuple[bytes, tuple[str | None, ...]]
_Column = Sequence[str | None]
_Row = tuple[str, str | None, str | None, str | None]  # a token's fields


def _choose(queries: Floats, keys: Floats, biases: Floats, choices: list[_Choices]) -> _Column:
    """Each token's best choice. `queries` is (tokens, size), and `keys` (tags, size)."""
    packed, values = zip(*choices, strict=True)
    tags = np.frombuffer(b"".join(packed), np.int32)
    counts = np.fromiter(map(len, values), np.intp, len(values))
    scores = np.einsum("ij,ij->i", queries.repeat(counts, 0), keys.take(tags, 0)) + biases[tags]
    starts = counts.cumsum() - counts
    peaks = np.flatnonzero(~(scores < np.maximum.reduceat(scores, starts).repeat(counts)))
    return list(map(getitem, values, (peaks[peaks.searchsorted(starts)] - starts).tolist()))


def _english(
    form: str, pos: str | None, scripted: dict[str | None, int], known: Container[str]
) -> dict[str | None, int]:
    """The lemmas that English allows, each with the number of its script."""
    if not (allowed := allowed_lemmas(normalize_word(form), pos or "", scripted, known)):
        return scripted
    kept: dict[Any, int] = {k: at for k, at in scripted.items() if k and k.lower() in allowed}
    # No script makes "flee" of "fled", so the network cannot vouch for it.
    has_stem = allowed[0] in kept or any(lemma.lower() != form.lower() for lemma in kept)
    return kept if has_stem else {allowed[0]: 0}


class Tagger:
    def __init__(self, engine: Engine) -> None:
        vocabulary, self._keys = engine.vocabulary, engine.tag_keys
        self._names = {
            kind: np.array([tag or None for tag in tags], object)
            for kind, tags in vocabulary.tags.items()
        }
        scripts = EditScripts(vocabulary.tags.get("lemma", []))
        senses = [tag or None for tag in vocabulary.tags.get("sense", [])]
        verb_senses = {
            sense
            for sense in senses
            if vocabulary.has_english_lemmas and sense and _VERB_SENSE.match(sense)
        }

        def lemma_choices(word: tuple[str, str | None]) -> _Choices:
            form, pos = word
            lemmas = scripts.lemmas(form)
            if vocabulary.has_english_lemmas:
                lemmas = _english(form, pos, lemmas, vocabulary.senses)
            return array("i", lemmas.values()).tobytes(), tuple(lemmas)

        @lru_cache(_CACHED_SENSE_LISTS)
        def listed(numbers: tuple[int, ...]) -> _Choices:
            return array("i", numbers).tobytes(), tuple(senses[at] for at in numbers)

        def sense_choices(word: str) -> _Choices:
            return listed(tuple(vocabulary.senses_of(word, None)))

        def stemmed(row: _Row) -> Token:
            form, lemma, pos, sense = row
            if sense in verb_senses:
                row = form, verb_stem(form, lemma), pos, sense
            return tuple.__new__(Token, row)  # the named tuple's own constructor is much slower

        self._lemma_choices, self._sense_choices = WordMemo(lemma_choices), WordMemo(sense_choices)
        self._stemmed, self._shared = stemmed, WordMemo(stemmed)

    def _column(self, kind: str, scored: Scored, forms: Sequence[str], hints: _Column) -> _Column:
        """`hints` narrow the choice: POS tags for a lemma, and lemmas for a sense."""
        if kind not in scored.tags:
            return [None] * len(forms)
        if kind not in self._keys:
            return list(self._names[kind][scored.tags[kind]].tolist())
        words = zip(forms, hints, strict=True)
        if kind == "lemma":
            choices = self._lemma_choices.of(words)
        else:
            choices = self._sense_choices.of([lemma or form for form, lemma in words])
        return _choose(scored.tags[kind], *self._keys[kind], choices)

    def __call__(self, tokens: list[Token], scored: Scored) -> list[Token]:
        """All the tokens of a batch, tagged. A lemma or POS tag that a token has is kept."""
        forms, given_lemmas, given_pos, _ = zip(*tokens, strict=True)

        def completed(kind: str, given: _Column, hints: _Column) -> _Column:
            if all(given):
                return given
            found = self._column(kind, scored, forms, hints)
            return [a or b for a, b in zip(given, found, strict=True)] if any(given) else found

        pos = completed("pos", given_pos, given_pos)
        lemmas = completed("lemma", given_lemmas, pos)
        senses = self._column("sense", scored, forms, lemmas)
        rows = zip(forms, lemmas, pos, senses, strict=True)
        # Equal tokens are shared, unless they hold anything of the caller's but a plain string.
        if not any(given_lemmas) and not any(given_pos) and set(map(type, forms)) == {str}:
            return self._shared.of(rows)
        return [
            tuple.__new__(Token, row) if given else self._stemmed(row)
            for row, given in zip(rows, given_lemmas, strict=True)
        ]
