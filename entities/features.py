"""What the model is told of tokens and mentions. It all comes from one sentence at a time."""

import zlib
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ncsdp.data.graph import Graph
from ncsdp.entities.mentions import Phrase, find_phrases
from ncsdp.entities.quotations import quotations
from ncsdp.entities.word_classes import Form
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.labels import is_coordination

Numbers = NDArray[np.int64]
Flags = NDArray[np.bool_]

_TAGS = [
    *("", "NN", "NNS", "NNP", "NNPS", "PRP", "PRP$", "CD", "DT", "JJ", "RB", "CC", "POS", "WP"),
    *("$", ",", ".", ":", "(", ")", "``", "''", "MD", "IN", "TO", "VB", "VBD", "VBG", "VBN", "VBZ"),
]
_FIRST_PREPOSITION, _FIRST_VERB = _TAGS.index("IN"), _TAGS.index("VB")
_OTHER_TAGS = {"NOUN": "NN", "PROPN": "NNP", "PRON": "PRP", "NUM": "CD", "DET": "DT", "ADJ": "JJ"}
_OTHER_TAGS |= {"ADV": "RB", "ADP": "IN", "VERB": "VB", "WDT": "WP", "-LRB-": "(", "-RRB-": ")"}
_LABELS = ["", "ARG1", "ARG2", "ARG3", "appos", "paren", "conj", "poss", "compound", "BV", "loc"]
_APPOS, _PAREN, _CONJ = map(_LABELS.index, ("appos", "paren", "conj"))
_SHAPES, _MAX_DEPTH = 6, 6
# A role is the label by which a token hangs in the tree, its direction, and its parent's class.
_ROLES = len(_LABELS) * 2 * 3
TOKEN_FLAGS = len(_TAGS) + _SHAPES + 2 * len(_LABELS) + 3
_MENTION_SIZES = (len(Form), _ROLES, 2, 2, 2, _MAX_DEPTH + 1, 6, 5)
MENTION_FLAGS = sum(_MENTION_SIZES)
PARTS = 5  # the tokens that a mention's vector is made from
# The columns of `Features.facts`.
FORM, HEAD, FIRST, LAST, LEMMA, ROLE, IS_SUBJECT = range(7)
DEPTH, CLAUSE, OUTER_CLAUSE, APPOSED, VERB = range(7, 12)


class Sentence(NamedTuple):
    graph: Graph
    layout: Index
    phrases: list[Phrase]
    quotations: list[tuple[int, int]]

    @classmethod
    def of(cls, graph: Graph) -> "Sentence":
        """`graph` has tokens."""
        index = Index.of(graph)
        return cls(graph, index, find_phrases(index), quotations(index))


class Features(NamedTuple):
    """Of several sentences. They lie end to end, and an empty row is around each of them."""

    words: list[str]  # (rows)
    gaps: Numbers  # the empty rows
    token_flags: Flags  # (rows, TOKEN_FLAGS)
    parts: Numbers  # (mentions, PARTS): head, first word, governor, its governor, apposition
    mention_flags: Flags  # (mentions, MENTION_FLAGS)
    facts: Numbers  # (mentions, columns); rows in it are comparable only within a sentence


@lru_cache(1024)
def _tag_number(tag: str) -> int:
    known = (name for name in (_OTHER_TAGS.get(tag), tag, tag[:4], tag[:2]) if name in _TAGS)
    return _TAGS.index(next(known, None) or "")


@lru_cache(1024)
def _label_number(label: str) -> int:
    return _CONJ if is_coordination(label) else _LABELS.index(label) if label in _LABELS else 0


@lru_cache(10_000)
def _shape(word: str) -> int:
    if word.isdigit():
        return 4 + (len(word) == 4)
    return 0 if word.islower() else 1 + word.isupper() if word[:1].isupper() else 3


@lru_cache(10_000)
def _hash(word: str) -> int:
    """The same in every process, unlike Python's own."""
    return zlib.crc32(word.lower().encode(errors="replace"))


def _numbers(values: object) -> Numbers:
    return np.fromiter(values, np.int64)  # type: ignore[call-overload,no-any-return]


def one_hot(columns: Sequence[NDArray[np.generic]], sizes: Sequence[int]) -> Flags:
    """(items, sum of `sizes`), from a column of values for each size. Larger values are capped."""
    flags = np.zeros((len(columns[0]), sum(sizes)), np.bool_)
    starts = np.arange(len(flags)) * flags.shape[1]
    for column, size in zip(columns, sizes, strict=True):
        flags.ravel()[starts + np.minimum(column, size - 1)] = True
        starts += size
    return flags


class _Rows:
    """Tokens and arcs as arrays. Row 0 is empty, and stands for any token that is missing."""

    def __init__(self, sentences: Sequence[Sentence]) -> None:
        indexes = [sentence.layout for sentence in sentences]
        self.words, tags, parents = [""], [""], [-1]
        starts: list[int] = []
        for index in indexes:
            starts.append(len(tags))
            self.words += [token[0] for token in index.graph.tokens]
            self.words.append("")
            tags += index.tags
            tags.append("")
            parents += index.tree.parents
            parents.append(-1)
        self.starts = np.array(starts, np.int64)
        self.tags, above = _numbers(map(_tag_number, tags)), np.array(parents)
        own_starts = np.repeat([0, *starts], [1, *(index.size + 1 for index in indexes)])
        self.parents = np.where(above < 0, 0, above + own_starts)
        self.is_first = np.arange(len(tags)) == own_starts
        arcs = [index.graph.arcs for index in indexes]
        shifts, flat = self.starts.repeat(list(map(len, arcs))), list(chain.from_iterable(arcs))
        self.heads = _numbers([arc[0] for arc in flat]) + shifts
        self.dependents = _numbers([arc[1] for arc in flat]) + shifts
        self.labels = _numbers(map(_label_number, [arc[2] for arc in flat]))
        self.is_quoted, self.is_top = np.zeros((2, len(tags)), np.bool_)
        for start, sentence in zip(starts, sentences, strict=True):
            for opening, closing in sentence.quotations:
                self.is_quoted[start + opening + 1 : start + closing] = True
            for top in sentence.graph.tops:
                self.is_top[start + top] = True

    def flags(self) -> Flags:
        sizes = len(_TAGS), _SHAPES, 2 * len(_LABELS) + 3
        shapes = _numbers(map(_shape, self.words))
        flags = one_hot([self.tags, shapes, np.zeros_like(shapes)], sizes)
        arcs = flags[:, -sizes[2] :]
        arcs[:, 0] = False
        arcs[self.heads, self.labels] = arcs[self.dependents, len(_LABELS) + self.labels] = True
        arcs[:, -3], arcs[:, -2], arcs[:, -1] = self.is_quoted, self.is_top, self.is_first
        return flags

    def attachments(self) -> tuple[Numbers, Numbers, Flags]:
        """Each token's governor and role, and whether it is a subject. Conjuncts share them."""
        heads, dependents, labels, parents = self.heads, self.dependents, self.labels, self.parents
        # Of two arcs between one pair of tokens the larger label counts, in any order of arcs.
        own = np.zeros(len(parents), np.int64)
        for below, above in (heads, dependents), (dependents, heads):
            hangs = parents[below] == above
            np.maximum.at(own, below[hangs], labels[hangs])
        is_subject = np.zeros(len(parents), np.bool_)
        is_core = (labels >= 1) & (labels < _APPOS) & (dependents < heads)
        is_subject[dependents[is_core & (self.tags[heads] >= _FIRST_VERB)]] = True
        lead = np.arange(len(parents))
        for _ in range(3):
            lead = np.where(own[lead] == _CONJ, parents[lead], lead)
        governors = parents[lead]
        classes = np.searchsorted([_FIRST_PREPOSITION, _FIRST_VERB], self.tags[governors], "right")
        return governors, (own * 2 + (governors > lead)) * 3 + classes, is_subject[lead]

    def clauses(self, tokens: Numbers) -> tuple[Numbers, Numbers]:
        """The nearest verb above each of `tokens`, and their depth in the tree."""
        verbs, depths = np.zeros((2, len(tokens)), np.int64)
        for _ in range(_MAX_DEPTH):
            tokens = self.parents[tokens]
            verbs = np.where((verbs == 0) & (self.tags[tokens] >= _FIRST_VERB), tokens, verbs)
            depths += tokens > 0
        return verbs, depths

    def apposed(self) -> Numbers:
        found = np.zeros(len(self.parents), np.int64)
        joins = (self.labels == _APPOS) | (self.labels == _PAREN)
        np.maximum.at(found, self.heads[joins], self.dependents[joins])
        np.maximum.at(found, self.dependents[joins], self.heads[joins])
        return found


def features_of(sentences: Sequence[Sentence]) -> Features:
    rows = _Rows(sentences)
    counts = [len(sentence.phrases) for sentence in sentences]
    table = _numbers(chain.from_iterable(p for s in sentences for p in s.phrases)).reshape(-1, 4)
    heads, firsts, lasts = (table[:, :3] + np.repeat(rows.starts, counts)[:, None]).T
    forms = table[:, 3]
    ranks = np.arange(len(forms)) - np.repeat(np.cumsum([0, *counts])[:-1], counts)
    # A coordination stands where its conjuncts do, so it asks the first of them.
    anchors = heads.copy()
    for at in np.flatnonzero(forms == Form.GROUP).tolist():
        before = slice(at - ranks[at], at)
        anchors[at] = heads[before][firsts[before] == firsts[at]].max()
    governors, roles, is_subject = (column[anchors] for column in rows.attachments())
    (clauses, depths), apposed = rows.clauses(anchors), rows.apposed()[heads]
    words, lemmas = rows.words, [s.layout.lemma(p[0]) for s in sentences for p in s.phrases]
    columns = forms, roles, is_subject, rows.is_quoted[heads], apposed > 0, depths, ranks
    facts = [
        *(forms, heads, firsts, lasts, _numbers(map(_hash, lemmas)), roles, is_subject),
        *(depths, clauses, rows.clauses(clauses)[0], apposed),
        _numbers(_hash(words[at]) for at in clauses.tolist()),
    ]
    return Features(
        words,
        np.append(rows.starts, len(words)) - 1,
        rows.flags(),
        np.column_stack([heads, firsts, governors, rows.parents[governors], apposed]),
        one_hot([*columns, (lasts - firsts + 1) // 2], _MENTION_SIZES),
        np.column_stack(facts),
    )
