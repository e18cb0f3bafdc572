"""Keeps the ids of sentences apart when they come from several files."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count
from pathlib import Path
from typing import NamedTuple

from ncsdp.data import Graph


def _short_names(paths: Sequence[str]) -> list[str]:
    names = ["stdin" if path == "-" else Path(path).name for path in paths]
    uses = Counter(names)
    chosen = (name if uses[name] == 1 else path for name, path in zip(names, paths, strict=True))
    return ["_".join(name.split()) for name in chosen]


class Origin(NamedTuple):
    """All that a sentence's name depends on."""

    file: int
    id: str | None
    is_in_document: bool

    @classmethod
    def of(cls, file: int, graph: Graph) -> "Origin":
        return cls(file, graph.id, graph.document is not None)


class Name(NamedTuple):
    id: str
    opens_file: bool

    def give_to(self, graph: Graph) -> None:
        graph.id, graph.opens = self.id, "document" if self.opens_file else graph.opens


class Namer:
    """For the sentences of several files. An id that is missing or taken gets the file's name."""

    def __init__(self, paths: Sequence[str]) -> None:
        uses, self._prefixes = Counter[str](), []
        for name in _short_names(paths):
            uses[name] += 1
            self._prefixes.append(name if uses[name] == 1 else f"{name}:{uses[name]}")
        self._taken: set[str] = set()  # not ids of raw text or of tables, which so need no memory
        self.file = self._number = 0

    def name(self, origin: Origin) -> Name:
        file, given, is_in_document = origin
        self.file, self._number = file, self._number + 1 if file == self.file else 1
        free = given
        if free is None or free in self._taken or is_in_document:
            wanted = f"{self._prefixes[file]}:{given or self._number}"
            copies = (f"{wanted}.{copy}" for copy in count(2))
            free = next(one for one in chain([wanted], copies) if one not in self._taken)
        if given is not None and not is_in_document:
            self._taken.add(free)
        return Name(free, self._number == 1)

    @property
    def has_ids(self) -> bool:
        return bool(self._taken)

    def each_named(self, graphs: Iterable[tuple[int, Graph]]) -> Iterator[Graph]:
        for file, graph in graphs:
            self.name(Origin.of(file, graph)).give_to(graph)
            yield graph

    def named(self, graphs: Iterable[tuple[int, Graph]]) -> Iterator[Graph]:
        """Graphs that each follow the number of their file, kept apart if there are several."""
        return self.each_named(graphs) if len(self._prefixes) > 1 else (g for _, g in graphs)


def named(paths: Sequence[str], graphs: Iterable[tuple[int, Graph]]) -> Iterator[Graph]:
    return Namer(paths).named(graphs)


def keep_apart(paths: Sequence[str], files: Iterable[Iterable[Graph]]) -> Iterator[Graph]:
    return Namer(paths).each_named((at, one) for at, graphs in enumerate(files) for one in graphs)
