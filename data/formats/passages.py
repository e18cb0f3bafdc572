"""The units in which input is handed to other processes."""

from typing import NamedTuple, Protocol

from ncsdp.data.graph import Graph

_CHARACTERS_PER_TOKEN = 5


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
