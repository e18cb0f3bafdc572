"""The candidate antecedents of each pronoun and description, and what is known of each pair."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ncsdp.entities import features as column
from ncsdp.entities.features import Flags, Numbers
from ncsdp.entities.word_classes import Form

# The candidates are the nearest mentions, the names before those, the last of the same lemma,
# and the subject that follows in "In her diary, Ida wrote…".
NEAREST, NAMES = 32, 11
CANDIDATES = NEAREST + NAMES + 2
_MAX_AHEAD = 8  # mentions from a pronoun to that subject
REACH = 200  # mentions; no candidate is further back
MEMORY = 2 * REACH  # mentions that a pair's features may depend on
_DISTANCES = np.searchsorted([2, 3, 4, 5, 6, 8, 11, 15, 22, 33, 64], np.arange(REACH + 1), "right")
_SENTENCES = np.searchsorted([1, 2, 3, 4, 6, 10], np.arange(11), "right")
_COUNTS = np.searchsorted([1, 2, 3, 5, 9], np.arange(REACH + 1), "right")
_SIZES = np.array([12, 7, 3, 7, 3, 6, 5, 5, 3, 3, 5], np.uint8)
PAIR_FLAGS = int(_SIZES.sum())
_OFFSETS = _SIZES.cumsum(dtype=np.uint8) - _SIZES


class Table(NamedTuple):
    """The mentions that can be antecedents, in order."""

    facts: Numbers  # (mentions, columns), as in `Features`
    places: Numbers  # (mentions, 3): the numbers of its stretch of text, its paragraph and sentence


class Pairs(NamedTuple):
    anaphors: Numbers  # (anaphors): rows of the table
    candidates: Numbers  # (anaphors, CANDIDATES): rows; the later subject, then the nearest first
    # (anaphors, 2, CANDIDATES): the choices of two views, all mentions and only the nouns
    is_open: Flags
    flags: NDArray[np.uint8]  # (anaphors, CANDIDATES, features): which of PAIR_FLAGS are set


def is_linkable(forms: Numbers) -> Flags:
    return forms < Form.NUMBER


def _repetitions(lemmas: Numbers, lowest: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    """Each row's previous and next row with its lemma, and how many such rows are in its reach."""
    size = len(lemmas)
    keys = lemmas * size + np.arange(size)
    order = keys.argsort()
    is_same = lemmas[order[1:]] == lemmas[order[:-1]]
    previous, following, counts = np.full(size, -1), np.full(size, size), np.empty(size, np.int64)
    previous[order[1:][is_same]] = order[:-1][is_same]
    following[order[:-1][is_same]] = order[1:][is_same]
    counts[order] = np.arange(size) - keys[order].searchsorted((lemmas * size + lowest)[order])
    return previous, following, counts


def _candidates(forms: Numbers, anaphors: Numbers, previous: Numbers) -> Numbers:
    """Negative where there is none."""
    nearest = anaphors[:, None] - 1 - np.arange(NEAREST)
    names = np.concatenate([[-1], np.flatnonzero(forms == Form.NAME)])
    latest = names.searchsorted(nearest[:, -1:]) - 1
    named = names[np.maximum(latest - np.arange(NAMES), 0)]
    alike = previous[anaphors, None]
    is_new = (alike < nearest[:, -1:]) & (alike != named).all(1, keepdims=True)
    return np.concatenate([nearest, named, np.where(is_new, alike, -1)], axis=1)


def _later_subjects(table: Table, anaphors: Numbers) -> Numbers:
    """For a pronoun, the next subject of its sentence that is higher in the graph; else -1."""
    facts, sentences = table.facts, table.places
    found = np.full(len(anaphors), -1)
    for step in range(_MAX_AHEAD, 0, -1):
        rows = np.minimum(anaphors + step, len(facts) - 1)
        fits = (sentences[rows] == sentences[anaphors]).all(1) & (rows > anaphors)
        fits &= (facts[rows, column.IS_SUBJECT] > 0) & (
            facts[rows, column.DEPTH] < facts[anaphors, column.DEPTH]
        )
        fits &= facts[rows, column.FIRST] > facts[anaphors, column.HEAD]
        found = np.where(fits, rows, found)
    is_noun = facts[found, column.FORM] >= Form.DESCRIPTION
    return np.where(is_noun & (facts[anaphors, column.FORM] < Form.DESCRIPTION), found, -1)


def _relations(own: Numbers, other: Numbers) -> Numbers:
    """How two mentions of one sentence stand in its graph; each array is (columns, pairs)."""
    has_clause = other[column.CLAUSE] > 0
    tests = [
        own[column.HEAD] < other[column.HEAD],
        own[column.APPOSED] == other[column.HEAD],
        own[column.HEAD] <= other[column.LAST],
        own[column.FIRST] <= other[column.HEAD],
        has_clause & (own[column.CLAUSE] == other[column.CLAUSE]),
        has_clause & (own[column.OUTER_CLAUSE] == other[column.CLAUSE]),
    ]
    return np.select(tests, [6, 1, 2, 2, 3, 4], 5)


def pairs_of(table: Table, anaphors: Numbers) -> Pairs:
    """`anaphors` are rows of pronouns and descriptions."""
    facts, (documents, paragraphs, sentences) = table.facts, table.places.T
    forms, lemmas, rows = facts[:, column.FORM], facts[:, column.LEMMA], np.arange(len(facts))
    lowest = np.maximum(documents.searchsorted(documents), rows - REACH)
    previous, following, counts = _repetitions(lemmas, lowest)
    own, found = anaphors[:, None], _candidates(forms, anaphors, previous)
    found = np.column_stack([_later_subjects(table, anaphors), found])
    is_real = found >= lowest[own]
    other = np.where(is_real, found, own)

    def between(is_counted: Flags, most: int) -> Numbers:
        sums = is_counted.cumsum()
        return np.asarray(np.clip(sums[own - 1] - sums[other], 0, most))

    def is_same(at: int) -> Flags:
        values = facts[:, at].copy()  # a column is slow to gather from
        return np.asarray(values[own] == values[other])

    gaps = sentences[own] - sentences[other]
    relations, (near, slots) = np.zeros_like(other), np.nonzero(is_real & (gaps == 0))
    relations[near, slots] = _relations(facts[anaphors[near]].T, facts[other[near, slots]].T)
    like_it = (forms == np.arange(Form.DESCRIPTION + 1)[:, None]).cumsum(1)
    pronouns = np.append(np.flatnonzero(forms < Form.DESCRIPTION), len(forms))
    next_pronoun = pronouns[pronouns.searchsorted(rows, "right")]
    next_form = np.append(forms, 0)[next_pronoun] + 1
    columns = [
        _DISTANCES[abs(own - other)],
        _SENTENCES[np.minimum(gaps, len(_SENTENCES) - 1)],
        np.minimum(paragraphs[own] - paragraphs[other], 2),
        relations,
        np.where(is_same(column.LEMMA), 2, following[other] < own),
        _COUNTS[counts][other],
        between(forms == Form.NAME, 4),
        between(facts[:, column.IS_SUBJECT] > 0, 4),
        np.clip(like_it[forms[own], own - 1] - like_it[forms[own], other], 0, 2),
        is_same(column.ROLE) * (1 + is_same(column.VERB)),
        (next_pronoun[other] < own) * next_form[other],
    ]
    is_noun = (forms >= Form.DESCRIPTION)[other]
    flags = np.stack(columns, axis=-1, dtype=np.uint8, casting="unsafe") + _OFFSETS
    return Pairs(anaphors, other, np.stack([is_real, is_real & is_noun], axis=1), flags)
