"""Finds the numbers that count a page's lines in its margin, as in court papers and manuscripts."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ncsdp.data.graph import Span
from ncsdp.documents.pdf.letters import Box, Letters

_FIRST = re.compile(r"\s*(\d{1,5})(?:\s+|$)")
_LAST = re.compile(r"\s+(\d{1,5})\s*$")
_STEPS, _LEAST, _LEAST_IN_A_ROW = (1, 2, 5, 10), 3, 5
_YEARS, _A_PAGE_FULL = range(1900, 2100), 20
_LEAST_GAP = 0.5  # times the height of the text; a space is about half of that
_NEARLY_ALL = 0.8


class _Number(NamedTuple):
    line: int
    value: int
    rest: Span  # of its line
    reach: float  # of its side that faces the text, from that side of the page


def _reach(letters: Letters, at: int, quarters: int, *, is_left: bool) -> tuple[float, float]:
    """Of both sides of a letter, the outer one first."""
    box = letters.box(at, quarters)
    return (box.left, box.right) if is_left else (-box.right, -box.left)


def _numbers(
    letters: Letters, lines: list[Span], quarters: int, *, is_left: bool
) -> Iterator[_Number]:
    """Those that stand apart on one side. Each may be drawn before its line, or after it."""
    middle = None
    for line, (start, end) in enumerate(lines):
        tail = max(start, end - 20)
        for found in _FIRST.match(letters.text, start, end), _LAST.search(letters.text, tail, end):
            if found:
                middle = _middle(letters, lines, quarters) if middle is None else middle
                rest = (found.end(), end) if found.start() == start else (start, found.start())
                at = found.end(1) - 1 if is_left else found.start(1)
                reach = _reach(letters, at, quarters, is_left=is_left)[1]
                if reach < (middle if is_left else -middle):
                    yield _Number(line, int(found[1]), rest, reach)


def _middle(letters: Letters, lines: list[Span], quarters: int) -> float:
    start, end = max(lines, key=lambda line: line[1] - line[0])
    return letters.box((start + end) // 2, quarters).left


def _longest_series(numbers: list[_Number]) -> list[_Number]:
    best: list[_Number] = []
    for step in _STEPS:
        series: dict[int, list[_Number]] = {}  # by the value that would come next
        for number in numbers:
            chain = series[number.value + step] = series.pop(number.value, [])
            chain.append(number)
            best = chain if len(chain) > len(best) else best
    return best


def _count_lines(
    letters: Letters, lines: list[Span], numbers: list[_Number], quarters: int
) -> bool:
    """Unlike the years, amounts and numbered clauses in a table's first column."""

    def box(line: int) -> Box:
        return letters.box(lines[line][0], quarters)

    first, last, step = numbers[0], numbers[-1], numbers[1].value - numbers[0].value
    if first.value in _YEARS and len(numbers) < _A_PAGE_FULL:
        return False
    if step == 1:
        bare = sum(
            not any(box(line).is_level_with(box(number.line)) for number in pair)
            for pair in pairwise(numbers)
            for line in range(pair[0].line + 1, pair[1].line)
        )
        # On a full page, a heading or an equation may go uncounted.
        return len(numbers) >= _LEAST_IN_A_ROW and bare <= 3 * (len(numbers) // _A_PAGE_FULL)
    top, bottom = box(first.line), box(last.line)
    return top.top - bottom.top > _NEARLY_ALL * (last.value - first.value) * top.height


def _runs_on(letters: Letters, lines: list[Span]) -> bool:
    """Unlike the items of a list and the rows of a table."""
    texts = [text for line in lines if (text := letters.text[slice(*line)].strip())]
    goes_on = (a[-1] not in ".;:" and b[0].islower() and " " in a for a, b in pairwise(texts))
    return any(goes_on) and any("." in text or "," in text for text in texts)


def _without_side(
    letters: Letters, lines: list[Span], quarters: int, *, is_left: bool
) -> list[Span]:
    numbers = _longest_series(list(_numbers(letters, lines, quarters, is_left=is_left)))
    if len(numbers) < _LEAST or not _count_lines(letters, lines, numbers, quarters):
        return lines
    rests = {number.line: number.rest for number in numbers}
    bare = [rests.get(at, line) for at, line in enumerate(lines)]
    filled = [(start, end) for start, end in bare if start < end]
    gap = _LEAST_GAP * letters.box(lines[numbers[0].line][0], quarters).height
    margin = max(number.reach for number in numbers) + gap
    ends = (start if is_left else end - 1 for start, end in filled)
    clear = sum(_reach(letters, at, quarters, is_left=is_left)[0] > margin for at in ends)
    is_column = all(start >= end for start, end in rests.values())
    is_margin = clear >= _NEARLY_ALL * len(filled) > 0
    return filled if is_margin and (is_column or _runs_on(letters, filled)) else lines


def without_line_numbers(letters: Letters, lines: list[Span], quarters: int) -> list[Span]:
    """`quarters` turn the page so that its text is upright."""
    lines = _without_side(letters, lines, quarters, is_left=True)
    return _without_side(letters, lines, quarters, is_left=False)
