"""Where documents and paragraphs start in a stream of graphs."""

import re
from typing import NamedTuple

from ncsdp.data.graph import Graph

# Formats without a field for the document have it in a sentence's id. SDP's is 2, the section, the
# document and the item; ours is the row or the file, a colon and a number.
_ID = re.compile(r"(2\d{4})\d{3}|(.+):\d+(?:\.\d+)*")


def _has_comment(graph: Graph, start: str) -> bool:
    return any(comment.startswith(start) for comment in graph.comments)


def document_key(graph: Graph) -> tuple[str | None, ...]:
    """Sentences of one document agree in this."""
    match = _ID.fullmatch(graph.id) if graph.id and graph.document is None else None
    return graph.source, graph.document, (match[1] or match[2]) if match else None


def opens_document(graph: Graph, previous_key: object) -> bool:
    is_marked = graph.opens == "document" or _has_comment(graph, "# newdoc")
    return is_marked or document_key(graph) != previous_key


def opens_paragraph(graph: Graph) -> bool:
    return graph.opens is not None or _has_comment(graph, "# newpar")


class Place(NamedTuple):
    """Where a sentence stands. All but `document` count within its document."""

    document: int
    paragraph: int
    sentence: int  # from 1, and only those with tokens count
    token: int  # how many came before it


class Places:
    """Follows a stream of graphs, and gives each its place."""

    def __init__(self) -> None:
        self._key: object = None
        self._last, self._size = Place(0, 0, 0, 0), 0

    def __call__(self, graph: Graph) -> Place:
        last = self._last
        if opens_document(graph, self._key):
            last, self._size = Place(last.document + 1, 0, 0, 0), 0
        paragraph, token = last.paragraph + opens_paragraph(graph), last.token + self._size
        self._last = Place(last.document, paragraph, last.sentence + bool(graph.tokens), token)
        self._key, self._size = document_key(graph), len(graph.tokens)
        return self._last
