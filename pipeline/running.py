"""Runs a task over passages of input: in this process, or in workers if that pays."""

import math
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, NamedTuple

from ncsdp.cores import default_threads, within_wait_limit
from ncsdp.data import Graph, InputError
from ncsdp.data.long_sentences import within_limit
from ncsdp.documents.passages import Passage
from ncsdp.documents.rows import Row
from ncsdp.pipeline.backlog import Backlog, Job, Place, graphs_of
from ncsdp.pipeline.sentence_ids import Namer
from ncsdp.pipeline.settings import Settings
from ncsdp.pipeline.tasks import Task, outputs_of

if TYPE_CHECKING:
    from ncsdp.parser import Parser

_CHECKED_FIRST = 1000
# In characters. Large jobs make full batches, and small last ones let all workers end together.
_LARGEST_JOB, _SMALLEST_JOB = 150_000, 15_000
_SHARES_PER_WORKER = 1.5  # a job is one share of the input that has been read ahead
# One process takes a stretch of documents from one milestone to the next. Long ones make full
# batches, so they grow with the work that is done, by so many characters for each sentence.
_GROWTH = 30
_MAX_AUTOMATIC, _MAX_WORKERS = 32, 256


class Milestone(NamedTuple):
    """The start of a document. With the task's tally and notes, it is all that a run needs."""

    place: Place = Place(0, 0)
    sentences: int = 0  # before it
    has_ids: bool = False  # whether earlier files have ids of their own, which later ones avoid


def _count_workers(settings: Settings, backlog: Backlog) -> int:
    if settings.workers is not None:
        if not 1 <= settings.workers <= _MAX_WORKERS:
            raise InputError(f"--workers must be from 1 to {_MAX_WORKERS}, not {settings.workers}")
        return within_wait_limit(int(settings.workers))
    cores = min(default_threads() if settings.threads is None else settings.threads, _MAX_AUTOMATIC)
    if cores <= 1 or settings.device != "cpu" or settings.precision not in ("auto", "int8"):
        return 1
    backlog.fill(cores * _LARGEST_JOB)
    return max(min(cores, backlog.size // _LARGEST_JOB), 1)


class _Run:
    def __init__(
        self,
        task: Task,
        settings: Settings,
        sources: Iterable[Iterable[Passage]],
        start: Milestone,
        advance: Callable[[int], object],
        at_file: Callable[[int], object],
        reached: Callable[[Milestone], object] | None,
    ) -> None:
        self.advance, self.at_file, self.reached = advance, at_file, reached
        self._task, self._settings, self._done = task, settings, start.sentences
        self._namer = Namer(settings.files)
        self.backlog = Backlog(sources, settings, 0 if start.has_ids else start.place.file)
        # What is done is read again only for its ids. Those of rows depend on no others.
        done = (pair for pair in self.backlog.before(start.place) if not isinstance(pair[1], Row))
        deque(self._named(done) if len(settings.files) > 1 else done, maxlen=0)

    def _named(self, passages: Iterable[tuple[int, Passage]]) -> Iterator[Graph]:
        return self._namer.named(graphs_of(passages, self._settings))

    def _reach(self, place: Place | None) -> None:
        if place and self.reached:
            self.reached(Milestone(place, self._done, self._namer.has_ids))

    def _counted(self, sentences: Iterable[Graph]) -> Iterator[Graph]:
        for sentence in sentences:
            self._done += 1
            self.advance(1)
            self.at_file(self._namer.file)
            yield sentence

    def alone(self, load: Callable[[Settings], "Parser"]) -> Iterator[Any]:
        parser = place = None
        while place != self.backlog.end:
            size = min(2 * _SMALLEST_JOB + _GROWTH * self._done, _LARGEST_JOB)
            named = self._named(self.backlog.documents(size if self.reached else math.inf))
            sentences = within_limit(named, self._settings.long_sentences)
            # Loading a model can take seconds, so a fault near the input's start is reported first.
            sentences = chain(list(islice(sentences, _CHECKED_FIRST)), sentences)
            parser = parser or load(self._settings)
            yield from outputs_of(self._task, parser, self._counted(sentences), self._done + 1)
            self._reach(place := self.backlog.boundary())

    def _jobs(self, workers: int, ends: deque[tuple[int, Place | None]]) -> Iterator[Job]:
        """For each, its last file and any boundary after it are added to `ends`."""
        parts = _SHARES_PER_WORKER * workers
        while True:
            self.backlog.fill(int(parts * _LARGEST_JOB))
            share = min(max(int(self.backlog.size / parts), _SMALLEST_JOB), _LARGEST_JOB)
            if not (job := self.backlog.job(share)):
                return
            ends.append((job[-1][0], self.backlog.boundary()))
            yield job

    def in_workers(self, settings: Settings, parser: "Parser", count: int) -> Iterator[Any]:
        from ncsdp.pipeline.workers import Workers

        ends = deque[tuple[int, Place | None]]()
        with Workers(self._task, settings, parser, count) as workers:
            for done, output in workers.run(self._jobs(count, ends), self._namer, self._done):
                self._done, (file, place) = self._done + done, ends.popleft()
                self.advance(done)
                self.at_file(place.file if place else file)
                yield from output
                self._reach(place)


def run_task(
    task: Task,
    settings: Settings,
    sources: Iterable[Iterable[Passage]],
    *,
    load: Callable[[Settings], "Parser"] = Settings.load_parser,
    advance: Callable[[int], object] = lambda count: None,
    at_file: Callable[[int], object] = lambda number: None,
    start: Milestone | None = None,
    reached: Callable[[Milestone], object] | None = None,
) -> Generator[Any, None, None]:
    """The task's output, in order. Close it after use.

    `advance` is told each number of sentences done, and `at_file` how many files are. `reached` is
    told milestones once all the output before them has been taken. A later run can `start` at one.
    """
    run = _Run(task, settings, sources, start or Milestone(), advance, at_file, reached)
    if (count := _count_workers(settings, run.backlog)) > 1:
        is_automatic = settings.workers is None
        threads = 1 if is_automatic or settings.threads is None else settings.threads
        parser = load(of_workers := replace(settings, threads=threads))
        # Only in int8 is a graph the same in any batch, and so in any process.
        if parser.precision == "int8" or not is_automatic:
            yield from run.in_workers(of_workers, parser, count)
            return
    yield from run.alone(load)
