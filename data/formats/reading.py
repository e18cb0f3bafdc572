"""Reads graphs in any format, given by name or recognised by content."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice

from ncsdp.data.documents import tables
from ncsdp.data.documents.markup import MARKUPS, check_markup, markup_runs, noting_late_markup
from ncsdp.data.documents.tables import Columns
from ncsdp.data.errors import InputError, check_choice
from ncsdp.data.files import (
    FilePath,
    Line,
    check_path,
    read_parts,
    source_name,
    trimmed,
    whole_lines,
)
from ncsdp.data.formats import conll, jsonl, mrp, plain, sdp
from ncsdp.data.formats.detection import HEAD_LINES, detect_line_format, recognise
from ncsdp.data.formats.passages import Passage, Ready
from ncsdp.data.formats.writing import ending
from ncsdp.data.graph import Graph
from ncsdp.data.redwoods import is_profile, is_virtual, read_redwoods
from ncsdp.data.text import documents

_READERS: dict[str, Callable[[Iterable[Line], str], Iterator[Graph]]] = {
    "sdp2014": partial(sdp.read_sdp, has_senses=False),
    "sdp2015": partial(sdp.read_sdp, has_senses=True),
    "tt": sdp.read_tt,
    "conllu": conll.read_conllu,
    "conll": conll.read_conll,
    "tokens": plain.read_tokens,
    "jsonl": jsonl.read_jsonl,
    "mrp": mrp.read_mrp,
}
_PLAIN_FORMATS = ("text", "lines")
RAW_FORMATS = (*_PLAIN_FORMATS, "table", *MARKUPS)
INPUT_FORMATS = (*RAW_FORMATS, *_READERS, "redwoods")
_LINE_FORMATS = (*RAW_FORMATS, "tokens", "jsonl", "mrp")
_HEAD_CHARACTERS = 1_000_000
_ANY_COLUMNS = Columns()


def _passages(format: str, parts: Iterable[Line], source: str) -> Iterator[Passage]:
    """Offsets need every character, and running text needs no whole lines."""
    if format in MARKUPS:
        return markup_runs(format, parts, source)
    if format == "text":
        return documents.text_runs(parts, source)
    lines = whole_lines(parts, source)
    if format == "lines":
        return documents.line_runs(lines, source)
    return map(Ready, _READERS[format](trimmed(lines), source))


def _head(parts: Iterator[Line]) -> list[Line]:
    """Enough to recognise a format by, up to the end of a sentence if one is near."""
    head, characters = [], 0
    for number, part in parts:
        head.append((number, part))
        characters += len(part)
        if characters > _HEAD_CHARACTERS or (len(head) >= HEAD_LINES and part.isspace()):
            break
    return head


class GraphReader(Iterator[Graph]):
    """The graphs of a file, read one at a time. `format` is the given or recognised format.

    A caller may take `passages` instead, and have their sentences split elsewhere.
    """

    passages: Iterator[Passage]

    def __init__(
        self,
        path: FilePath,
        format: str | None,
        encoding: str | None,
        columns: Columns = _ANY_COLUMNS,
    ) -> None:
        check_choice("format", format, INPUT_FORMATS)
        check_markup(columns.markup)
        check_path(path)
        if format == "redwoods" or (format is None and (is_profile(path) or is_virtual(path))):
            self.format, self.passages = "redwoods", map(Ready, read_redwoods(path))
        else:
            source, parts = source_name(path), read_parts(path, encoding)
            head = _head(parts) if format in (None, "table") else list(islice(parts, 1))
            self.format = format or recognise(head, source, ending(path), columns)
            if format is None and self.format == "text":
                parts = noting_late_markup(parts, source)
            if self.format == "table":
                self.passages = tables.table_rows(head, parts, source, columns)
            else:
                self.passages = _passages(self.format, chain(head, parts), source)
        self._graphs = (graph for passage in self.passages for graph in passage.graphs())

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
) -> GraphReader:
    """Stream the graphs of a file, or of standard input for "-".

    The last three options are for tables, in which each row is a document.
    """
    return GraphReader(path, format, encoding, Columns(text_column, id_column, cell_markup))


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
        rows = tables.rows_by_line(chain(head, lines), source, columns)
        return name, ([graph for row in some for graph in row.graphs()] for some in rows)

    def answers() -> Iterator[list[Graph]]:
        offset = 0
        for line in chain(head, lines):
            if name in _PLAIN_FORMATS:
                yield list(documents.read_one_line(line, source, offset, splits=name == "text"))
            else:
                yield list(_READERS[name](trimmed([line]), source))
            offset += len(line[1])

    return name, answers()
