"""`read` and `read_many`: from strings and files to documents."""

import datetime
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple, cast

from ncsdp.data import Graph
from ncsdp.data.errors import InputTypeError
from ncsdp.data.files import FilePath
from ncsdp.data.time_types import report_doubts
from ncsdp.documents import GraphReader
from ncsdp.documents.folders import Files
from ncsdp.documents.markup import check_markup, document_graphs
from ncsdp.documents.opening import Choices
from ncsdp.documents.passages import Passage, Ready
from ncsdp.documents.rows import Row
from ncsdp.documents.tables.columns import Columns
from ncsdp.entities.linking import Linking
from ncsdp.events.times import Dating
from ncsdp.parser import Parser
from ncsdp.parser.inference.sentences import as_documents
from ncsdp.parser.model_files import BUNDLED_MODELS
from ncsdp.pipeline.document import Document
from ncsdp.pipeline.parsing_task import ParsingTask
from ncsdp.pipeline.running import run_task
from ncsdp.pipeline.settings import Settings

Source = str | os.PathLike[str] | tuple[Any, str]
_START = "\0"  # the id of an empty graph that goes before each text, through workers too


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


class _Label(NamedTuple):
    """What a document needs besides its graphs."""

    key: Any
    text: str | Callable[[], str]


class _Sources(NamedTuple):
    """How sources are read."""

    choices: Choices
    splits: bool  # whether each row, message and file of a folder is a document of its own

    def _file(self, path: Path, among: Files | None = None) -> Iterator[_Label | Passage]:
        (format, encoding, columns, sheet, whole_page), kept = self.choices, list[str]()
        reader = GraphReader(
            path,
            format,
            encoding,
            columns,
            sheet=sheet,
            whole_page=whole_page,
            among=among,
            kept=kept,
        )
        if reader.format not in ("", "table", "email") or not self.splits:
            yield _Label(path, partial("".join, kept))
        for passage in reader.passages:
            if isinstance(passage, Row) and self.splits:
                yield _Label(passage.document, passage.text)
            elif isinstance(passage, Row):
                kept.append("\n\n" * bool(kept) + passage.text)
            yield passage

    def _files(self, path: Path) -> Iterator[_Label | Passage]:
        files = Files([path])
        for one in files.paths:
            yield from self._file(Path(one), files)
        files.report()

    def passages(self, sources: Iterable[Source], labels: deque[_Label]) -> Iterator[Passage]:
        """Each label is noted in `labels`, and an empty graph takes its place."""
        for position, source in enumerate(sources):
            parts: Iterable[_Label | Passage]
            if isinstance(source, os.PathLike):
                parts = (self._files if self.splits else self._file)(Path(source))
            else:
                check_markup(self.choices.format)
                ((key, text),) = as_documents([source])
                key = key if isinstance(source, tuple | list) else position
                parts = (
                    _Label(key, text),
                    _Text(text, self.choices.format, str(key) if self.splits else None),
                )
            for part in parts:
                if isinstance(part, _Label):
                    labels.append(part)
                yield (
                    Ready(Graph([], id=_START, opens="document"))
                    if isinstance(part, _Label)
                    else part
                )


@cache
def _bundled_parser(settings: Settings) -> Parser:
    return settings.load_parser()


def _load(settings: Settings) -> Parser:
    """A bundled model is loaded only once. A folder may change between calls."""
    if settings.model in (None, *BUNDLED_MODELS):
        return _bundled_parser(Settings(model=settings.model, threads=settings.threads))
    return settings.load_parser()


def _task(
    crossing: bool, one_per_role: bool, names: bool, threshold: float | None, dating: Dating
) -> ParsingTask:
    linking = Linking.of(threshold) if names else None
    return ParsingTask(crossing=crossing, one_per_role=one_per_role, linking=linking, dating=dating)


def _documents(
    sources: Iterable[Source], how: _Sources, task: ParsingTask, settings: Settings
) -> Iterator[Document]:
    labels, parser = deque[_Label](), _load(settings)
    graphs: list[Graph] | None = None

    def load(wanted: Settings) -> Parser:
        return parser if wanted == settings else _load(wanted)

    def finished(graphs: list[Graph]) -> Document:
        key, text = labels.popleft()
        return Document(graphs, text, key, parser)

    with closing(run_task(task, settings, [how.passages(sources, labels)], load=load)) as results:
        for graph in results:
            if graph.id == _START:
                if graphs is not None:
                    yield finished(graphs)
                graphs = []
            elif graphs is not None:
                graphs.append(graph)
    report_doubts(task.tally)
    if graphs is not None:
        yield finished(graphs)


def read_many(
    sources: Iterable[Source],
    *,
    model: FilePath | Parser | None = None,
    workers: int | None = 1,
    threads: int | None = None,
    crossing: bool = True,
    one_per_role: bool = True,
    names: bool = True,
    link_threshold: float | None = None,
    long_sentences: str = "split",
    format: str | None = None,
    encoding: str | None = None,
    text_column: str | None = None,
    id_column: str | None = None,
    cell_markup: str | None = None,
    sheet: str | None = None,
    whole_page: bool = False,
    date: str | datetime.date | None = None,
    date_column: str | None = None,
    date_order: str | None = None,
) -> Iterator[Document]:
    """A document for each string, (key, text) pair or Path.

    So is each file of a folder, each row of a table and each message of a mailbox. They come
    lazily and in order. `workers` is a number of processes, or None for one a core.
    """
    if isinstance(sources, str | bytes | os.PathLike) or not isinstance(sources, Iterable):
        raise InputTypeError("give a list of texts or of Paths; for one, call ncsdp.read")
    if isinstance(sources, Mapping) or hasattr(sources, "columns"):
        sources = as_documents(cast(Any, sources))  # pairs of a mapping; a table is refused
    columns = Columns(text_column, id_column, cell_markup, date_column)
    how = _Sources(Choices(format, encoding, columns, sheet, whole_page), splits=True)
    settings = Settings(
        model=model, workers=workers, threads=threads, long_sentences=long_sentences
    )
    task = _task(crossing, one_per_role, names, link_threshold, Dating.of(date, date_order))
    return _documents(sources, how, task, settings)


def read(
    source: str | os.PathLike[str],
    *,
    model: FilePath | Parser | None = None,
    threads: int | None = None,
    crossing: bool = True,
    one_per_role: bool = True,
    names: bool = True,
    link_threshold: float | None = None,
    long_sentences: str = "split",
    format: str | None = None,
    encoding: str | None = None,
    text_column: str | None = None,
    id_column: str | None = None,
    cell_markup: str | None = None,
    sheet: str | None = None,
    whole_page: bool = False,
    date: str | datetime.date | None = None,
    date_column: str | None = None,
    date_order: str | None = None,
) -> Document:
    """Parse a text, and find who is meant in it. A str is the text itself, and a Path a file."""
    if not isinstance(source, str | os.PathLike):
        fix = "for several, call ncsdp.read_many"
        raise InputTypeError(
            f"give a text as a str, or a file as a Path, not {source!r:.60}; {fix}"
        )
    columns = Columns(text_column, id_column, cell_markup, date_column)
    how = _Sources(Choices(format, encoding, columns, sheet, whole_page), splits=False)
    settings = Settings(model=model, workers=1, threads=threads, long_sentences=long_sentences)
    task = _task(crossing, one_per_role, names, link_threshold, Dating.of(date, date_order))
    (document,) = _documents([source], how, task, settings)
    return document
