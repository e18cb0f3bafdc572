"""The letters of a PDF's page as a reader sees them. PDFium gives their codes and their places."""

import ctypes
import math
import re
import unicodedata
from bisect import bisect_left
from collections.abc import Iterator
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from pypdfium2 import PdfTextPage, raw

from ncsdp.data.graph import Span
from ncsdp.documents.signs import PRIVATE_CODE, raised, symbol, symbol_font

SIZE_CHANGE = 1.15  # between the heights of two lines, or of two letters
_LEVEL, _SPACE = 0.3, 0.15  # of a letter's height
_HYPHEN = "\ufffe"  # PDFium's, at the end of a line; it leaves the line break out
_LINE = re.compile(rf"[^\r\n{_HYPHEN}]+(?:\r(?!\n)[^\r\n{_HYPHEN}]*)*{_HYPHEN}?")
_ENDS_IN_DIGITS = re.compile(r"(?<![^\W_])[^\W_][\S\r\n]{0,50}\d(?!\d)")
_LAST_DIGIT = re.compile(r"\d(?!\d)")
_ACCENTS = dict(
    zip(
        "`´ˆ^˜~¯ˉ˘˙¨˚˝ˇ¸˛",
        "\u0300\u0301\u0302\u0302\u0303\u0303\u0304\u0304\u0306\u0307\u0308\u030a\u030b\u030c"
        "\u0327\u0328",
        strict=True,
    )
)
_ACCENT = re.compile(f"[{re.escape(''.join(_ACCENTS))}]")
_ACCENT_REACH = 3  # characters; PDFium may put a line break between an accent and its letter
_PLAIN = str.maketrans(
    {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st", _HYPHEN: "-"}
    | dict.fromkeys("\r\f", " ")
)


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def turned(self, quarters: int) -> "Box":
        """Anticlockwise."""
        left, bottom, right, top = self
        for _ in range(quarters):
            left, bottom, right, top = -top, left, -bottom, right
        return Box(left, bottom, right, top)

    def meets(self, other: "Box") -> bool:
        is_level = self.bottom <= other.top and other.bottom <= self.top
        return is_level and self.left <= other.right and other.left <= self.right

    def is_level_with(self, other: "Box") -> bool:
        """As the letters of one line are, its exponents too."""
        shared = min(self.top, other.top) - max(self.bottom, other.bottom)
        return shared >= _LEVEL * min(self.height, other.height)


def _whole_text(text_page: PdfTextPage) -> str:
    """pypdfium2 passes control characters at either end by recursion, which a thousand exceed."""

    def is_text(index: int) -> bool:
        return bool(raw.FPDFText_GetTextIndexFromCharIndex(text_page, index) >= 0)

    indexes = range(text_page.count_chars())
    if (first := next(filter(is_text, indexes), None)) is None:
        return ""
    count = next(filter(is_text, reversed(indexes))) + 1 - first
    return str(text_page.get_text_range(first, count, errors="replace"))


class Letters:
    """`frame` is the visible part of the page. Places count in `text`."""

    def __init__(self, text_page: PdfTextPage, frame: Box) -> None:
        self._page, self._frame = text_page, frame
        self.text = _whole_text(text_page)
        # PDFium counts in UTF-16.
        self._wide = [match.start() for match in re.finditer("[^\0-\uffff]", self.text)]
        self._seen = list(self.text)

    def _index(self, at: int) -> int:
        at += bisect_left(self._wide, at)
        return max(int(raw.FPDFText_GetCharIndexFromTextIndex(self._page, at)), 0)

    def quarters(self, at: int) -> int:
        """By how many this letter is turned clockwise."""
        angle = raw.FPDFText_GetCharAngle(self._page, self._index(at))
        return round(max(float(angle), 0) / (math.pi / 2)) % 4

    def box(self, at: int, quarters: int = 0) -> Box:
        """Of the font in which this letter is set, so alike for "a" and "T"."""
        return Box(*self._page.get_charbox(self._index(at), loose=True)).turned(quarters)

    def _is_raised(self, at: int, beside: int) -> bool:
        box, usual = (self.box(one, self.quarters(beside)) for one in (at, beside))
        is_higher = box.bottom > usual.bottom + 0.2 * usual.height
        return is_higher and SIZE_CHANGE * box.height < usual.height

    def _raise_exponents(self, start: int, end: int) -> None:
        for word in _ENDS_IN_DIGITS.finditer(self.text, start, end):
            is_raised = partial(self._is_raised, beside=word.start())
            for digit in _LAST_DIGIT.finditer(self.text, *word.span()):
                if is_raised(digit.start()):
                    places = (at for at in range(digit.start(), word.start(), -1) if self._seen[at])
                    high = list(takewhile(is_raised, places))[::-1]
                    written = "".join(self._seen[at] for at in high)
                    # Its place is certain, so it counts after any sign, as a footnote's mark does.
                    if len(written) == len(high):
                        for at, sign in zip(high, raised(written, ")"), strict=True):
                            self._seen[at] = sign

    def _name_symbols(self) -> None:
        name = ctypes.create_string_buffer(200)
        for sign in PRIVATE_CODE.finditer(self.text):
            name.value = b""
            raw.FPDFText_GetFontInfo(self._page, self._index(sign.start()), name, len(name), None)
            if font := symbol_font(name.value.decode("latin-1")):
                self._seen[sign.start()] = symbol(font, sign[0])

    def _letter_under(self, at: int) -> int | None:
        quarters = self.quarters(at)
        accent = Box(*self._page.get_charbox(self._index(at))).turned(quarters)
        near = range(max(at - _ACCENT_REACH, 0), min(at + _ACCENT_REACH + 1, len(self.text)))
        for other in sorted(near, key=lambda other: abs(other - at)):
            if self.text[other].isalpha() and self.text[other] not in _ACCENTS:
                box, middle = self.box(other, quarters), (accent.left + accent.right) / 2
                is_level = box.bottom - box.height / 3 < accent.bottom < box.top + box.height / 3
                if box.left < middle < box.right and is_level:
                    return other
        return None

    def _join_accents(self) -> None:
        """TeX draws an accent as a sign of its own."""
        for accent in _ACCENT.finditer(self.text):
            if (letter := self._letter_under(at := accent.start())) is not None:
                base = self._seen[letter].replace("ı", "i").replace("ȷ", "j")
                self._seen[letter] = unicodedata.normalize("NFC", base + _ACCENTS[accent[0]])
                for other in range(min(at, letter), max(at, letter) + 1):
                    if other == at or self.text[other].isspace():
                        self._seen[other] = ""

    def _crop(self, start: int, end: int) -> None:
        if not all(self.box(at).meets(self._frame) for at in (start, end - 1)):
            for at in range(start, end):
                if not self.text[at].isspace() and not self.box(at).meets(self._frame):
                    self._seen[at] = ""

    def _parted(self, start: int, end: int) -> Iterator[Span]:
        """PDFium may take a column of single digits for one line."""
        if self.text[start : start + 2].isdecimal():
            last = self.box(start, quarters := self.quarters(start))
            for at in range(start + 1, end):
                if not self.text[at].isspace():
                    if not (box := self.box(at, quarters)).is_level_with(last):
                        yield start, (start := at)
                    last = box
        yield start, end

    def _goes_on(self, end: int, start: int) -> bool:
        """PDFium may end a line before an exponent or an index, and after it."""
        last, box = (self.box(at, self.quarters(end - 1)) for at in (end - 1, start))
        gap = (box.left - last.right) / (max(box.height, last.height) or 1)
        is_next = end < start and abs(gap) < 1 and box.left > last.left and box.is_level_with(last)
        if is_next:
            self._seen[end:start] = [""] * (start - end)
            is_new_word = self.text[start].isalnum() and box.height >= last.height
            self._seen[end] = " " * (gap > _SPACE or is_new_word)
        return is_next

    def lines(self) -> list[Span]:
        """Call it once, before `seen`."""
        self._name_symbols()
        self._join_accents()
        lines: list[Span] = []
        for line in _LINE.finditer(self.text):
            for start, end in self._parted(*line.span()):
                self._crop(start, end)
                if lines and self._goes_on(lines[-1][1], start):
                    start = lines.pop()[0]
                lines.append((start, end))
        for start, end in lines:
            self._raise_exponents(start, end)
        return lines

    def seen(self, start: int, end: int) -> str:
        return "".join(self._seen[start:end]).translate(_PLAIN)
