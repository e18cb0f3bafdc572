"""Reads graphs in any format, given by name or recognised by content."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice

from ncsdp.data.errors import check_choice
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
from ncsdp.data.formats.detection import HEAD_LINES, detect_format, detect_line_format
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
    "text": documents.read_text,
    "lines": documents.read_sentence_lines,
    "jsonl": jsonl.read_jsonl,
    "mrp": mrp.read_mrp,
}
INPUT_FORMATS = (*_READERS, "redwoods")
RAW_FORMATS = ("text", "lines")
_LINE_FORMATS = (*RAW_FORMATS, "tokens", "jsonl", "mrp")
_HEAD_CHARACTERS = 1_000_000


def _read(format: str, parts: Iterable[Line], source: str) -> Iterator[Graph]:
    """Offsets need every character, and running text needs no whole lines."""
    lines = parts if format == "text" else whole_lines(parts, source)
    return _READERS[format](lines if format in RAW_FORMATS else trimmed(lines), source)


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
    """The graphs of a file, read one at a time. `format` is the given or recognised format."""

    def __init__(self, path: FilePath, format: str | None, encoding: str | None) -> None:
        check_choice("format", format, INPUT_FORMATS)
        check_path(path)
        if format == "redwoods" or (format is None and (is_profile(path) or is_virtual(path))):
            self.format, self._graphs = "redwoods", read_redwoods(path)
            return
        source, parts = source_name(path), read_parts(path, encoding)
        head = list(islice(parts, 1)) if format else _head(parts)
        self.format = format or detect_format(list(trimmed(whole_lines(head, source))), source)
        self._graphs = _read(self.format, chain(head, parts), source)

    def __next__(self) -> Graph:
        return next(self._graphs)


def read_graphs(
    path: FilePath, *, format: str | None = None, encoding: str | None = None
) -> GraphReader:
    """Stream the graphs of a file, or of standard input for "-"."""
    return GraphReader(path, format, encoding)


def read_promptly(
    path: FilePath, format: str | None, encoding: str | None
) -> tuple[str, Iterator[list[Graph]]]:
    """The format, and each line's graphs as soon as it is there; in columns, each sentence's."""
    source = source_name(path)
    if format not in (None, *_LINE_FORMATS):
        reader = read_graphs(path, format=format, encoding=encoding)
        return reader.format, ([graph] for graph in reader)
    lines = whole_lines(read_parts(path, encoding), source)
    head = list(islice(lines, 1))
    name = format or detect_line_format(head[0][1].strip() if head else "")

    def answers() -> Iterator[list[Graph]]:
        offset = 0
        for line in chain(head, lines):
            if name in RAW_FORMATS:
                yield list(documents.read_one_line(line, source, offset, splits=name == "text"))
            else:
                yield list(_READERS[name](trimmed([line]), source))
            offset += len(line[1])

    return name, answers()
