"""The rows of CSV and its kin."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import repeat
from typing import NamedTuple

from ncsdp.data.errors import InputError
from ncsdp.data.files import MAX_LINE_CHARACTERS, Line
from ncsdp.moved import forward

Cells = tuple[int, list[str]]  # after the number of the line on which they start
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_CONTROLS = {"n": "\n", "r": "\r", "t": "\t"}
# Signs of backslash escapes that cause no fault: a quote after a word and before more of the cell,
# and line breaks as databases write them, after a sentence or a paragraph.
_TELLTALE = re.compile(r'(?<!\\) \\"\w|[\w)"][.?!,]+(?:\\r)?\\n(?![a-z])|(?<!\\)\\n\\n')
# Backslashes that stand for themselves: in paths, and before what no program escapes.
_LITERAL = re.compile(
    r"(?:\b[A-Za-z]:|(?<![\w.])\.\.?|(?<![\w\\])\\\\[\w.-]+|%\w+%)\\(?!n[A-Z])\w"
    r"|(?<!\\)\\(?:[ac-eg-mopqsw-zA-MO-Y]|[nrt]\w*\.[a-z]{2,4}\b)"
)

__getattr__ = forward(__name__)


class Header(NamedTuple):
    delimiter: str
    line: int
    names: list[str]
    # Whether the content leaves no doubt that this is a table, even without a column of prose.
    is_certain: bool
    is_padded: bool  # a space follows each delimiter, and is no part of a cell


class _Feed(Iterator[str]):
    """Gives lines to the csv module, and can take back a row's."""

    def __init__(self, lines: Iterable[Line]) -> None:
        self._lines, self._returned = iter(lines), deque[Line]()
        self.taken: list[Line] = []

    def __next__(self) -> str:
        self.taken.append(self._returned.popleft() if self._returned else next(self._lines))
        return self.taken[-1][1]

    def take_back(self, kept: int) -> None:
        self._returned.extendleft(reversed(self.taken[kept:]))
        del self.taken[kept:]


class _Attempt(NamedTuple):
    cells: list[str]
    fault: str


def _for_csv_module(line: str, delimiter: str) -> str:
    r"""That module knows no \n, and would drop the backslash of what is no escape."""

    def escaped(match: re.Match[str]) -> str:
        if match[1] in f"\"'\\\r\n{delimiter}":
            return match[0]
        return "\\" + _CONTROLS.get(match[1], match[0])

    return _ESCAPE.sub(escaped, line)


class _Rows:
    """Reads a row by RFC 4180. Failing that, with backslash escapes, or without quotes."""

    def __init__(self, lines: Iterable[Line], delimiter: str, header: Header | None) -> None:
        self._feed, self._delimiter = _Feed(lines), delimiter
        self._width, self._has_escapes = header and len(header.names), False
        is_padded = header.is_padded if header else True
        self._standard = csv.reader(
            self._feed, delimiter=delimiter, strict=True, skipinitialspace=is_padded
        )
        prepared = map(_for_csv_module, self._feed, repeat(delimiter))
        self._escaped = csv.reader(prepared, self._standard.dialect, escapechar="\\")

    def _attempt(self, reader: Iterator[list[str]]) -> _Attempt:
        self._feed.take_back(0)
        try:
            return _Attempt(next(reader), "")
        except csv.Error as error:
            return _Attempt([], str(error))

    def _fits(self, attempt: _Attempt) -> bool:
        return not attempt.fault and self._width in (None, len(attempt.cells))

    def _with_escapes(self, standard: _Attempt) -> _Attempt:
        lines = [line for _, line in self._feed.taken]
        if not any("\\" in line for line in lines):
            return standard
        is_likely = self._has_escapes or (len(lines) == 1 and _TELLTALE.search(lines[0]))
        is_likely = is_likely and not any(map(_LITERAL.search, lines))
        doubles_quotes = any('"' in cell for cell in standard.cells) and '""' in lines[0]
        if self._fits(standard) and (doubles_quotes or not is_likely):
            return standard
        if self._fits(escaped := self._attempt(self._escaped)):
            # In CSV, one cell with a \n in it says nothing about the others.
            self._has_escapes |= self._delimiter == "\t" or not self._fits(standard)
            return escaped
        return self._attempt(self._standard)

    def _is_unquoted(self, attempt: _Attempt) -> bool:
        """Many programs quote nothing, above all between tabs. A quote is then just text."""
        widths = [line.count(self._delimiter) + 1 for _, line in self._feed.taken]
        if self._width not in (None, widths[0]):
            return False
        if self._delimiter != "\t":
            return len(widths) == 1 and attempt.fault != "" and "end of" not in attempt.fault
        # Two stray quotes may enclose whole rows.
        encloses_rows = widths[0] > 1 and len(set(widths)) == 1
        is_long = len(widths) > 1
        return attempt.fault != "" or (is_long and (encloses_rows or not self._fits(attempt)))

    def read(self, source: str) -> Cells:
        """The next row. Raises StopIteration at the end."""
        self._feed.taken = []
        attempt = self._with_escapes(self._attempt(self._standard))
        number, first = self._feed.taken[0]
        if (attempt.fault or len(self._feed.taken) > 1) and self._is_unquoted(attempt):
            self._feed.take_back(1)
            return number, first.rstrip("\r\n").split(self._delimiter)
        if attempt.fault:
            problem = (
                f"a cell has over {MAX_LINE_CHARACTERS:,} characters, or lacks its last quote"
                if "limit" in attempt.fault
                else "a quoted cell does not end at a closing quote"
            )
            fix = 'close it, and write a quote within a cell as ""'
            raise InputError(f"{problem}; {fix}", source, number)
        return number, attempt.cells


def read_rows(
    lines: Iterable[Line], delimiter: str, source: str, header: Header | None = None
) -> Iterator[Cells]:
    """The rows that are not empty. Without a `header`, they may have any width."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_CHARACTERS))
    rows = _Rows(lines, delimiter, header)
    for number, cells in iter(lambda: rows.read(source), None):
        if any(map(str.strip, cells)):
            yield number, cells
