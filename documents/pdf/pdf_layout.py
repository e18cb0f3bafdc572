"""One page of a PDF as lines and paragraphs."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from pypdfium2 import PdfPage, PdfTextPage

from ncsdp.documents.pdf.letters import SIZE_CHANGE, Box, Letters
from ncsdp.documents.pdf.line_numbers import without_line_numbers
from ncsdp.documents.pdf.margins import Zone, Zones

_PARAGRAPH_STEP = 1.25  # times the page's usual step from line to line
_WIDE_STEP = 2.5  # times a line's height
_FULL_LINE = 0.7  # of the longest line's length
_MARGIN = 58  # points from the edge; a word processor's text starts at 72, and its header at 36
_NEAR_EDGE = 0.2  # of the page's height; books and LaTeX have wide margins
_SAMPLE = 15  # letters that show which way the text runs
_TIGHT_MARK = re.compile(r"^\d{1,3}[.)](?=[^\W\d]{2})")  # a wide number fills its indent
_BULLET = re.compile("^[\ue000-\uf8ff⬧⮚❖](?= )")  # Word draws its bullets with a font of symbols


class _Line(NamedTuple):
    text: str
    box: Box  # of its first letter


def _lines(letters: Letters, quarters: int) -> Iterator[_Line]:
    spans = [span for span in letters.lines() if letters.seen(*span).strip()]
    for start, end in without_line_numbers(letters, spans, quarters):
        written = letters.text[start:end]
        if first := re.search(r"[^\W_]", written) or re.search(r"\S", written):
            text = _BULLET.sub("•", _TIGHT_MARK.sub(r"\g<0> ", letters.seen(start, end)))
            yield _Line(text, letters.box(start + first.start(), quarters))


def _with_paragraphs(lines: list[_Line]) -> str:
    """With an empty line between paragraphs, or a heading would run on into the text."""
    steps = [above.box.top - below.box.top for above, below in pairwise(lines)]
    usual = median_low([step for step in steps if step > 0] or [0])
    full = _FULL_LINE * max((len(line.text) for line in lines), default=0)
    parts = [line.text + "\n" for line in lines[:1]]
    for step, (above, below) in zip(steps, pairwise(lines), strict=True):
        small, large = sorted([above.box.height, below.box.height])
        # Under a full line, these are only a word in another font, and double spacing.
        stands_out = large > SIZE_CHANGE * small or step > _WIDE_STEP * large
        is_apart = step > _PARAGRAPH_STEP * usual or (stands_out and len(above.text) < full)
        parts.append("\n" * is_apart + below.text + "\n")
    return "".join(parts)


def _zones(lines: list[_Line], frame: Box) -> Zones:
    zones = Zones()
    for text, box in lines:
        depth = min(frame.top - box.bottom, box.top - frame.bottom)
        if depth < _NEAR_EDGE * frame.height:
            zones[" ".join(text.split())] = Zone.MARGIN if depth < _MARGIN else Zone.NEAR_EDGE
    return zones


def _direction(letters: Letters) -> int:
    """The quarter turns, clockwise, of most of the text."""
    places = range(0, len(letters.text), len(letters.text) // _SAMPLE + 1)
    votes = Counter(letters.quarters(at) for at in places if not letters.text[at].isspace())
    return max(votes, key=votes.__getitem__, default=0)


def page_layout(page: PdfPage) -> tuple[str, Zones]:
    """Its text, and the lines of it that are near its head or its foot."""
    frame = Box(*page.get_bbox())
    with closing(page.get_textpage()) as text_page:
        quarters = _direction(letters := Letters(text_page, frame))
        if not (is_askew := page.get_rotation() != (rotation := -quarters % 4 * 90)):
            lines = list(_lines(letters, quarters))
    if is_askew:  # PDFium orders the text, and breaks its lines, as the page is shown
        page.set_rotation(rotation)
        with closing(page.get_textpage()) as text_page:
            lines = list(_lines(Letters(text_page, frame), quarters))
    return _with_paragraphs(lines), _zones(lines, frame.turned(quarters))


def page_text(text_page: PdfTextPage) -> str:
    return page_layout(text_page.page)[0]
