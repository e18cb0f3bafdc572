"""The input that has been read ahead, and how it is cut into jobs."""

import logging
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ncsdp.data import Graph
from ncsdp.data.boundaries import document_key, opens_document
from ncsdp.data.errors import as_input_error
from ncsdp.documents.passages import Passage, Ready, divided
from ncsdp.documents.rows import Row
from ncsdp.pipeline.settings import Settings

logger = logging.getLogger("ncsdp.documents")
Job = list[tuple[int, Passage]]  # each passage after the number of its file
_PASSAGE_COST = 10  # so that a job of empty passages is bounded too


class Place(NamedTuple):
    """Of a passage. Both count from 0."""

    file: int
    passage: int


class _Item(NamedTuple):
    place: Place
    passage: Passage
    opens_document: bool

    @property
    def size(self) -> int:
        return self.passage.size + _PASSAGE_COST


@contextmanager
def _leaving_out(file: int, settings: Settings) -> Iterator[None]:
    """A cell's markup, and all sentences, are found only now, and not as the file is read."""
    try:
        yield
    except Exception as error:
        if not settings.skippable or settings.files[file] not in settings.skippable:
            raise
        logger.warning("Left out a part: %s", as_input_error(error, settings.files[file]))


def graphs_of(
    job: Iterable[tuple[int, Passage]], settings: Settings
) -> Iterator[tuple[int, Graph]]:
    """Each after the number of its file."""
    for file, passage in job:
        try:
            graphs = passage.graphs()
        except Exception:
            with _leaving_out(file, settings):
                raise
        else:
            for graph in graphs:
                yield file, graph


def _parts(file: int, passage: Passage, settings: Settings) -> Iterator[Passage]:
    with _leaving_out(file, settings):
        yield from divided([passage])


def _items(file: int, passages: Iterable[Passage], settings: Settings) -> Iterator[_Item]:
    count, key = 0, None
    for whole in passages:
        for passage in _parts(file, whole, settings) if isinstance(whole, Row) else (whole,):
            opens = not count or isinstance(passage, Row)
            if isinstance(passage, Ready):
                # Among several files an id may yet be changed, and so it shows no document.
                own = document_key(passage.graph)[: 2 if len(settings.files) > 1 else None]
                opens = (
                    opens
                    or own != key
                    or opens_document(passage.graph, document_key(passage.graph))
                )
                key = own
            yield _Item(Place(file, count), passage, opens)
            count += 1


class Backlog:
    """The files before `first` are never opened."""

    def __init__(
        self, sources: Iterable[Iterable[Passage]], settings: Settings, first: int = 0
    ) -> None:
        wanted = ((at, passages) for at, passages in enumerate(sources) if at >= first)
        self._rest = (item for pair in wanted for item in _items(*pair, settings))
        self._held, self.end = deque[_Item](), Place(len(settings.files), 0)
        self.size = 0

    def fill(self, size: int) -> None:
        while self.size < size and (item := next(self._rest, None)):
            self._held.append(item)
            self.size += item.size

    def _next(self) -> _Item | None:
        self.fill(1)
        return self._held[0] if self._held else None

    def _take(self) -> tuple[int, Passage]:
        item = self._held.popleft()
        self.size -= item.size
        return item.place.file, item.passage

    def boundary(self) -> Place | None:
        """Where the rest starts, if a document starts there or nothing is left."""
        item = self._next()
        return self.end if item is None else item.place if item.opens_document else None

    def before(self, place: Place) -> Iterator[tuple[int, Passage]]:
        while (item := self._next()) and item.place < place:
            yield self._take()

    def documents(self, size: float) -> Iterator[tuple[int, Passage]]:
        """The passages of whole documents, until they have at least this size."""
        while (item := self._next()) and (size > 0 or not item.opens_document):
            size -= item.size
            yield self._take()

    def job(self, size: int) -> Job:
        """Of those that are held. If a document starts within it, it ends before the last such."""
        count = whole = 0
        for item in self._held:
            whole = count if item.opens_document else whole
            if size <= 0:
                count = whole or count
                break
            count, size = count + 1, size - item.size
        return [self._take() for _ in range(count)]
