"""Tables, from a text file or a sheet, with each row as a document."""

import logging
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, dropwhile, islice
from typing import Any

from ncsdp.data.errors import InputError
from ncsdp.data.files import CrlfLine, Line, whole_lines
from ncsdp.data.words import SURROGATE
from ncsdp.documents.rows import Row as Row
from ncsdp.documents.tables.columns import (
    Chosen,
    Fields,
    choose_columns,
    named,
    prose_columns,
    refuse_own_output,
    unique,
)
from ncsdp.documents.tables.columns import Columns as Columns
from ncsdp.documents.tables.delimited import Cells, Header, read_rows
from ncsdp.documents.tables.headers import SAMPLE_ROWS, find_header, header_among, lacks_header
from ncsdp.documents.tables.records import read_objects, read_records
from ncsdp.documents.tables.surveys import without_extra_headers

logger = logging.getLogger(__name__)
TABLE_ENDINGS = ("csv", "tsv", "tab")
_Records = Iterator[tuple[int, Fields]]  # each after the number of its line
_SAMPLE_RECORDS, _SAMPLE_CHARACTERS = 200, 1_000_000
_JSON_START = re.compile(r'\s*(?:\[\s*)?\{|\s*\[\s*(?:"|null\b|\]\s*$)')
_GRAPH_KEY = re.compile(r'"(?:tokens|nodes)"\s*:')


def _under_header(rows: Iterator[Cells], header: Header, source: str) -> _Records:
    names, delimiter = unique(header.names), header.delimiter
    for number, cells in rows:
        if len(names) == 1:
            cells = [delimiter.join(cells)]
        if any(map(str.strip, cells[len(names) :])):
            problem = (
                f"{len(cells)} cells, but the header has {len(names)}; put a cell that holds "
                f"{delimiter!r} in double quotes"
            )
            raise InputError(problem, source, number)
        # Files joined with cat repeat their header.
        if [cell.strip("\ufeff ") for cell in cells] != header.names:
            yield number, dict(zip(names, cells, strict=False))


def _rows_below(lines: Iterable[Line], header: Header, source: str) -> Iterator[Cells]:
    from_header = dropwhile(lambda line: line[0] < header.line, whole_lines(lines, source))
    return islice(read_rows(from_header, header.delimiter, source, header), 1, None)


def _wanted(columns: Columns) -> set[str]:
    return {(columns.text or "text").strip().lower(), (columns.id or "id").strip().lower()}


def _header(head: list[Line], columns: Columns, source: str, *, is_expected: bool) -> Header | None:
    lines = list(whole_lines(head, source))
    return find_header(lines, _wanted(columns), is_expected=is_expected, asked=columns.text)


def _no_header(source: str) -> InputError:
    problem = "a table needs a header; add a line such as id,text, or --from text if it is prose"
    return InputError(problem, source)


def _is_plainly_a_header(header: Header, head: list[Line]) -> bool:
    """Prose, too, may have the name of a column: as its title, or between two commas."""
    first = next(number for number, line in head if line.strip())
    return len(header.names) > 1 and (header.line == first or not header.is_padded)


def is_table(head: list[Line], source: str, columns: Columns, *, is_named: bool) -> bool:
    """Whether a file starts with rows under a header. `is_named`: its ending says so."""
    is_asked = columns.text is not None and not columns.is_mixed
    header = _header(head, columns, source, is_expected=is_named or is_asked)
    if header and columns.is_mixed and not is_named and not _is_plainly_a_header(header, head):
        header = _header(head, columns._replace(text=None), source, is_expected=False)
    if header is None or header.is_certain:
        return header is not None
    sample: list[Fields] = []
    with suppress(InputError):  # the head may end within a row
        records = _under_header(_rows_below(head, header, source), header, source)
        sample.extend(fields for _, fields in islice(records, _SAMPLE_RECORDS))
    is_wide = header.delimiter != "\t" and len(header.names) > 2 and len(sample) > 1
    return is_wide or bool(prose_columns(header.names, sample))


def has_text_records(head: list[Line], columns: Columns, source: str = "") -> bool:
    """Whether JSON objects are rows of a table, and not graphs."""
    try:
        _, first = next(read_objects(head, ""), (0, {}))
    except InputError:  # it may be longer than the head
        return not any(_GRAPH_KEY.search(line) for _, line in head)
    if columns.in_folder:  # where `columns.text` may name any field of our own records
        refuse_own_output(first, source)
        if {"tokens", "arcs"} <= first.keys():
            return False
    has_mrp_keys = not first.keys().isdisjoint(("flavor", "framework", "targets"))
    is_mrp = isinstance(first.get("nodes"), list) or (has_mrp_keys and "text" not in first)
    # A text's record may count its tokens.
    has_tokens = "tokens" in first and not str(first["tokens"]).isdecimal()
    return columns.text in first or not (is_mrp or has_tokens)


def refuse_bare_rows(head: list[Line], source: str, *, is_named: bool) -> None:
    """Read as prose, a table without a header would have its ids made into arguments."""
    if lacks_header(head, is_expected=is_named):
        raise _no_header(source)


def _as_text(value: Any, name: str, source: str, line: int) -> str:
    if isinstance(value, list | dict):
        raise InputError(f"{name!r} must be a string; choose another column", source, line)
    is_null = value is None or value == r"\N"  # the latter in a database's dump
    text = "" if is_null else str(value).replace("\0", " ")
    # JSON can spell half a surrogate pair, as in a message cut within an emoji.
    return text if text.isascii() else SURROGATE.sub("\ufffd", text)


def _row(
    fields: Fields, chosen: Chosen, number: int, source: str, line: int, columns: Columns
) -> Row:
    text, key = chosen
    document = str(number)
    if key is not None:
        document = _as_text(fields.get(key), key, source, line).strip() or f"row {number}"
    date = None
    if columns.date is not None and (name := named(columns.date, list(fields))) is not None:
        date = _as_text(fields[name], name, source, line).strip() or None
    content = _as_text(fields.get(text), text, source, line)
    return Row(content, document, source, line, columns.markup, date)


def _as_written(lines: Iterable[Line]) -> Iterator[Line]:
    """Offsets count within a cell as other programs read it, so its CRLF stays."""
    for number, line in lines:
        yield number, line[:-1] + "\r\n" if type(line) is CrlfLine else line


def _failing(error: InputError) -> _Records:
    yield from ()
    raise error


def _sampled(records: _Records) -> tuple[list[tuple[int, Fields]], _Records]:
    """The first records, and the rest. A fault among the first waits for those before it."""
    first, size = [], 0
    try:
        for line, fields in records:
            first.append((line, fields))
            size += sum(len(value) for value in fields.values() if isinstance(value, str))
            if len(first) >= _SAMPLE_RECORDS or size > _SAMPLE_CHARACTERS:
                break
    except InputError as error:
        if not first:
            raise
        return first, _failing(error)
    return first, records


def _documents(records: _Records, names: list[str], source: str, columns: Columns) -> Iterator[Row]:
    """The rows that have any text. Without `names`, the columns are the first records' keys."""
    first, records = _sampled(records)
    sample = [fields for _, fields in first]
    if not (names := names or list(dict.fromkeys(chain.from_iterable(sample)))):
        return
    chosen, lacking, is_empty = choose_columns(names, sample, columns, source), 0, True
    for number, (line, fields) in enumerate(chain(first, records), 1):
        lacking += chosen[0] not in fields
        if (row := _row(fields, chosen, number, source, line, columns)).text.strip():
            is_empty = False
            yield row
    if is_empty:
        logger.warning("%s: the column %r holds no text; see --text-column.", source, chosen[0])
    if lacking:
        notice = "%s: rows without the column %r are left out (%d)."
        logger.warning(notice, source, chosen[0], lacking)


def _documents_under(
    header: Header, rows: Iterator[Cells], source: str, columns: Columns, *, has_title: bool
) -> Iterator[Row]:
    if has_title:
        logger.info("%s: the table's header is taken to be line %d.", source, header.line)
    records = _under_header(without_extra_headers(header.names, rows, source), header, source)
    return _documents(records, unique(header.names), source, columns)


def table_rows(
    head: list[Line], rest: Iterable[Line], source: str, columns: Columns
) -> Iterator[Row]:
    """The rows that have any text. `head` and `rest` are the exact lines of a file."""
    start = "".join(line for _, line in head if line[:1] != "#")
    if _JSON_START.match(start):
        records = read_records(chain(head, rest), source, columns.text)
        yield from _documents(records, [], source, columns)
    elif header := _header(head, columns, source, is_expected=True):
        above = (line.strip(f" \n{header.delimiter}") for at, line in head if at < header.line)
        rows = _rows_below(_as_written(chain(head, rest)), header, source)
        yield from _documents_under(header, rows, source, columns, has_title=any(above))
    elif start.strip():
        raise _no_header(source)


def sheet_documents(rows: Iterator[Cells], source: str, columns: Columns) -> Iterator[Row]:
    """As `table_rows`, for rows that are already divided into cells."""
    head = list(islice(rows, SAMPLE_ROWS))
    if header := header_among(head, _wanted(columns), asked=columns.text):
        below = chain((row for row in head if row[0] > header.line), rows)
        has_title = head[0][0] < header.line
        yield from _documents_under(header, below, source, columns, has_title=has_title)
    elif head:
        raise InputError("a sheet needs a header; add a first row with a name such as text", source)


def rows_by_line(lines: Iterable[Line], source: str, columns: Columns) -> Iterator[list[Row]]:
    """The JSON records of each line, without waiting for the next."""
    chosen, rows = None, list[Row]()
    for number, line in lines:
        for _, fields in read_objects([(number, line)], source):
            chosen = chosen or choose_columns(list(fields), [fields], columns, source)
            rows.append(_row(fields, chosen, number, source, number, columns))
        yield rows
        rows = []
