"""Leaves out the graphs in a folder that ncsdp made of other files there, and would double."""

import logging
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, groupby, islice

from ncsdp.data.errors import InputError
from ncsdp.data.files import ending
from ncsdp.data.graph import Graph
from ncsdp.documents.isolation import Isolation
from ncsdp.documents.opening import GRAPH_FORMATS, Choices, opened
from ncsdp.documents.passages import Passage, Ready, divided

logger = logging.getLogger(__name__)
_COMPARED = 5  # sentences
_NEW_DOCUMENT = "# newdoc id = "


def _letters(graphs: Iterable[Graph]) -> str:
    return "".join(word for graph in islice(graphs, _COMPARED) for word in graph.words)


def _opening(path: str, choices: Choices) -> Iterator[str]:
    """Of a file of text. It is read again later, and gets its notices then."""
    ours = logging.getLogger("ncsdp")
    level, letters = ours.level, ""
    ours.setLevel(logging.CRITICAL)
    try:
        with opened(path, choices) as file:
            if file.format not in GRAPH_FORMATS:
                letters = _letters(g for part in divided(file.passages) for g in part.graphs())
    finally:
        ours.setLevel(level)
    yield letters


def _bare_name(path: str) -> str:
    """As an id has it."""
    return "_".join(os.path.basename(path).split())


class _Claims:
    """Follows a file's graphs, and gives the source that each names: "" if it names none."""

    def __init__(self, path: str) -> None:
        self._path, self._document = path, ""

    def __call__(self, graph: Graph) -> str:
        for comment in graph.comments:
            if comment.startswith(_NEW_DOCUMENT):
                self._document = comment.removeprefix(_NEW_DOCUMENT)
        if graph.source != self._path:
            return graph.source or ""
        name, colon, _ = (graph.id or "").partition(":")
        return name if colon else self._document or graph.document or ""


class Originals:
    """The files of a run, of which any may be the source of another's graphs."""

    def __init__(self, paths: Iterable[str], isolation: Isolation) -> None:
        self._isolation, self._openings = isolation, dict[str, str]()
        self._by_name = defaultdict[str, list[str]](list)
        self._by_folder = defaultdict[str, list[str]](list)
        for path in paths:
            self._by_name[_bare_name(path)].append(path)
            self._by_folder[os.path.dirname(path)].append(path)

    def _starts_with(self, path: str, letters: str, choices: Choices) -> bool:
        if path not in self._openings:
            self._openings[path] = ""
            with suppress(InputError):
                (self._openings[path],) = self._isolation.run(_opening, path, choices)
        return self._openings[path] == letters != ""

    def _alike(self, others: list[str], graphs: list[Graph], choices: Choices) -> str | None:
        letters = _letters(graphs)
        return next((one for one in others if self._starts_with(one, letters, choices)), None)

    def _named(self, claim: str, graphs: list[Graph], path: str, choices: Choices) -> str | None:
        """The claim may count from a folder that we do not know. Then the text decides."""
        if not (others := [one for one in self._by_name.get(_bare_name(claim), ()) if one != path]):
            return None
        meant = set(map(os.path.realpath, (claim, os.path.join(os.path.dirname(path), claim))))
        exact = (one for one in others if os.path.realpath(one) in meant)
        return next(exact, None) or self._alike(others, graphs, choices)

    def _unnamed(self, graphs: list[Graph], path: str, choices: Choices) -> str | None:
        """In some formats, the output for a single file only numbers its sentences."""
        claim, is_first = _Claims(path)(graphs[0]), (graphs[0].id or "1").rpartition(":")[2] == "1"
        if not is_first or graphs[0].source != path or ending(claim).isalpha():
            return None
        return self._alike(self._by_folder[os.path.dirname(path)], graphs, choices)

    def without_doubles(
        self, passages: Iterable[Passage], path: str, choices: Choices
    ) -> Iterator[Passage]:
        """The passages of a file of graphs. If none is left, that is an `InputError`."""
        graphs = (graph for passage in passages for graph in passage.graphs())
        if (head := list(islice(graphs, _COMPARED))) and (
            whole := self._unnamed(head, path, choices)
        ):
            raise _doubled(whole, path)
        doubled, is_any_left = None, False
        for claim, run in groupby(chain(head, graphs), _Claims(path)):
            first = list(islice(run, _COMPARED))
            if source := self._named(claim, first, path, choices):
                doubled = doubled or source
            else:
                is_any_left = True
                yield from map(Ready, chain(first, run))  # noqa: B031
        if doubled and not is_any_left:
            raise _doubled(doubled, path)
        if doubled:
            notice = "%s: graphs of files that are read too are left out, such as those of %s."
            logger.warning(notice, path, doubled)


def _doubled(source: str, path: str) -> InputError:
    problem = f"these are graphs that ncsdp made of {source}, which is read too"
    return InputError(f"{problem}; name it to have it read", path)
