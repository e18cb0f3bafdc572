"""Cuts the lines of a tab-separated file into sentences."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ncsdp.data.errors import InputError
from ncsdp.data.files import MAX_LINE_CHARACTERS, Line
from ncsdp.data.graph import Graph

# What `cat` leaves on the last row of a file that has no final newline.
_JOINED = re.compile(r"(?<=[^\t])(#SDP 2015|#\d+|# (?:sent_id|newdoc|text|global)\b[^\t]*)$")
_MAX_IDLE_LINES = 100_000


@dataclass
class Block:
    """The comments and rows of one sentence."""

    source: str
    comments: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)

    def error(self, row: int, problem: str) -> InputError:
        return InputError(problem, self.source, self.numbers[row])

    def check_width(self, row: int, expected: int, reason: str) -> None:
        cells = self.rows[row]
        if len(cells) != expected:
            has_spaces = len(" ".join(cells).split()) >= expected > len(cells)
            advice = "separate columns by tabs, not spaces" if has_spaces else "repair the row"
            raise self.error(row, f"{len(cells)} columns, but {reason} {expected}; {advice}")
        if "" in cells:
            raise self.error(row, f"column {cells.index('') + 1} is empty; write _ for no value")

    def check_id(self, row: int, expected: int, advice: str = "number the tokens from 1") -> None:
        if (found := self.rows[row][0]) != str(expected):
            raise self.error(row, f"token id {found[:20]!r} where {expected} is due; {advice}")

    def graph(self) -> Graph:
        return Graph([], comments=self.comments, source=self.source, line=self.numbers[0])


def optional(cell: str) -> str | None:
    return None if cell == "_" else cell


def _starts_anew(block: Block, cells: list[str]) -> bool:
    """Whether a row begins a sentence although no empty line came before it."""
    if cells[0] != "1" and not cells[0].startswith("1-"):
        return False
    last = block.rows[-1]
    repeats = len(cells) == 10 and last[:2] == cells[:2] and last[6:8] != cells[6:8]
    return not (repeats or last[0].startswith(("0.", "1-")))


def _unjoined(line: str) -> list[str]:
    """`cat` can also leave one file's last CoNLL row and the next one's first on one line."""
    cells = line.split("\t")
    if len(cells) == 19 and cells[9] == "_1" and cells[4] not in ("+", "-"):
        return ["\t".join([*cells[:9], "_"]), "\t".join(["1", *cells[10:]])]
    return [line]


class IdleLines:
    """Refuses a file that never gets to a sentence. A small gzip can hold gigabytes of such."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._last = self._count = self._size = 0

    def add(self, number: int, line: str) -> None:
        """Note a comment or a blank line."""
        if number != self._last + 1:
            self._count = self._size = 0
        self._last, self._count, self._size = number, self._count + 1, self._size + len(line)
        if self._count > _MAX_IDLE_LINES or self._size > MAX_LINE_CHARACTERS:
            problem = (
                f"over {_MAX_IDLE_LINES:,} lines, or {MAX_LINE_CHARACTERS:,} characters, of "
                "comments and blanks in a row; remove them"
            )
            raise InputError(problem, self._source, number)


def read_blocks(lines: Iterable[Line], source: str) -> Iterator[Block]:
    block, pending, idle = Block(source), list[str](), IdleLines(source)
    for number, whole in lines:
        # Nearly every line is a plain row, and not a sentence's first.
        is_plain = whole[:1].isdigit() and " " not in whole and "\t_1\t" not in whole
        if is_plain and not pending and not whole.startswith(("1\t", "1-")) and whole != "1":
            block.rows.append(whole.split("\t"))
            block.numbers.append(number)
            continue
        for line in _unjoined(whole) if "\t_1\t" in whole else [whole]:
            line = line.lstrip(" \t")
            if not line or line[0] == "#":
                idle.add(number, line)
                if line:
                    pending.append(line)
                elif block.rows:
                    yield block
                    block = Block(source)
                continue
            cells = line.split("\t")
            if " " in line:
                cells = [cell.strip(" ") for cell in cells]
            if block.rows and _starts_anew(block, cells):
                if joined := _JOINED.search(block.rows[-1][-1]):
                    block.rows[-1][-1] = block.rows[-1][-1][: joined.start()]
                    pending.insert(0, joined[0])
                yield block
                block = Block(source)
            block.comments += pending
            pending = []
            block.rows.append(cells)
            block.numbers.append(number)
    if block.rows:
        yield block


def format_rows(graph: Graph, comments: list[str], rows: list[list[str]]) -> str:
    """A sentence's text, with the empty line that ends it."""
    if not graph.tokens:
        return ""
    lines = [*comments, *map("\t".join, rows)]
    text = "\n".join(lines)
    tabs = sum(map(len, rows)) - len(rows) + sum(comment.count("\t") for comment in comments)
    if text.count("\t") != tabs or text.count("\n") != len(lines) - 1 or "\r" in text:
        raise graph.error("holds a tab or a line break, which columns cannot; write jsonl instead")
    return text + "\n\n"
