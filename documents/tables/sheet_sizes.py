"""Measures the sheets of a zipped workbook (.xlsx, .ods) before they are read."""

import html
import io
import posixpath
import re
import zipfile
from array import array
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import IO

from ncsdp.data.errors import InputError
from ncsdp.documents.containers import unpacked_parts
from ncsdp.documents.tables.extents import MAX_CELLS as MAX_CELLS  # released here
from ncsdp.documents.tables.extents import Extent

MAX_UNPACKED_BYTES = 500_000_000
_XLSX_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]*?(?<=\s)r=["']([A-Z]{1,3})(\d{1,9})["'][^<>]*(?<!/)>"""
)
_SHARED_PART = r"xl/sharedStrings\.xml"
_SHARED_END = re.compile(rb"</(?:\w+:)?si>|<(?:\w+:)?si/>")
_SHARED_USE = re.compile(rb"""\st=["']s["'][^<>]*>\s*<(?:\w+:)?v>(\d{1,9})<""")
# A formula whose result is the empty text has the type "str".
_FORMULA = re.compile(
    rb"<(?:\w+:)?c\b([^<>]*)>\s*<(?:\w+:)?f\b(?:[^<>]*/>|[^<>]*>[^<>]*<[^<>]*>)\s*"
    rb"(?:<(?:\w+:)?v>([^<>]+))?"
)
_ATTRIBUTE = re.compile(rb"""([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_ODS_TAG = re.compile(rb"""<(/?)table:(?:covered-)?table(-row|-cell|)([\s/][^<]*?|)>""")
_ODS_REPEATS = re.compile(rb"""-repeated=["'](\d{1,18})""")
_MAX_HELD = 100_000
_Chunks = Iterable[tuple[str, bytes]]


def _cut_before(chunks: _Chunks, start: bytes) -> Iterator[bytes]:
    """The same bytes, in parts that end only before a match of `start`, if there is one near."""
    rest, last = b"", re.compile(rb"(?s).*(?=%b)" % start)
    for _, chunk in chunks:
        whole = rest + chunk
        found = last.match(whole, max(len(whole) - _MAX_HELD, 0))
        cut = found.end() if found else len(whole)
        yield whole[:cut]
        rest = whole[cut:]
    yield rest


def _attributes(tag: bytes) -> dict[str, str]:
    """Without their prefixes."""
    found = _ATTRIBUTE.findall(tag)
    return {key.decode(): html.unescape((a or b).decode(errors="replace")) for key, a, b in found}


def _tags(xml: bytes, name: bytes) -> list[dict[str, str]]:
    pattern = rb"""<(?:\w+:)?%b\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*+>""" % name
    return list(map(_attributes, re.findall(pattern, xml)))


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**at for at, letter in enumerate(reversed(letters)))


def _shared_sizes(chunks: _Chunks) -> Sequence[int]:
    sizes, size = array("q"), 0
    for chunk in _cut_before(chunks, b"<"):
        *ended, rest = _SHARED_END.split(chunk)
        for text in ended:
            sizes.append(size + len(text))
            size = 0
        size += len(rest)
    return sizes


def _xlsx_extent(chunks: _Chunks, shared: Sequence[int], *, is_stale: bool) -> Extent:
    """In a workbook that `is_stale`, a library has written 0 for the results that it lacks."""
    extent = Extent(repeated=-sum(shared))
    for chunk in _cut_before(chunks, rb"<(?:\w+:)?c[\s>]"):
        if cells := _XLSX_CELL.findall(chunk):
            columns, rows = map(set, zip(*cells, strict=True))
            extent.height = max(extent.height, *map(int, rows))
            extent.width = max(extent.width, *map(_column_number, columns))
            extent.cells += len(cells)
        used = map(int, _SHARED_USE.findall(chunk))
        extent.repeated += sum(shared[at] for at in used if at < len(shared))
        for tag, result in _FORMULA.findall(chunk) if b"f>" in chunk else ():
            extent.unsaved += (not result and b"str" not in tag) or (is_stale and result == b"0")
    return extent


def xlsx_extents(file: IO[bytes], source: str) -> dict[str, Extent]:
    """By the sheets' names."""

    def parts(wanted: str) -> _Chunks:
        return unpacked_parts(file, source, MAX_UNPACKED_BYTES, wanted)

    book = b"".join(chunk for _, chunk in parts(r"xl/workbook\.xml"))
    links = b"".join(chunk for _, chunk in parts(r"xl/_rels/workbook\.xml\.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in _tags(links, b"Relationship")}
    names = {}
    for sheet in _tags(book, b"sheet"):
        path = posixpath.join("xl", targets.get(sheet.get("id"), "").removeprefix("xl/"))
        names[path.lstrip("/").lower()] = sheet.get("name", "")
    shared = _shared_sizes(parts(_SHARED_PART))
    is_stale = any(one.get("fullCalcOnLoad") in ("1", "true") for one in _tags(book, b"calcPr"))
    return {
        names[part.lower()]: _xlsx_extent(chunks, shared, is_stale=is_stale)
        for part, chunks in groupby(parts(f"(?!{_SHARED_PART}$).*"), itemgetter(0))
        if part.lower() in names
    }


def _ods_parts(chunks: _Chunks) -> Iterator[tuple[bytes, bytes | None, bytes]]:
    """Each tag of a table, a row or a cell: its kind and its attributes, and all up to the next."""
    for chunk in _cut_before(chunks, b"<"):
        kind, attributes, start = b"", None, 0
        for tag in _ODS_TAG.finditer(chunk):
            yield kind, attributes, chunk[start : tag.start()]
            kind, attributes, start = tag[1] + tag[2], tag[3], tag.start()
        yield kind, attributes, chunk[start:]


def ods_extents(file: IO[bytes], source: str) -> dict[str, Extent]:
    extents: dict[str, Extent] = {}
    extent, rows, column, copies = Extent(), 1, 0, 0
    row = 0
    content = unpacked_parts(file, source, MAX_UNPACKED_BYTES, r"content\.xml")
    for kind, attributes, xml in _ods_parts(content):
        if attributes is not None:
            count = int(repeats[1]) if (repeats := _ODS_REPEATS.search(attributes)) else 1
            copies = 0
            if kind == b"-cell":
                column += count
                extent.unsaved += b":formula" in attributes and b"value" not in attributes
                if b"value" in attributes or not attributes.endswith(b"/"):
                    extent.height, extent.width = row, max(extent.width, column)
                    extent.cells, copies = extent.cells + rows * count, rows * count - 1
            elif kind == b"-row":
                row, rows, column = row + count, count, 0
            elif not kind:
                extent, row = (
                    extents.setdefault(_attributes(attributes).get("name", ""), Extent()),
                    0,
                )
        extent.repeated += copies * len(xml)
    return extents


def ods_without(file: IO[bytes], source: str, sheets: Container[str]) -> IO[bytes]:
    """A copy in which these sheets are empty."""
    is_left_out = False
    with zipfile.ZipFile(copy := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        new.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        for name, chunks in groupby(
            unpacked_parts(file, source, MAX_UNPACKED_BYTES), itemgetter(0)
        ):
            with new.open(name, "w") as part:
                for kind, attributes, xml in _ods_parts(chunks):
                    if attributes is not None and not kind:
                        is_left_out = _attributes(attributes).get("name") in sheets
                        part.write(b"<table:table%b>" % attributes * is_left_out)
                    is_left_out &= kind != b"/"
                    part.write(b"" if is_left_out else xml)
    copy.seek(0)
    return copy


def check_size(file: IO[bytes], kind: str, source: str) -> None:
    """Refuse a workbook with any sheet that is too large. `kind` is xlsx or ods."""
    for name, extent in (ods_extents if kind == "ods" else xlsx_extents)(file, source).items():
        if problem := extent.problem(name):
            raise InputError(problem, source)
