"""Measures a workbook's sheets before they are read.

calamine holds a sheet as a full rectangle, and ends the process if that does not fit in memory. A
small file can span a large one. Only cells with content count: formatting can reach any corner.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import IO

from ncsdp.data.errors import InputError
from ncsdp.documents.containers import unpacked_parts

MAX_UNPACKED_BYTES, MAX_CELLS = 500_000_000, 30_000_000
_XLSX_CELL = re.compile(rb'<(?:\w+:)?c\s[^<>]*?(?<=\s)r="([A-Z]{1,3})(\d{1,9})"[^<>]*(?<!/)>')
_ODS_TAG = re.compile(rb"<table:(?:covered-)?table(-row|-cell|)([\s/][^<>]*|)>")
_ODS_REPEATS = re.compile(rb"""-repeated=["'](\d{1,18})""")
_MAX_TAG = 10_000
_Sizes = Iterator[tuple[int, int]]  # the rows and columns that a sheet spans so far


def _in_whole_tags(chunks: Iterable[tuple[str, bytes]]) -> Iterator[bytes]:
    rest = b""
    for _, chunk in chunks:
        whole, end, rest = (rest[-_MAX_TAG:] + chunk).rpartition(b">")
        yield whole + end


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**at for at, letter in enumerate(reversed(letters)))


def _xlsx_sizes(chunks: Iterable[bytes]) -> _Sizes:
    height = width = 0
    for cells in filter(None, map(_XLSX_CELL.findall, chunks)):
        columns, rows = map(set, zip(*cells, strict=True))
        height, width = max(height, *map(int, rows)), max(width, *map(_column_number, columns))
        yield height, width


def _ods_sizes(chunks: Iterable[bytes]) -> _Sizes:
    row = column = width = 0
    for chunk in chunks:
        for kind, attributes in _ODS_TAG.findall(chunk):
            count = int(repeats[1]) if (repeats := _ODS_REPEATS.search(attributes)) else 1
            if kind == b"-cell":
                column += count
                if b"value" in attributes or not attributes.endswith(b"/"):
                    width = max(width, column)
                    yield row, width
            elif kind == b"-row":
                row, column = row + count, 0
            else:
                row = width = 0


def check_size(file: IO[bytes], kind: str, source: str) -> None:
    """`kind` is xlsx or ods. An .xls file cannot pass the limit."""
    sizes = _ods_sizes if kind == "ods" else _xlsx_sizes
    for _, chunks in groupby(unpacked_parts(file, source, MAX_UNPACKED_BYTES), itemgetter(0)):
        for height, width in sizes(_in_whole_tags(chunks)):
            if height * width > MAX_CELLS:
                problem = (
                    f"a sheet spans {height:,} rows and {width:,} columns, and the limit is "
                    f"{MAX_CELLS:,} cells; delete any stray cell, or save the sheet as CSV"
                )
                raise InputError(problem, source)
