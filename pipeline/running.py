"""Runs a task over passages of input: in this process, or in workers if that pays."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from ncsdp.cores import default_threads, within_wait_limit
from ncsdp.data import Graph, InputError
from ncsdp.data.long_sentences import within_limit
from ncsdp.documents.passages import Passage, divided
from ncsdp.pipeline.sentence_ids import named
from ncsdp.pipeline.settings import Settings

if TYPE_CHECKING:
    from ncsdp.parser import Parser
    from ncsdp.pipeline.workers import Job, Task

_CHECKED_FIRST = 1000
# In characters. Large jobs make full batches, and small last ones let all workers end together.
_LARGEST_JOB, _SMALLEST_JOB = 150_000, 15_000
_PASSAGE_COST = 10  # so that a job of empty passages is bounded too
_MAX_AUTOMATIC, _MAX_WORKERS = 32, 256


class _Backlog:
    """The passages that have been read ahead, each after the number of its file."""

    def __init__(self, sources: Iterable[Iterable[Passage]]) -> None:
        self._rest = ((at, one) for at, passages in enumerate(sources) for one in divided(passages))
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


def _count_workers(settings: Settings, backlog: _Backlog) -> int:
    if settings.workers is not None:
        if not 1 <= settings.workers <= _MAX_WORKERS:
            raise InputError(f"--workers must be from 1 to {_MAX_WORKERS}, not {settings.workers}")
        return within_wait_limit(int(settings.workers))
    cores = min(default_threads() if settings.threads is None else settings.threads, _MAX_AUTOMATIC)
    if cores <= 1 or settings.device != "cpu" or settings.precision not in ("auto", "int8"):
        return 1
    backlog.fill(cores * _LARGEST_JOB)
    return max(min(cores, backlog.size // _LARGEST_JOB), 1)


def _counted(sentences: Iterable[Graph], advance: Callable[[int], object]) -> Iterator[Graph]:
    for sentence in sentences:
        advance(1)
        yield sentence


def run_task(
    task: "Task",
    settings: Settings,
    sources: Iterable[Iterable[Passage]],
    *,
    load: Callable[[Settings], "Parser"] = Settings.load_parser,
    advance: Callable[[int], object] = lambda count: None,
) -> Generator[Any, None, None]:
    """The task's output, in order. Close it after use.

    `advance` is told each number of sentences done.
    """
    backlog = _Backlog(sources)
    if (count := _count_workers(settings, backlog)) > 1:
        from ncsdp.pipeline.workers import Workers

        is_automatic = settings.workers is None
        threads = 1 if is_automatic or settings.threads is None else settings.threads
        parser = load(of_workers := replace(settings, threads=threads))
        # Only in int8 is a graph the same in any batch, and so in any process.
        if parser.precision == "int8" or not is_automatic:
            with Workers(task, of_workers, parser, count) as workers:
                for done, output in workers.run(backlog.jobs(count)):
                    advance(done)
                    yield from output
            return
    sentences = within_limit(named(settings.files, backlog.files()), settings.long_sentences)
    # Loading a model can take seconds, so a fault near the input's start is reported first.
    sentences = chain(list(islice(sentences, _CHECKED_FIRST)), sentences)
    yield from task.texts(load(settings), _counted(sentences, advance), 1)
