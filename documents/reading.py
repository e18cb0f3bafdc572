"""Reads graphs in any format, given by name or recognised by content."""

import os
from collections.abc import Iterator
from contextlib import nullcontext
from itertools import chain, islice
from typing import cast

from ncsdp.data.errors import InputError, as_input_error, check_choice
from ncsdp.data.files import FilePath, check_path, read_parts, source_name, trimmed, whole_lines
from ncsdp.data.graph import Graph
from ncsdp.data.text import documents
from ncsdp.documents.detection import detect_line_format
from ncsdp.documents.folders import Files, is_folder
from ncsdp.documents.markup import MARKUPS, check_markup
from ncsdp.documents.opening import DOCUMENT_FORMATS, GRAPH_FORMATS, READERS, Choices, opened
from ncsdp.documents.passages import Passage, divided
from ncsdp.documents.tables import table_rows
from ncsdp.documents.tables.columns import Columns

_PLAIN_FORMATS = ("text", "lines")
RAW_FORMATS = (*_PLAIN_FORMATS, "table", *MARKUPS, *DOCUMENT_FORMATS)
INPUT_FORMATS = (*RAW_FORMATS, *READERS, "redwoods")
_LINE_FORMATS = (*_PLAIN_FORMATS, "table", "tokens", "jsonl", "mrp")
_ANY_COLUMNS = Columns()


def nothing_read(source: object = None) -> InputError:
    return InputError("no file could be read, for the reasons above", source)


def _parts(
    path: FilePath, choices: Choices, among: Files | None, kept: list[str] | None
) -> Iterator[str | Passage]:
    if among and among.is_mixed:
        choices = choices.for_mixed_files(in_folder=among.is_found(path))
    with opened(path, choices, kept, among.isolation if among else None) as (format, passages):
        if among and format in GRAPH_FORMATS and among.is_found(path):
            passages = among.originals.without_doubles(passages, os.fspath(path), choices)
        # A file that fails at once must not decide the format of a whole folder's output.
        first = list(islice(passages, 1 if among and among.has_folder else 0))
        yield format
        yield from first
        yield from passages


def _file(
    path: FilePath, choices: Choices, among: Files | None, kept: list[str] | None
) -> Iterator[str | Passage]:
    """The format, and then the passages. The file is open for as long as this generator is."""
    with among.skipping(path) if among else nullcontext():
        try:
            yield from _parts(path, choices, among, kept)
        except InputError:
            raise
        except Exception as error:
            raise as_input_error(error, source_name(path)) from error


def _folder(path: FilePath, choices: Choices, kept: list[str] | None) -> Iterator[str | Passage]:
    """As `_file`. The format is that of the first file that can be read."""
    files, has_format = Files([path]), False
    for one in files.paths:
        parts = _file(one, choices, files, kept)
        if (format := next(parts, None)) and not has_format:
            has_format = True
            yield format
        yield from parts
    if not has_format:
        raise nothing_read(path)
    files.report()


class GraphReader(Iterator[Graph]):
    """The graphs of a file or a folder, one at a time. `format` is the given or recognised format.

    A caller may take `passages` instead, and have their sentences split elsewhere. A file that is
    `among` those of a folder, and cannot be read, has none, and its format is "". The text that
    offsets point into is added to `kept`.
    """

    def __init__(
        self,
        path: FilePath,
        format: str | None,
        encoding: str | None,
        columns: Columns = _ANY_COLUMNS,
        *,
        sheet: str | None = None,
        whole_page: bool = False,
        among: Files | None = None,
        kept: list[str] | None = None,
    ) -> None:
        check_choice("format", format, INPUT_FORMATS)
        check_markup(columns.markup)
        check_path(path)
        choices = Choices(format, encoding, columns, sheet, whole_page)
        is_many = format != "redwoods" and is_folder(path)
        parts = _folder(path, choices, kept) if is_many else _file(path, choices, among, kept)
        self.format = cast(str, next(parts, ""))
        self.passages = cast(Iterator[Passage], parts)
        self._graphs = (graph for part in divided(self.passages) for graph in part.graphs())

    def __next__(self) -> Graph:
        return next(self._graphs)


def read_graphs(
    path: FilePath,
    *,
    format: str | None = None,
    encoding: str | None = None,
    text_column: str | None = None,
    id_column: str | None = None,
    cell_markup: str | None = None,
    sheet: str | None = None,
    whole_page: bool = False,
) -> GraphReader:
    """Stream the graphs of a file, of the files in a folder, or of standard input for "-".

    The options from `text_column` to `sheet` are for tables, in which each row is a document. Of a
    web page only the main content is read, unless `whole_page` is true.
    """
    columns = Columns(text_column, id_column, cell_markup)
    return GraphReader(path, format, encoding, columns, sheet=sheet, whole_page=whole_page)


def read_promptly(
    path: FilePath, format: str | None, encoding: str | None, columns: Columns = _ANY_COLUMNS
) -> tuple[str, Iterator[list[Graph]]]:
    """The format, and each line's graphs as soon as it is there; in columns, each sentence's."""
    source = source_name(path)
    if format in MARKUPS:
        problem = (
            f"{format} cannot be answered line by line; send lines such as "
            f'{{"text": "…"}}, with --cell-markup {format}'
        )
        raise InputError(problem, source)
    if format not in (None, *_LINE_FORMATS):
        reader = read_graphs(path, format=format, encoding=encoding)
        return reader.format, ([graph] for graph in reader)
    lines = whole_lines(read_parts(path, encoding), source)
    head = list(islice(lines, 1))
    name = format or detect_line_format(head[0][1].strip() if head else "", columns)
    if name == "table":
        rows = table_rows.rows_by_line(chain(head, lines), source, columns)
        return name, ([graph for row in some for graph in row.graphs()] for some in rows)

    def answers() -> Iterator[list[Graph]]:
        offset = 0
        for line in chain(head, lines):
            if name in _PLAIN_FORMATS:
                yield list(documents.read_one_line(line, source, offset, splits=name == "text"))
            else:
                yield list(READERS[name](trimmed([line]), source))
            offset += len(line[1])

    return name, answers()
