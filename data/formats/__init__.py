"""Streaming readers and writers for every format, chosen by name, content or file ending."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path

from ncsdp.data.errors import InputError
from ncsdp.data.files import FilePath, Line, open_output, read_lines, source_name
from ncsdp.data.formats import conll, jsonl, plain, sdp
from ncsdp.data.formats.capacity import lost_in
from ncsdp.data.formats.detection import detect_format
from ncsdp.data.graph import Graph
from ncsdp.data.redwoods import is_profile, read_redwoods

_READERS: dict[str, Callable[[Iterable[Line], str], Iterator[Graph]]] = {
    "sdp2014": partial(sdp.read_sdp, has_senses=False),
    "sdp2015": partial(sdp.read_sdp, has_senses=True),
    "tt": sdp.read_tt,
    "conllu": conll.read_conllu,
    "conll": conll.read_conll,
    "tokens": plain.read_tokens,
    "text": plain.read_text,
    "jsonl": jsonl.read_jsonl,
}
_FORMATTERS: dict[str, Callable[[Graph, int], str]] = {
    "sdp2014": partial(sdp.format_sdp, has_senses=False),
    "sdp2015": partial(sdp.format_sdp, has_senses=True),
    "tt": sdp.format_tt,
    "conllu": conll.format_conllu,
    "conll": conll.format_conll,
    "tokens": plain.format_tokens,
    "text": plain.format_tokens,
    "jsonl": jsonl.format_jsonl,
}
INPUT_FORMATS = (*_READERS, "redwoods")
OUTPUT_FORMATS = tuple(_FORMATTERS)
FORMATS_WITHOUT_ARCS = ("tt", "tokens", "text")
_ENDINGS = {name: name for name in OUTPUT_FORMATS} | {
    "sdp": "sdp2015",
    "txt": "text",
    "tok": "tokens",
}
_HEAD_LINES, _HEAD_CHARACTERS = 2000, 1_000_000


def _check_format(name: str | None, known: tuple[str, ...]) -> None:
    if name is not None and name not in known:
        raise InputError(f"unknown format {name!r}; choose one of {', '.join(known)}")


class GraphReader(Iterator[Graph]):
    """The graphs of a file, read one at a time. `format` is the given or recognised format."""

    def __init__(self, path: FilePath, format: str | None, encoding: str | None) -> None:
        _check_format(format, INPUT_FORMATS)
        if format == "redwoods" or (format is None and is_profile(path)):
            self.format, self._graphs = "redwoods", read_redwoods(path)
            return
        source, lines = source_name(path), read_lines(path, encoding)
        head, characters = [], 0
        for number, line in lines:
            head.append((number, line))
            characters += len(line)
            if characters > _HEAD_CHARACTERS or (len(head) >= _HEAD_LINES and not line):
                break
        self.format = format or detect_format(head, source)
        self._graphs = _READERS[self.format](chain(head, lines), source)

    def __next__(self) -> Graph:
        return next(self._graphs)


def read_graphs(
    path: FilePath, *, format: str | None = None, encoding: str | None = None
) -> GraphReader:
    """Stream the graphs of a file, or of standard input for "-"."""
    return GraphReader(path, format, encoding)


def output_format(path: FilePath | None, input_format: str = "sdp2015") -> str:
    """The format that a file's ending asks for, else the input's."""
    name = Path(path or "").name.lower().removesuffix(".gz")
    ending = Path(name).suffix.removeprefix(".")
    if ending == "sdp" and input_format == "sdp2014":
        return input_format
    return _ENDINGS.get(ending, input_format if input_format in OUTPUT_FORMATS else "sdp2015")


def write_graphs(
    graphs: Iterable[Graph], path: FilePath | None, *, format: str | None = None
) -> Counter[str]:
    """Write atomically, or to standard output for None or "-".

    Returns what the format could not hold, each with the number of sentences that had it.
    """
    _check_format(format, OUTPUT_FORMATS)
    format = format or output_format(path)
    formatter, lost = _FORMATTERS[format], Counter[str]()
    header = sdp.HEADER + "\n" if format in ("sdp2015", "tt") else ""
    with open_output(path) as stream:
        for number, graph in enumerate(graphs, 1):
            lost.update(lost_in(graph, format))
            # The header waits for the first graph, so that an early error prints nothing.
            stream.write((header + formatter(graph, number)).encode())
            header = ""
    return lost
