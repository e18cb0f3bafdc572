"""Measures the sheets of an .xls file before they are read, from its records ([MS-XLS], 2.4)."""

import io
import struct
from collections.abc import Container, Iterator
from contextlib import suppress
from typing import IO

import olefile

from ncsdp.documents.tables.extents import Extent

_END, _LOCK, _CONTINUE, _SHEET, _SHARED = 0x0A, 0x2F, 0x3C, 0x85, 0xFC
_SHARED_CELL, _NUMBERS = 0xFD, 0xBD
_CELLS = (0x06, 0x203, 0x204, 0x205, 0x27E, _SHARED_CELL, _NUMBERS)
_WIDE, _PHONETIC, _FORMATTED = 1, 4, 8  # flags of a string
_WITH_UNICODE = b"\0\6"  # the version, since Excel 97


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        if kind in (_END, _LOCK):  # after the second, all is encrypted
            return
        yield kind, stream[at + 4 : (at := at + 4 + size)]


def _shared_sizes(records: list[bytes]) -> Iterator[int]:
    """In characters. A string that goes on in the next record says its width again there."""
    rest = iter(records)
    record, at = next(rest, b""), 8
    with suppress(StopIteration, struct.error):
        while True:
            while at >= len(record):
                at, record = at - len(record), next(rest)
            left, flags = struct.unpack_from("<HB", record, at)
            yield left
            at, extra = at + 3, 0
            for flag, form, unit in (_FORMATTED, "<H", 4), (_PHONETIC, "<I", 1):
                if flags & flag:
                    extra += unit * struct.unpack_from(form, record, at)[0]
                    at += struct.calcsize(form)
            while (room := (len(record) - at) >> (flags & _WIDE)) < left:
                left, record, at = left - room, next(rest), 1
                (flags,) = struct.unpack_from("B", record)
            at += (left << (flags & _WIDE)) + extra


def _starts(stream: bytes) -> dict[str, int]:
    """Of the sheets, by name."""
    starts = {}
    for kind, record in _records(stream, 0):
        if kind == _SHEET:
            start, _, length, flags = struct.unpack_from("<IHBB", record)
            name = record[8:] if stream[4:6] == _WITH_UNICODE else record[7:]
            is_wide = stream[4:6] == _WITH_UNICODE and flags & _WIDE
            starts[name.decode("utf-16-le" if is_wide else "latin-1", "replace")[:length]] = start
    return starts


def _extent(stream: bytes, start: int, shared: list[int]) -> Extent:
    extent = Extent(repeated=-sum(shared))
    for kind, record in _records(stream, start):
        if kind in _CELLS:
            row, column = struct.unpack_from("<HH", record)
            count = (len(record) - 6) // 6 if kind == _NUMBERS else 1
            extent.height, extent.width = (
                max(extent.height, row + 1),
                max(extent.width, column + count),
            )
            extent.cells += count
            if kind == _SHARED_CELL and (at := struct.unpack_from("<I", record, 6)[0]) < len(
                shared
            ):
                extent.repeated += shared[at]
    return extent


def _stream(compound: olefile.OleFileIO) -> tuple[str, bytes]:
    name = "Workbook" if compound.exists("Workbook") else "Book"
    return name, compound.openstream(name).read()


def xls_extents(file: IO[bytes]) -> dict[str, Extent]:
    """By the sheets' names. A damaged file gives a `struct.error` or an `OSError`."""
    _, stream = _stream(olefile.OleFileIO(file))
    file.seek(0)
    strings, last = [], 0
    for kind, record in _records(stream, 0):
        last = last if kind == _CONTINUE else kind
        strings += [record] * (last == _SHARED)
    shared = list(_shared_sizes(strings))
    return {name: _extent(stream, start, shared) for name, start in _starts(stream).items()}


def xls_without(file: IO[bytes], sheets: Container[str]) -> IO[bytes]:
    """A copy in which these sheets end at their first record."""
    compound = olefile.OleFileIO(copy := io.BytesIO(file.read()), write_mode=True)
    name, stream = _stream(compound)
    changed = bytearray(stream)
    for sheet, start in _starts(stream).items():
        if sheet in sheets:
            struct.pack_into("<H", changed, start, _END)
    compound.write_stream(name, bytes(changed))
    copy.seek(0)
    return copy
