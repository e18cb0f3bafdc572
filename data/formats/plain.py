"""`tokens`: a sentence a line, split at spaces."""

import re
from collections.abc import Iterable, Iterator

from ncsdp.data.files import Line
from ncsdp.data.graph import Graph
from ncsdp.data.text.documents import bare_tokens, split_id
from ncsdp.moved import forward

# Any blank separates tokens, except a no-break space inside a number such as 10 000.
_TOKEN = re.compile(r"(?:\S|(?<=\d)[\u00a0\u202f](?=\d))+")

__getattr__ = forward(__name__)


def read_tokens(lines: Iterable[Line], source: str) -> Iterator[Graph]:
    for number, line in lines:
        identifier, sentence = split_id(line)
        if words := sentence.split() if sentence.isascii() else _TOKEN.findall(sentence):
            yield Graph(bare_tokens(words), id=identifier, source=source, line=number)


def format_tokens(graph: Graph, number: int) -> str:
    numbers_kept = (re.sub(r"(?<=\d) (?=\d)", "\u00a0", word) for word in graph.words)
    words = ["_".join(_TOKEN.findall(word)) or "_" for word in numbers_kept]
    return " ".join(words) + "\n" if words else ""


def format_line(graph: Graph, number: int) -> str:
    """The sentence as it was written, if that is known, on one line."""
    return " ".join(graph.text.split()) + "\n" if graph.text else format_tokens(graph, number)
