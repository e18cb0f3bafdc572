"""Divides a sentence that holds a list into the plain sentences that it stands for.

The model has seen few lists. So "must not: (a) smoke; (b) sing" is parsed as "must not smoke" and
"must not sing", and `list_graphs.py` makes one graph of those.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from ncsdp.data import Graph
from ncsdp.data.text import lexicon
from ncsdp.data.text.lead_ins import STAND_IN, announces, has_aside, wants_verb
from ncsdp.data.text.lists import lead_in_kind, may_hold_list
from ncsdp.data.text.outlines import Item, Mark, Outlines, flat, starts_with_mark
from ncsdp.data.text.sentences import sentence_spans
from ncsdp.data.words import normalize_word, word_set

Words = list[tuple[int, str]]  # each token's position, and the form that the model is to see
_BEFORE_AN_ITEM = re.compile(r"[:;]\s+(?:(?:and|or)\s+)?(?=\w)")
_EMPTY = re.compile(
    r"(?is)\W*(?:reserved|deleted|repealed|not used|(?:intentionally )?omitted)\W*(?:and|or)?\W*"
)
_DO_NOT = (["do", "not"], ["do", "n't"], ["do", "n’t"])
_PAUSES = word_set(": - -- , .")
_BETWEEN_ITEMS = word_set("; , . and or nor and/or")


class Joint(NamedTuple):
    """Where an item begins in a part."""

    list: int  # the position of the list's first mark
    cut: int  # how many of the part's words are the lead-in's


class Part(NamedTuple):
    words: Words
    joints: tuple[Joint, ...] = ()


class Division(NamedTuple):
    parts: list[Part]
    marks: set[int]  # the tokens of "(a)" and of bullets


class _Divider:
    def __init__(self, graph: Graph, marks: list[Mark]) -> None:
        self._text, self._forms = graph.text or "", graph.words
        self._starts = [start for start, _ in graph.spans_in_text]
        self.marks = {at for mark in marks for at in self._tokens(mark.start, mark.end)}
        ends = [*(mark.start for mark in marks[1:]), len(self._text)]
        self._ends = dict(zip(marks, ends, strict=True))

    def _tokens(self, start: int, end: int) -> range:
        return range(bisect_left(self._starts, start), bisect_left(self._starts, end))

    def words(self, start: int, end: int) -> Words:
        return [(at, self._forms[at]) for at in self._tokens(start, end) if at not in self.marks]

    def _sentences(self, start: int, end: int) -> list[Words]:
        """Those of an item, without the marks and the "or" that lead to the next one."""
        cuts = [start + spans[0][0] for spans in sentence_spans(self._text[start:end])]
        found = [
            self.words(*ends) for ends in zip([start, *cuts[1:]], [*cuts[1:], end], strict=True)
        ]
        for words in found:
            closing = None
            while words and words[-1][1].lower() in _BETWEEN_ITEMS:
                closing = words.pop()
            if words and closing and closing[1] in ";,.":
                words.append((closing[0], "."))
        return [words for words in found if words]

    def _as_lead_in(self, words: Words, lead: str, start: int) -> Words:
        """Without its colon, and without a "do the following". `lead` is its text, from `start`."""
        kept = list(words)
        while len(kept) > 1 and normalize_word(kept[-1][1]) in _PAUSES:
            kept.pop()
        if (match := STAND_IN.search(lead)) and wants_verb(lead):
            return [word for word in kept if self._starts[word[0]] < start + match.start()]
        is_parted = has_aside(lead) and len(kept) < len(words) and "," in dict(kept).values()
        return [*kept, (words[-1][0], ",")] if is_parted else kept

    def parts(self, before: Part, start: int, items: list[Item]) -> Iterator[Part]:
        """`before` is the lead-in, whose own text runs from `start` to the first item."""
        lead, kind = self._text[start : items[0].mark.start], lead_in_kind(self._text, start, items)
        if before.joints and kind == "closed" and not lead.rstrip().endswith(":"):
            kind = "open"
        if kind == "open":
            before = before._replace(words=self._as_lead_in(before.words, lead, start))
        else:
            closing = [(at, "." if form == ":" else form) for at, form in before.words[-1:]]
            yield before._replace(words=before.words[:-1] + closing)
        name = self._tokens(items[0].mark.start, len(self._text))[0]
        takes_verb = wants_verb(lead)
        for mark, inner in items:
            first, *later = self._sentences(mark.end, self._ends[mark]) or [[]]
            if takes_verb and [form.lower() for _, form in first[:2]] in _DO_NOT:
                self.marks.add(first.pop(0)[0])  # "should: Do not reboot"
            if _EMPTY.fullmatch(self._text, mark.end, self._ends[mark]):
                first, later = [], []
            part = Part(first)
            if kind == "open" and first:
                at, form = first[0]
                is_common = (
                    form.istitle() and form != "I" and (takes_verb or form in lexicon.OPENERS)
                )
                words = [*before.words, (at, form.lower() if is_common else form), *first[1:]]
                part = Part(words, (*before.joints, Joint(name, len(before.words))))
                before = before._replace(joints=())
            *whole, last = [part, *map(Part, later)]
            yield from whole
            if inner:
                yield from self.parts(
                    last, self._starts[later[-1][0][0]] if later else mark.end, inner
                )
            else:
                yield last


def _is_plain(text: str, start: int, items: list[Item]) -> bool:
    """Whether it reads well without its marks: "buy (a) salt or (b) oil", "two cars: (a) a van"."""
    if any(mark.indent is not None for mark in flat(items)):
        return False
    lead, first = text[start : items[0].mark.start].rstrip(), items[0].mark
    is_closed = lead_in_kind(text, start, items) == "closed"
    if not lead.endswith(":"):
        return is_closed or ";" not in text
    opening = "".join(text[first.end : first.end + 50].split()[:1])
    return is_closed and (opening.capitalize() in lexicon.OPENERS or not announces(lead))


def _unmarked(text: str) -> list[Item]:
    """Only a colon and semicolons part those of "must not: smoke; sing"."""
    lead, _, rest = text.partition(":")
    if ";" not in rest or not wants_verb(lead):
        return []
    pauses = _BEFORE_AN_ITEM.finditer(text, len(lead))
    return [Item(Mark(match.end(), match.end(), "", None), []) for match in pauses]


def divide(graph: Graph) -> Division | None:
    """None for a sentence without a mark, and for one that is no raw text."""
    text = graph.text
    if not text or graph.rows or graph.mrp or not (may_hold_list(text) or starts_with_mark(text)):
        return None
    if not graph.tokens or graph.located() is not graph:
        return None
    start, outlines = graph.spans_in_text[0][0], Outlines(text)
    own, items = outlines.own_mark(start), outlines.first_after(start, len(text)) or _unmarked(text)
    if items and items[0].mark.indent is not None and lead_in_kind(text, start, items) == "closed":
        items = []  # such a list would be sentences of its own, so this is wrapped text
    if not own and not items:
        return None
    divider = _Divider(graph, [*own, *flat(items)])
    if not items or _is_plain(text, start, items):
        parts = [Part(divider.words(start, len(text)))]
    else:
        parts = list(divider.parts(Part(divider.words(start, items[0].mark.start)), start, items))
    return Division([part for part in parts if part.words], divider.marks)
