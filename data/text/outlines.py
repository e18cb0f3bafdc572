"""Finds the marks of a list in text, and which of them belong together."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise
from string import ascii_lowercase
from typing import NamedTuple

from ncsdp.data.words import BULLETS, word_set

# HTML and Markdown leave no marks. Their readers indent an item by one of these for each level,
# and a later block of the item by the other.
ITEM_INDENT, BLOCK_INDENT = "\u2003", "\u2002"
MARK_TAG = "LS"  # the Penn tag of a mark's tokens

_COUNT = r"\d{1,3}|[A-Za-z]|[ivx]{2,7}|[IVX]{2,7}"
_SIGN = rf"\((?:{_COUNT})\)|(?:{_COUNT})[.)]|[-*+–—]"
# Within a line, these would be numbers, footnotes or words.
_OPENING_A_LINE = r"\d{1,3}(?:\.\d{1,2})+\.?|\[[a-z]\]|o"
_LETTERED = r"\((?P<letter>[a-z])(?P=letter)?\)"  # (aa) follows (z)
# An item may have a bullet and a letter: "* (a) Sell".
_SECOND_SIGN = rf"(?:(?:(?<=[-*+–—{BULLETS}]) +|(?<={ITEM_INDENT}))\(?(?:{_COUNT})\)(?=\s))?"
_MARK = re.compile(
    rf"^(?P<indent>[ \t]*)(?P<sign>(?:{_OPENING_A_LINE}|{_SIGN})(?=\s)|{_LETTERED}|[{BULLETS}])"
    rf"{_SECOND_SIGN}|^(?P<level>{ITEM_INDENT}+){_SECOND_SIGN}"
    rf"|(?<=[\s:;])(?P<inline>{_SIGN}|[{BULLETS}])(?=\s)",
    re.MULTILINE,
)
_VALUE = re.compile(r"[A-Za-z]+(?=\W*$)|\d+(?=\W*$)")
_ONES = "", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"
_ROMAN = ["x" * (number // 10) + _ONES[number % 10] for number in range(1, 40)]
_LETTERS = [count * letter for count in (1, 2) for letter in ascii_lowercase]
_SUCCESSIVE = {*pairwise(_ROMAN), *pairwise(_LETTERS)}
_BEFORE_A_DASH = re.compile(r"[:;](?:\s+(?:and|or))?\s*$")
_BEFORE_A_NUMBER = re.compile(r"[:;.,](?:\s+(?:and|or))?\s*$")
_BETWEEN_ITEMS = re.compile(r"(?:[;,.]|\b(?:and|or|nor))\s*$")
# A mark after one of these refers to an item, and opens none.
_REFERRING = word_set(
    "paragraph paragraphs subparagraph section sections subsection clause clauses subclause item "
    "items point points article articles rule step steps figure table and or see"
)
_NO_MARK = re.compile(r"[A-Z]\.|[\d.]+\d\s+[^A-Z]|[-+–]\s+\d|o\s")
_LAST_WORD = re.compile(r"(\w+)\s*$")
_MAX_DEPTH = 9  # as in Word
_MAX_STEP = 3


class Mark(NamedTuple):
    start: int
    end: int
    sign: str  # empty for an item of HTML or Markdown
    indent: int | None  # None within a line

    @property
    def value(self) -> str:
        return match[0] if self.sign != "o" and (match := _VALUE.search(self.sign)) else ""

    @property
    def style(self) -> str:
        """The sign without its value: "()" for "(a)"."""
        return _VALUE.sub("", self.sign)

    @property
    def is_first(self) -> bool:
        return self.value.lower() in ("", "1", "a", "i")

    def follows(self, other: "Mark") -> bool:
        before, value = other.value.lower(), self.value.lower()
        if self.style != other.style or self.value.isupper() != other.value.isupper():
            return False
        if not before:
            return not value and (
                self.indent == other.indent or None in (self.indent, other.indent)
            )
        if before.isdigit():  # Markdown as plain text may number every item 1
            return value == str(int(before) + 1) or (
                value == before == "1" and self.indent == other.indent is not None
            )
        # An amended contract skips a letter or two.
        step = ord(value) - ord(before) if len(before) == len(value) == 1 else 0
        if self.indent == other.indent is not None and 0 < step <= _MAX_STEP and value != "i":
            return True
        return (before, value) in _SUCCESSIVE


class Item(NamedTuple):
    mark: Mark
    items: list["Item"]  # of a list within it


def starts_with_mark(text: str) -> bool:
    return _MARK.match(text) is not None


def flat(items: list[Item]) -> Iterator[Mark]:
    for mark, inner in items:
        yield mark
        yield from flat(inner)


class Outlines:
    """The lists of one text."""

    def __init__(self, text: str) -> None:
        self._text, self.marks = text, list[Mark]()
        for match in _MARK.finditer(text):
            if match["level"]:
                self.marks.append(Mark(match.end("level"), match.end(), "", len(match["level"])))
            elif match["sign"]:
                self.marks.append(
                    Mark(match.start("sign"), match.end(), match["sign"], len(match["indent"]))
                )
            elif self._may_be_inline(match):
                self.marks.append(Mark(*match.span(), match[0], None))

    def _before(self, offset: int) -> str:
        return self._text[max(offset - 30, 0) : offset]

    def _follows_colon(self, mark: Mark) -> bool:
        return self._before(mark.start).rstrip().endswith(":")

    def _may_be_inline(self, match: re.Match[str]) -> bool:
        """Within a line, only a bracket makes a mark by itself: others need a pause before them."""
        if match[0][0] == "(" or match[0] in BULLETS:
            return True
        if match[0].endswith(")"):  # not that of "(phase I)"
            before = self._before(match.start())
            return before.rfind("(") <= before.rfind(")")
        pause = _BEFORE_A_NUMBER if match[0][0].isalnum() else _BEFORE_A_DASH
        return pause.search(self._before(match.start())) is not None

    def _opens(self, mark: Mark) -> bool:
        if mark.indent is not None:
            return True
        word = _LAST_WORD.search(self._before(mark.start))
        return mark.is_first and not (word and word[1].lower() in _REFERRING)

    def _goes_on(self, mark: Mark, last: Mark) -> bool:
        is_parted = (
            mark.indent is not None
            or not mark.value
            or _BETWEEN_ITEMS.search(self._before(mark.start))
        )
        return bool(is_parted) and mark.follows(last) and mark.start > last.end + len(" and ")

    def _is_within(self, mark: Mark, last: Mark) -> bool:
        """Whether a mark opens a list in the item that `last` began."""
        if mark.indent is not None and last.indent is not None and mark.indent != last.indent:
            return mark.indent > last.indent
        is_new = mark.style != last.style or mark.value != last.value
        return mark.is_first and is_new and self._before(mark.start).rstrip()[-1:] not in ".;"

    def _read(self, at: int, depth: int) -> tuple[list[Item], int]:
        """The list whose first mark is number `at`, and the number of the mark after it."""
        items, after = [Item(self.marks[at], [])], at + 1
        at += 1
        while at < len(self.marks):
            mark, (last, inner) = self.marks[at], items[-1]
            may_nest = (
                depth < _MAX_DEPTH
                and not inner
                and self._opens(mark)
                and self._is_within(mark, last)
            )
            if self._goes_on(mark, last) and not (may_nest and self._follows_colon(mark)):
                items.append(Item(mark, []))
                after = at = at + 1
            elif may_nest and (found := self._read(at, depth + 1))[0]:
                inner += found[0]
                after = at = found[1]
            elif mark.indent is not None or (
                mark.is_first and mark.style == last.style and mark.value == items[0].mark.value
            ):
                break
            else:
                at += 1
        # A lone mark is more likely a reference, or a dash or a number that wrapping put there.
        first = items[0].mark
        is_led = first.indent is not None and self._follows_colon(first)
        return (items if len(items) > 1 or is_led or not first.sign else []), after

    def own_mark(self, offset: int) -> list[Mark]:
        """That of a sentence which starts here, unless it may be an initial, a number or a sign."""
        found = [mark for mark in self.marks[:1] if mark.start == offset]
        return [] if _NO_MARK.match(self._text, offset) else found

    def first_after(self, offset: int, limit: int) -> list[Item]:
        """The first list whose first mark lies after `offset`, and not after `limit`."""
        at = bisect_right(self.marks, offset, key=lambda mark: mark.start)
        own = self.marks[at - 1] if at and self.marks[at - 1].start == offset else None
        while at < len(self.marks) and (mark := self.marks[at]).start <= limit:
            # The items of a list do not continue each other.
            if own and mark.follows(own) and not (mark.is_first and mark.value):
                break
            if self._opens(mark) and (items := self._read(at, 1)[0]):
                return items
            at += 1
        return []
