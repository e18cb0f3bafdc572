"""The units in which input is handed to other processes."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, Protocol

from ncsdp.data.graph import Graph
from ncsdp.documents.rows import Row

_CHARACTERS_PER_TOKEN = 5
_LARGE_ROW = 200_000  # characters; graphs take a hundred times the memory of their text


class Passage(Protocol):
    """A little of the input: cheap to find and to pickle, and independent of all the rest."""

    @property
    def size(self) -> int:
        """In characters, roughly."""

    def graphs(self) -> list[Graph]: ...


class Ready(NamedTuple):
    """A sentence of a format that needs no splitting."""

    graph: Graph

    @property
    def size(self) -> int:
        return _CHARACTERS_PER_TOKEN * len(self.graph.tokens)

    def graphs(self) -> list[Graph]:
        return [self.graph]


def divided(passages: Iterable[Passage]) -> Iterator[Passage]:
    """With each very large row as its sentences, so that those are never all held at once."""
    for passage in passages:
        if isinstance(passage, Row) and passage.size > _LARGE_ROW:
            yield from map(Ready, passage.each_graph())
        else:
            yield passage
