"""Runs a task over a command's input: in this process, or in workers if that pays."""

from argparse import Namespace
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING

from ncsdp.cores import default_threads
from ncsdp.data import Graph, InputError
from ncsdp.data.formats import GraphReader
from ncsdp.data.formats.passages import Passage
from ncsdp.data.long_sentences import within_limit
from ncsdp.scripts.inputs import named, read
from ncsdp.scripts.process import load_parser
from ncsdp.scripts.reports import progress_bar, with_progress

if TYPE_CHECKING:
    from ncsdp.parser import Parser
    from ncsdp.scripts.workers import Job, Task

_CHECKED_FIRST = 1000
# In characters. Large jobs make full batches, and small last ones let all workers end together.
_LARGEST_JOB, _SMALLEST_JOB = 150_000, 15_000
_PASSAGE_COST = 10  # so that a job of empty passages is bounded too
_MAX_AUTOMATIC, _MAX_WORKERS = 32, 256


class _Backlog:
    """The passages that have been read ahead, each after the number of its file."""

    def __init__(self, readers: Iterable[GraphReader]) -> None:
        self._rest = ((at, one) for at, reader in enumerate(readers) for one in reader.passages)
        self._held = deque[tuple[int, Passage]]()
        self.size = 0

    def fill(self, size: int) -> None:
        while self.size < size and (item := next(self._rest, None)):
            self._held.append(item)
            self.size += item[1].size + _PASSAGE_COST

    def jobs(self, workers: int) -> Iterator["Job"]:
        while True:
            self.fill(2 * workers * _LARGEST_JOB)
            if not self._held:
                return
            share = min(max(self.size // (2 * workers), _SMALLEST_JOB), _LARGEST_JOB)
            job, left = [], max(self.size - share, 0)
            while self.size > left:
                job.append(self._held.popleft())
                self.size -= job[-1][1].size + _PASSAGE_COST
            yield job

    def files(self) -> Iterator[tuple[int, Graph]]:
        held = (self._held.popleft() for _ in range(len(self._held)))
        return ((at, graph) for at, one in chain(held, self._rest) for graph in one.graphs())


def _count_workers(options: Namespace, backlog: _Backlog) -> int:
    if options.workers is not None:
        if not 1 <= options.workers <= _MAX_WORKERS:
            raise InputError(f"--workers must be from 1 to {_MAX_WORKERS}, not {options.workers}")
        return int(options.workers)
    cores = min(default_threads() if options.threads is None else options.threads, _MAX_AUTOMATIC)
    if cores <= 1 or options.device != "cpu" or options.precision not in ("auto", "int8"):
        return 1
    backlog.fill(cores * _LARGEST_JOB)
    return max(min(cores, backlog.size // _LARGEST_JOB), 1)


def _here(
    task: "Task", options: Namespace, backlog: _Backlog, parser: "Parser | None"
) -> Iterator[str]:
    sentences = within_limit(named(options.files, backlog.files()), options.long_sentences)
    # Loading a model can take seconds, so a fault near the input's start is reported first.
    sentences = chain(list(islice(sentences, _CHECKED_FIRST)), sentences)
    return task.texts(parser or load_parser(options), iter(with_progress(sentences)), 1)


def outputs(
    task: "Task", options: Namespace, first: GraphReader, loaded: "Parser | None" = None
) -> Generator[str, None, None]:
    """The task's output for `options.files`, of which the `first` is open. Close it after use."""
    backlog = _Backlog(chain([first], (read(path, options) for path in options.files[1:])))
    if (count := _count_workers(options, backlog)) > 1:
        from ncsdp.scripts.workers import Workers

        is_automatic = options.workers is None
        threads = 1 if is_automatic or options.threads is None else options.threads
        settings = Namespace(**vars(options) | {"threads": threads})
        parser = load_parser(settings)
        # Only in int8 is a graph the same in any batch, and so in any process.
        if parser.precision == "int8" or not is_automatic:
            with Workers(task, settings, parser, count) as workers, progress_bar() as advance:
                for sentences, text in workers.run(backlog.jobs(count)):
                    advance(sentences)
                    yield text
            return
    yield from _here(task, options, backlog, loaded)
