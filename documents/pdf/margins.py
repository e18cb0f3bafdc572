"""Tells a page's running headers, footers and numbers from its body.

A form letter has the same sentences on every page, so that a line recurs is not enough. Losing a
line of the body is worse than keeping a header.
"""

import re
from collections.abc import Iterator, Sequence
from enum import Enum
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from ncsdp.data.text.layout import is_finished
from ncsdp.data.words import word_set
from ncsdp.documents.pieces import Piece
from ncsdp.forking import cached_property

_EDGE_LINES = 4  # the most that a header or a footer has
_MAX_NOTE_WORDS = 12  # in one that is a sentence
PAGE_NUMBER = re.compile(
    r"(?i)[-–—\[( ]*(?:page |p\. ?)?(?:\d{1,4}|(?=[ivx])x{0,3}(?:ix|iv|v?i{0,3}))"
    r"(?: ?(?:of|/) ?\d{1,4})?[-–—\]) ]*"
)
_MAX_FIRST_NUMBER = 100
_BULLETS = "•‣◦▪●"  # slides repeat their items as they build up
_NUMBER = re.compile(r"\d{1,9}")
_NOTICE = re.compile(r"(?i)©|^copyright|^confidential|all rights reserved|^www\.|^https?:")
_WORD = re.compile(r"\w+(?:-\w+)*")
_OF_A_CLAUSE = word_set("is are was were has have had will shall must may can do does did we you")
_DENIES_OR_LEADS = re.compile(r"(?i)\b(?:not|never|cannot)\b|n['’]t\b|:$")


class Zone(Enum):
    MARGIN = "where only headers and footers stand"
    NEAR_EDGE = "where they may stand, and the body too"


Zones = dict[str, Zone]  # by the text of a line; one that is not listed is in the page's middle


class TextLine(NamedTuple):
    """A line that is not blank."""

    pieces: list[Piece]
    text: str  # without blanks at its end
    follows_gap: bool

    @property
    def starts_lower(self) -> bool:
        return self.text.lstrip()[0].islower()

    @property
    def plain(self) -> str:
        return " ".join(self.text.split())


class Page:
    """Only a PDF itself has `zones`. Side 0 is the top, and 1 the bottom."""

    def __init__(self, number: int, rows: list[TextLine], zones: Zones | None = None) -> None:
        self.number, self.rows, self._zones = number, rows, zones
        top, bottom = rows[:_EDGE_LINES], rows[::-1][:_EDGE_LINES]
        self.edges = [row.plain for row in top], [row.plain for row in bottom]

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset(_WORD.findall(" ".join(row.text for row in self.rows).lower()))

    def zone(self, text: str) -> Zone | None:
        return Zone.NEAR_EDGE if self._zones is None else self._zones.get(text)

    def is_apart(self, side: int, count: int) -> bool:
        """Whether a gap parts the line that is `count` from that side from the body."""
        rows = self.rows[::-1] if side else self.rows
        gaps = [row.follows_gap for row in rows[count + 1 - side : _EDGE_LINES + 1 - side]]
        return any(gaps[: len(rows) - count - 1])

    def within(self, top: int, bottom: int) -> list[TextLine]:
        return self.rows[top : len(self.rows) - bottom]


def _is_same(text: str, other: str, distance: int) -> bool:
    """Whether two lines differ at most in the numbers of pages that are `distance` apart."""
    if text == other:
        return True
    if is_finished(text) or _NUMBER.sub("0", text) != _NUMBER.sub("0", other):
        return False
    pairs = zip(_NUMBER.findall(text), _NUMBER.findall(other), strict=True)
    return all(int(theirs) - int(ours) in (0, distance) for ours, theirs in pairs)


def _is_prose(text: str) -> bool:
    """Unlike a name that ends in a dot, such as "Acme Inc.", and unlike a legal notice."""
    words = text.split()
    is_sentence = is_finished(text) and any(map(str.islower, words))
    is_clause = not _OF_A_CLAUSE.isdisjoint(words) or bool(_DENIES_OR_LEADS.search(text))
    return (is_sentence or is_clause or text[0].islower()) and not _NOTICE.search(text)


def _is_page_number(text: str, page: Page, others: list[Page]) -> bool:
    """A large number may be a year or an amount, unless other pages are numbered too."""
    if not PAGE_NUMBER.fullmatch(text):
        return False
    edges = (line for other in others for edge in other.edges for line in edge)
    is_large = text.isdecimal() and int(text) > page.number + _MAX_FIRST_NUMBER
    return not is_large or any(map(PAGE_NUMBER.fullmatch, edges))


def _recurring(page: Page, window: Sequence[Page], side: int) -> list[str]:
    """The lines from one side on that may be a header, a footer or a number."""
    others, has_number = [other for other in window if other is not page], False
    for count, text in enumerate(edge := page.edges[side]):
        if not has_number and _is_page_number(text, page, others):
            has_number = True
            continue
        recurs = any(
            _is_same(text, theirs, other.number - page.number)
            for other in others
            for theirs in other.edges[side]
        )
        if not recurs or (zone := page.zone(text)) is None or text[0] in _BULLETS:
            return edge[:count]
        may_be_note = zone is Zone.MARGIN or len(text.split()) <= _MAX_NOTE_WORDS
        if _is_prose(text) and not (may_be_note and page.is_apart(side, count)):
            return edge[:count]
    return edge


def _within_sentences(window: Sequence[Page]) -> Iterator[str]:
    """Recurring lines that stand in the middle of a sentence which goes on over a page's end."""
    edges = [[_recurring(page, window, side) for side in (0, 1)] for page in window]
    for (page, ours), (following, theirs) in pairwise(zip(window, edges, strict=True)):
        before, after = page.within(*map(len, ours)), following.within(*map(len, theirs))
        if before and after and not is_finished(before[-1].text) and after[0].starts_lower:
            yield from (*ours[1], *theirs[0])


def _is_surely_margin(text: str, page: Page, window: Sequence[Page], side: int) -> bool:
    """By its place, its page number or its legal words."""
    if page.zone(text) is Zone.MARGIN or PAGE_NUMBER.fullmatch(text) or _NOTICE.search(text):
        return True
    return any(
        text != theirs and _is_same(text, theirs, other.number - page.number)
        for other in window
        for theirs in other.edges[side]
    )


def body(page: Page, window: Sequence[Page]) -> list[TextLine]:
    """`window` has the page and its neighbours, in order."""

    @cache
    def interrupting() -> set[str]:
        return {_NUMBER.sub("0", text) for text in _within_sentences(window)}

    def margin(side: int) -> int:
        for count, text in enumerate(lines := _recurring(page, window, side)):
            is_sure = _is_surely_margin(text, page, window, side)
            if not is_sure and _NUMBER.sub("0", text) not in interrupting():
                return count
        return len(lines)

    return page.within(margin(0), margin(1))
