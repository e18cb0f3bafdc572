"""Text in pages that end in form feeds, as pdftotext writes it."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from ncsdp.data.files import Line
from ncsdp.data.text.layout import is_finished
from ncsdp.documents.mail.quoting import uncoloured
from ncsdp.documents.pdf.hyphens import keeps_hyphen
from ncsdp.documents.pieces import Piece, boundary, placed_lines, sliced, text_of

_NEIGHBOURS = 4  # pages on each side that serve as evidence
_EDGE_LINES = 4  # the most that a header or a footer has
_MAX_PAGE_LINES = 5000  # beyond which a page is cut, to bound the memory
_MAX_HEADER = 100  # characters, in one that is seen only once
_MAX_NOTE_WORDS = 12  # in one that is a sentence
_PAGE_NUMBER = re.compile(
    r"(?i)[-–—\[( ]*(?:page |p\. ?)?(?:\d{1,4}|(?=[ivx])x{0,3}(?:ix|iv|v?i{0,3}))"
    r"(?: ?(?:of|/) ?\d{1,4})?[-–—\]) ]*"
)
_MAX_FIRST_NUMBER = 100
_BULLETS = "•‣◦▪●"  # slides repeat their items as they build up
_NUMBER = re.compile(r"\d{1,9}")
_NOTICE = re.compile(r"(?i)©|^copyright|^confidential|all rights reserved|^www\.|^https?:")
_WORD = re.compile(r"\w+(?:-\w+)*")
_BROKEN_END = re.compile(r"(\w+)([-\u2010\u00ad])$")
_FIRST_WORD = re.compile(r"\s*((\w+)\S*)\s*")
_CONJUNCTIONS = ("and", "or", "to", "nor")  # "short- and long-term"


class _Row(NamedTuple):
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


class _Page:
    def __init__(self, number: int, rows: list[_Row]) -> None:
        self.number, self.rows = number, rows
        top, bottom = rows[:_EDGE_LINES], rows[::-1][:_EDGE_LINES]
        self.edges = [row.plain for row in top], [row.plain for row in bottom]

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset(_WORD.findall(" ".join(row.text for row in self.rows).lower()))


def _pages(lines: Iterable[Line], source: str) -> Iterator[_Page]:
    rows: list[_Row] = []
    number, follows_gap = 1, False
    for offset, line in placed_lines(lines, source):
        for count, part in enumerate(line.split("\f")):
            if count or len(rows) >= _MAX_PAGE_LINES:
                yield _Page(number, rows)
                rows, number = [], number + 1
            pieces = uncoloured(part, offset)
            if text := text_of(pieces).rstrip():
                rows.append(_Row(pieces, text, follows_gap))
            follows_gap = not text
            offset += len(part) + 1
    yield _Page(number, rows)


def _with_neighbours(pages: Iterable[_Page]) -> Iterator[tuple[_Page, list[_Page]]]:
    window, waiting = deque[_Page](maxlen=2 * _NEIGHBOURS + 1), deque[_Page]()
    for page in pages:
        window.append(page)
        waiting.append(page)
        if len(waiting) > _NEIGHBOURS:
            yield waiting.popleft(), list(window)
    yield from ((page, list(window)) for page in waiting)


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
    is_sentence = is_finished(text) and any(word.islower() for word in text.split())
    return (is_sentence or text[0].islower()) and not _NOTICE.search(text)


def _is_page_number(text: str, page: _Page, others: list[_Page]) -> bool:
    """A large number may be a year or an amount, unless other pages are numbered too."""
    if not _PAGE_NUMBER.fullmatch(text):
        return False
    edges = (line for other in others for edge in other.edges for line in edge)
    is_large = text.isdecimal() and int(text) > page.number + _MAX_FIRST_NUMBER
    return not is_large or any(map(_PAGE_NUMBER.fullmatch, edges))


def _margin(page: _Page, window: list[_Page], side: int) -> int:
    """How many rows from the top (side 0) or the bottom (1) are a running header or a number."""
    others = [other for other in window if other is not page]
    rows, has_number = page.rows[::-1] if side else page.rows, False
    for count, text in enumerate(page.edges[side]):
        if not has_number and _is_page_number(text, page, others):
            has_number = True
            continue
        recurs = any(
            _is_same(text, theirs, other.number - page.number)
            for other in others
            for theirs in other.edges[side]
        )
        # Prose can recur too, but it does not stand apart from the body of its page.
        gaps = [row.follows_gap for row in rows[count + 1 - side : _EDGE_LINES + 1 - side]]
        is_apart = any(gaps[: len(rows) - count - 1]) and count < len(rows) - 1
        is_short = len(text.split()) <= _MAX_NOTE_WORDS
        if not recurs or text[0] in _BULLETS or (_is_prose(text) and not (is_apart and is_short)):
            return count
    return len(page.edges[side])


def _body(page: _Page, window: list[_Page]) -> list[_Row]:
    return page.rows[_margin(page, window, 0) : len(page.rows) - _margin(page, window, 1)]


def _interrupts(last: _Row, rows: list[_Row]) -> bool:
    """Whether a page's first row stands apart, in the middle of a sentence."""
    return (
        len(rows) > 1
        and not is_finished(last.text)
        and rows[1].follows_gap
        and rows[1].starts_lower
        and not (rows[0].starts_lower or is_finished(rows[0].text))
        and len(rows[0].plain) <= _MAX_HEADER
    )


def _mended(last: _Row, row: _Row, window: list[_Page]) -> tuple[_Row, _Row | None]:
    """Two rows, with a word that is broken between them moved to the first."""
    broken, rest = _BROKEN_END.search(last.text[-100:]), _FIRST_WORD.match(row.text)
    if not broken or not rest or rest[1] in _CONJUNCTIONS:
        return last, row
    keeps = broken[2] != "\u00ad" and keeps_hyphen(
        broken[1], rest[2], lambda word: any(word in page.words for page in window)
    )
    first = sliced(last.pieces, 0, len(last.text) - (not keeps))
    first += sliced(row.pieces, *rest.span(1))
    second = sliced(row.pieces, rest.end(), len(row.text))
    remainder = _Row(second, text_of(second), False) if second else None
    return _Row(first, text_of(first), last.follows_gap), remainder


def _row_pieces(row: _Row) -> Iterator[Piece]:
    if row.follows_gap:
        yield boundary(row.pieces[0].start)
    # Columns of spaces, as in justified text, would hide how full a line is.
    for word in re.finditer(r"\S+(?: \S+)* ?", row.text):
        yield from sliced(row.pieces, *word.span())
        if word.end() < len(row.text) and word[0][-1] != " ":
            yield Piece(" ", *sliced(row.pieces, word.end(), word.end() + 1)[0][1:])
    yield Piece("\n", row.pieces[-1].end, row.pieces[-1].end)


def paged_pieces(lines: Iterable[Line], source: str) -> Iterator[Piece]:
    last: _Row | None = None
    for page, window in _with_neighbours(_pages(lines, source)):
        rows = _body(page, window)
        # Where most pages have no more than their margins, as slides may, those are the text.
        if not rows and 2 * sum(bool(_body(other, window)) for other in window) < len(window):
            rows = [row for row in page.rows if not _PAGE_NUMBER.fullmatch(row.plain)]
        if last and _interrupts(last, rows):
            del rows[0]
        for count, row in enumerate(rows):
            following: _Row | None = row
            if last:
                # Neither a new page nor a new column ends a sentence.
                is_open = not is_finished(last.text)
                if count == 0 or row.follows_gap:
                    goes_on = is_open and (count == 0 or row.starts_lower)
                    following = row = row._replace(follows_gap=not goes_on)
                if not row.follows_gap:
                    last, following = _mended(last, row, window)
                if following:
                    yield from _row_pieces(last)
            last = following or last
    if last:
        yield from _row_pieces(last)
