"""Strings and files as one stream of passages, with marks where documents start or fail."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ncsdp.data import Graph, InputError
from ncsdp.data.errors import as_input_error
from ncsdp.data.files import FilePath
from ncsdp.data.long_sentences import within_limit
from ncsdp.documents import GraphReader
from ncsdp.documents.folders import Files
from ncsdp.documents.isolation import Isolation
from ncsdp.documents.markup import check_markup, document_graphs
from ncsdp.documents.opening import Choices
from ncsdp.documents.passages import Passage, Ready, divided
from ncsdp.documents.rows import Row
from ncsdp.events.times.dating import check_own_date
from ncsdp.parser.inference.sentences import as_documents

Source = str | os.PathLike[str] | tuple[Any, str]
# The ids of empty graphs, which pass through workers too. One goes before each label's passages.
START, FAILED = "\0", "\0failed"


class Label(NamedTuple):
    """What a document needs besides its graphs. `is_found`: its file is one of a folder's."""

    key: Any
    text: str | Callable[[], str]
    is_found: bool = False


class Failure(NamedTuple):
    """It stands among the labels. The document before it may be `cut_short` by it."""

    error: Exception
    cut_short: bool = False
    is_found: bool = False
    is_final: bool = False  # no source's fault, but the caller's


class _Text(NamedTuple):
    text: str
    markup: str | None
    document: str | None

    @property
    def size(self) -> int:
        return len(self.text)

    def graphs(self) -> list[Graph]:
        graphs = list(document_graphs(self.text, self.markup))
        for graph in graphs:
            graph.document = self.document
        return graphs


class _Checked(NamedTuple):
    """Raised on its way, an error would take the earlier documents of its batch with it."""

    passage: Passage
    source: str | None
    refuses_long: bool

    @property
    def size(self) -> int:
        return self.passage.size

    def graphs(self) -> list[Graph]:
        try:
            graphs = self.passage.graphs()
            for graph in graphs[:1]:
                check_own_date(graph)
            return list(within_limit(graphs, "refuse")) if self.refuses_long else graphs
        except Exception as error:
            message = str(as_input_error(error, self.source))
            return [Graph([], id=FAILED, source=self.source, comments=[message])]


def error_of(failed: Graph) -> InputError:
    error = InputError(failed.comments[0])
    error.source = failed.source
    return error


_Part = Label | Failure | Passage


class Sources(NamedTuple):
    """How sources are read."""

    choices: Choices
    splits: bool  # whether each row, message and file of a folder is a document of its own
    refuses_long: bool = False
    goes_on: bool = False  # after a source that cannot be read
    are_several: bool = False

    def _reader(self, path: Path, among: Files | None, kept: list[str]) -> GraphReader:
        choices = (
            self.choices.for_mixed_files(in_folder=False) if self.are_several else self.choices
        )
        format, encoding, columns, sheet, whole_page = choices
        options: dict[str, Any] = {"sheet": sheet, "whole_page": whole_page, "kept": kept}
        return GraphReader(path, format, encoding, columns, among=among, **options)

    def _whole(self, path: Path) -> Iterator[_Part]:
        reader = self._reader(path, None, kept := list[str]())
        yield Label(path, partial("".join, kept))
        for passage in reader.passages:
            if isinstance(passage, Row):
                kept.append("\n\n" * bool(kept) + passage.text)
            yield passage

    def _file(self, path: Path, among: Files) -> Iterator[_Part]:
        is_found, is_open, kept = among.is_found(path), False, list[str]()
        try:
            reader = self._reader(path, among, kept)
            if is_open := reader.format not in ("table", "email"):
                yield Label(path, partial("".join, kept), is_found)
            for passage in reader.passages:
                if is_row := isinstance(passage, Row):
                    yield Label(passage.document, passage.text, is_found)
                is_open = True
                for part in divided([passage]):
                    yield _Checked(part, str(path), self.refuses_long)
                is_open = not is_row
        except InputError as error:
            if error.source is None:  # a fault of the options
                raise
            yield Failure(error, is_open, is_found)

    def _files(self, path: Path, isolation: Isolation | None) -> Iterator[_Part]:
        files = _Unskipped([path], isolation=isolation)
        yield from (Failure(error, is_found=True) for error in files.skipped.values())
        for one in files.paths:
            yield from self._file(Path(one), files)

    def _text(self, source: str | tuple[Any, str], position: int) -> Iterator[_Part]:
        ((key, text),) = as_documents([source])
        key = key if isinstance(source, tuple | list) else position
        passage = _Text(text, self.choices.format, str(key) if self.splits else None)
        yield Label(key, text)
        yield _Checked(passage, None, self.refuses_long) if self.splits else passage

    def _parts(self, sources: Iterable[Source]) -> Iterator[_Part]:
        isolation = Isolation() if self.goes_on else None
        for position, source in enumerate(sources):
            if not isinstance(source, os.PathLike):
                check_markup(self.choices.format)
                yield from self._text(source, position)
            elif not self.splits:
                yield from self._whole(Path(source))
            else:
                try:
                    yield from self._files(Path(source), isolation)
                except InputError as error:
                    if error.source is None:
                        raise
                    yield Failure(error)

    def _up_to_any_error(self, sources: Iterable[Source]) -> Iterator[_Part]:
        try:
            for part in self._parts(sources):
                yield part
                if isinstance(part, Failure) and not (part.is_found or self.goes_on):
                    return
        except Exception as error:
            if not self.splits:
                raise
            yield Failure(error, is_final=True)

    def passages(
        self, sources: Iterable[Source], labels: deque[Label | Failure]
    ) -> Iterator[Passage]:
        """Each label and failure is noted in `labels`, and an empty graph takes its place."""
        for part in self._up_to_any_error(sources):
            if isinstance(part, Label | Failure):
                labels.append(part)
                yield Ready(Graph([], id=START, opens="document"))
            else:
                yield part


class _Unskipped(Files):
    """Leaves it to the caller to tell of a file's error, in its turn."""

    def skip(self, path: str, error: InputError) -> None:
        self.skipped[path] = error

    def skipping(self, path: FilePath) -> Any:
        return nullcontext()
