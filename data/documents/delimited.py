"""The header and the rows of CSV and its kin."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from ncsdp.data.errors import InputError
from ncsdp.data.files import MAX_LINE_CHARACTERS, Line

Cells = tuple[int, list[str]]  # after the number of the line on which they start
_DELIMITERS = ",\t;|"
_MAX_TITLE_ROWS, _SAMPLE_ROWS = 6, 60
_MAX_NAME_WORDS, _MAX_NAME = 4, 200
_DIGITS = re.compile(r"\d+")
# Prose has a space after a comma, unless that is within a number or before a closing quote.
_TIGHT_DELIMITER = re.compile(r"""[,;](?!\s|\d{3}\b|["”’']\s)""")
_KEYED_ROW = re.compile(rf'"?[\w-]*\d"?{_TIGHT_DELIMITER.pattern}(?!\d+ )')


class Header(NamedTuple):
    delimiter: str
    line: int
    names: list[str]
    # Whether the content leaves no doubt that this is a table, even without a column of prose.
    is_certain: bool
    is_padded: bool  # a space follows each delimiter, and is no part of a cell


class _Feed(Iterator[str]):
    """Gives lines to the csv module, and can take back all but the first of a row's."""

    def __init__(self, lines: Iterable[Line]) -> None:
        self._lines, self._returned = iter(lines), deque[Line]()
        self.taken: list[Line] = []

    def __next__(self) -> str:
        self.taken.append(self._returned.popleft() if self._returned else next(self._lines))
        return self.taken[-1][1]

    def take_back(self) -> None:
        self._returned.extendleft(reversed(self.taken[1:]))


def read_rows(
    lines: Iterable[Line], delimiter: str, source: str, header: Header | None = None
) -> Iterator[Cells]:
    """The rows that are not empty. Without a `header`, they may have any width."""
    width = header and len(header.names)
    is_padded = header.is_padded if header else True
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_CHARACTERS))
    feed = _Feed(lines)
    rows = csv.reader(feed, delimiter=delimiter, strict=True, skipinitialspace=is_padded)
    while True:
        feed.taken, fault = [], ""
        try:
            cells = next(rows)
        except StopIteration:
            return
        except csv.Error as error:
            cells, fault = [], str(error)
        number, first = feed.taken[0]
        if fault or (delimiter == "\t" and len(feed.taken) > 1 and width not in (None, len(cells))):
            # Many programs quote nothing, above all between tabs. A quote is then just text.
            plain = first.rstrip("\r\n").split(delimiter)
            is_unquoted = delimiter == "\t" or (len(feed.taken) == 1 and "end of" not in fault)
            if is_unquoted and width in (None, len(plain)):
                cells = plain
                feed.take_back()
            elif fault:
                problem = (
                    f"a cell has over {MAX_LINE_CHARACTERS:,} characters, or lacks its last quote"
                    if "limit" in fault
                    else "a quoted cell does not end at a closing quote"
                )
                fix = 'close it, and write a quote within a cell as ""'
                raise InputError(f"{problem}; {fix}", source, number)
        if any(map(str.strip, cells)):
            yield number, cells


def _sample(head: list[Line], delimiter: str) -> list[Cells]:
    rows: list[Cells] = []
    # The head may end within a cell, and a real fault is reported when it is read.
    with suppress(InputError):
        rows.extend(islice(read_rows(head, delimiter, ""), _SAMPLE_ROWS))
    return rows


def _filled(cells: list[str]) -> int:
    """The width without empty cells at the end."""
    return max(at for at, cell in enumerate(cells, 1) if cell.strip())


def _are_names(names: list[str], below: list[list[str]]) -> bool:
    """A row of data has numbers or sentences, or cells like those below it."""
    for at, name in enumerate(names):
        shapes = {_DIGITS.sub("0", cells[at].strip()) for cells in below[:5] if at < len(cells)}
        is_like_data = _DIGITS.search(name) and _DIGITS.sub("0", name) in shapes
        is_sentence = " " in name and name.endswith((".", "!")) and len(name.split()) > 2
        if is_like_data or is_sentence or len(name) > _MAX_NAME:
            return False
    return any(char.isalpha() for name in names for char in name)


def find_header(head: list[Line], wanted: set[str], *, is_expected: bool) -> Header | None:
    """The header among the first rows, if the lines below it make a table.

    `wanted` are names, in lower case, that mark a header. A table `is_expected` if the user, or
    the file's ending, has said so; otherwise prose with commas must not pass for one.
    """
    texts, found = dict(reversed(head)), []
    for delimiter in _DELIMITERS:
        if delimiter != "," and not any(delimiter in line for _, line in head[:50]):
            continue
        rows = _sample(head, delimiter)
        for at, (number, cells) in enumerate(rows[: _MAX_TITLE_ROWS + 1]):
            names, below = [cell.strip() for cell in cells], [row for _, row in rows[at + 1 :]]
            marks = len(wanted & {name.lower() for name in names})
            width = sum(map(bool, names))
            fitting = sum(
                len(row) >= _filled(cells) and _filled(row) <= len(cells) for row in below
            )
            share = fitting / len(below) if below else float(is_expected or marks > 1)
            # Prose has a space after each comma, and spaces within most of its phrases.
            is_padded = texts[number].count(f"{delimiter} ") >= len(names) - 1 > 0
            has_stop = texts[number].rstrip().endswith(tuple(".?!,:"))
            is_sentence = has_stop and f"{delimiter} " in texts[number] and delimiter != "\t"
            is_tight = width > 1 and not is_padded and not (is_sentence and not marks)
            is_terse = all(len(name.split()) <= _MAX_NAME_WORDS for name in names)
            if not _are_names(names, below):
                if width > 1 and is_tight and share >= 0.9:
                    break  # the data has begun
                continue
            is_marked = marks and (is_expected or ((is_tight or marks > 1) and is_terse))
            is_certain = bool(is_marked or (is_expected and is_tight))
            is_possible = is_terse and (is_tight or (is_expected and not at and not has_stop))
            least_share = 0 if marks and is_expected else 0.5 if is_certain else 0.9
            if share < least_share or not (is_certain or is_possible):
                continue
            rank = marks, width > 1, share, width, -number
            found.append((rank, Header(delimiter, number, names, is_certain, is_padded)))
    return max(found)[1] if found else None


def lacks_header(head: list[Line], *, is_expected: bool) -> bool:
    """Whether the lines start with ids, or, if a table `is_expected`, are delimited at all."""
    lines = [line[:1000] for _, line in head[:_SAMPLE_ROWS] if line.strip()]
    matches = _TIGHT_DELIMITER.search if is_expected else _KEYED_ROW.match
    count = sum(matches(line) is not None for line in lines)
    return count > (not is_expected) and count >= 0.8 * len(lines)
