"""One page of a PDF as lines and paragraphs. PDFium gives its letters, and where each stands."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from pypdfium2 import PdfTextPage, raw

from ncsdp.data.words import RAISED_DIGITS

_PARAGRAPH_STEP = 1.25  # times the page's usual step from line to line
_WIDE_STEP = 2.5  # times a line's height
_SIZE_CHANGE = 1.15  # between the heights of two lines, or of two letters
_FULL_LINE = 0.7  # of the longest line's length
_HYPHEN = "\ufffe"  # PDFium's, at the end of a line; it leaves the line break out
_LINE = re.compile(rf"[^\r\n{_HYPHEN}]+(?:\r(?!\n)[^\r\n{_HYPHEN}]*)*{_HYPHEN}?")
_ENDS_IN_DIGITS = re.compile(r"(?<![^\W_])[^\W_]\S{0,50}\d")
_BULLET = re.compile("^[\ue000-\uf8ff](?= )")  # Word draws its bullets with a font of symbols
_PLAIN = str.maketrans(
    {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st", _HYPHEN: "-"}
    | dict.fromkeys("\r\f", " ")
)


class _Line(NamedTuple):
    text: str
    top: float  # of its first letter's font, from the foot of the page
    height: float


class _Letters:
    def __init__(self, text_page: PdfTextPage) -> None:
        self._page, self.text = text_page, text_page.get_text_range(errors="replace")
        # PDFium counts in UTF-16.
        self._wide = [match.start() for match in re.finditer("[^\0-\uffff]", self.text)]

    def _index(self, at: int) -> int:
        at += bisect_left(self._wide, at)
        return max(int(raw.FPDFText_GetCharIndexFromTextIndex(self._page, at)), 0)

    def top_and_height(self, at: int) -> tuple[float, float]:
        """Of the font in which this letter is set, so alike for "a" and "T"."""
        _, bottom, _, top = self._page.get_charbox(self._index(at), loose=True)
        return top, top - bottom

    def is_raised(self, at: int, beside: int) -> bool:
        top, height = self.top_and_height(at)
        usual_top, usual_height = self.top_and_height(beside)
        is_higher = top - height > usual_top - usual_height * 0.8
        is_upright = not raw.FPDFText_GetCharAngle(self._page, self._index(at))
        return is_higher and _SIZE_CHANGE * height < usual_height and is_upright

    def seen(self, start: int, end: int) -> str:
        """With raised digits as such: 10³ is not 103."""
        letters = list(self.text[start:end])
        for word in _ENDS_IN_DIGITS.finditer(self.text, start, end):
            at = word.end() - 1
            while self.text[at].isdecimal() and self.is_raised(at, word.start()):
                letters[at - start] = self.text[at].translate(RAISED_DIGITS)
                at -= 1
        return _BULLET.sub("•", "".join(letters)).translate(_PLAIN)

    def lines(self) -> Iterator[_Line]:
        for line in _LINE.finditer(self.text):
            if first := re.search(r"[^\W_]", line[0]) or re.search(r"\S", line[0]):
                place = self.top_and_height(line.start() + first.start())
                yield _Line(self.seen(*line.span()), *place)


def page_text(text_page: PdfTextPage) -> str:
    """With an empty line between paragraphs, or a heading would run on into the text."""
    lines = list(_Letters(text_page).lines())
    steps = [above.top - below.top for above, below in pairwise(lines)]
    usual = median_low([step for step in steps if step > 0] or [0])
    full = _FULL_LINE * max((len(line.text) for line in lines), default=0)
    parts = [line.text + "\n" for line in lines[:1]]
    for step, (above, below) in zip(steps, pairwise(lines), strict=True):
        small, large = sorted([above.height, below.height])
        # Under a full line, these are only a word in another font, and double spacing.
        stands_out = large > _SIZE_CHANGE * small or step > _WIDE_STEP * large
        is_apart = step > _PARAGRAPH_STEP * usual or (stands_out and len(above.text) < full)
        parts.append("\n" * is_apart + below.text + "\n")
    return "".join(parts)
