"""Runs a task in worker processes, which split, parse and format a job of passages at a time.

A sentence's number and id depend on all sentences before it. So a worker first reports what it
has read, is told the numbers, and only then parses. Names depend on earlier sentences too, so a
task may hand what it remembers to the next job, through the main process.
"""

import gc
import logging
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import traceback
from collections import Counter, deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import TYPE_CHECKING, Any, NamedTuple

from ncsdp.data.long_sentences import count_within_limit, within_limit
from ncsdp.pipeline.backlog import Job as Job  # released here
from ncsdp.pipeline.backlog import graphs_of
from ncsdp.pipeline.sentence_ids import Namer, Origin
from ncsdp.pipeline.settings import Settings, switch_threads_promptly
from ncsdp.pipeline.tasks import Task as Task  # released here
from ncsdp.pipeline.tasks import outputs_of
from ncsdp.starting import WORKER, starting

if TYPE_CHECKING:
    from ncsdp.parser import Parser

_Notice = tuple[str, int, str]  # the logger, the level and the message
_OF_THE_INPUT = "ncsdp.data", "ncsdp.documents"  # loggers whose notices are never repeats
_JOBS_AHEAD = 2  # for each worker, beyond the next to be written; this bounds the memory


class _Census(NamedTuple):
    sentences: int
    origins: list[Origin]


class _Result(NamedTuple):
    sentences: int
    output: list[Any]
    tally: Counter[str]
    notes: dict[str, Any]
    notices: list[_Notice]


class _Memory(NamedTuple):
    pickled: bytes | None  # None asks for that of the job before
    topic: str


class _Relay:
    def __init__(self, pipe: Connection) -> None:
        self._pipe = pipe

    def take(self, topic: str = "") -> Any:
        self._pipe.send(_Memory(None, topic))
        return pickle.loads(self._pipe.recv())  # which another of our workers wrote

    def give(self, memory: object, topic: str = "") -> None:
        self._pipe.send(_Memory(pickle.dumps(memory), topic))


class _Notices(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.held: list[_Notice] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.held.append((record.name, record.levelno, record.getMessage()))


def _notes(task: Task) -> dict[str, Any]:
    return getattr(task, "notes", {})  # a task of an earlier release has none


def _do_job(
    pipe: Connection, task: Task, options: Settings, parser: "Parser", notices: _Notices
) -> None:
    read = list(graphs_of(pipe.recv(), options))
    count = count_within_limit([graph for _, graph in read], options.long_sentences)
    origins = [Origin.of(*pair) for pair in read] if len(options.files) > 1 else []
    pipe.send(_Census(count, origins))
    first, names = pipe.recv()
    for (_, graph), name in zip(read, names, strict=False):
        name.give_to(graph)
    sentences = within_limit((graph for _, graph in read), options.long_sentences)
    task.tally, task.relay = Counter(), _Relay(pipe)
    output = list(outputs_of(task, parser, sentences, first))
    pipe.send(_Result(count, output, task.tally, _notes(task), notices.held))
    notices.held.clear()


def _serve(
    pipe: Connection,
    inherited: list[Connection],
    task: Task,
    options: Settings,
    parser: "Parser | None",
) -> None:
    # While a fork holds the other ends open, no worker would notice the main process's death.
    for other in inherited:
        other.close()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    # A job makes many objects, and few are left after it. So cycles are sought only then.
    gc.freeze()
    gc.disable()
    logger, notices = logging.getLogger("ncsdp"), _Notices()
    logger.handlers, logger.propagate = [notices], False
    logger.setLevel(logging.INFO)
    try:
        parser = parser or options.load_parser()
        switch_threads_promptly(parser)
        notices.held.clear()  # the main process has loaded the model too, and said all this
        while True:
            _do_job(pipe, task, options, parser, notices)
            gc.collect(0)
    except (EOFError, ConnectionError):
        pass
    except Exception as error:
        # Not every exception can be unpickled.
        kinds = (ValueError, OSError, MemoryError)
        kind = next((kind for kind in kinds if isinstance(error, kind)), None)
        sent = kind(str(error)) if kind else RuntimeError(f"{type(error).__name__}: {error}")
        sent.add_note(f"In a worker:\n{traceback.format_exc()}")
        with suppress(ConnectionError, EOFError):
            pipe.send(sent)
            pipe.recv()  # until it is stopped, so that its death does not hide the error


def _can_fork(parser: "Parser") -> bool:
    """A fork starts at once and shares the model's memory, but threads do not survive it."""
    return sys.platform == "linux" and parser.precision == "int8" and threading.active_count() == 1


class Workers:
    """A context manager, which leaves no process behind."""

    def __init__(self, task: Task, options: Settings, parser: "Parser", count: int) -> None:
        self._task, self._files, self._owner = task, options.files, os.getpid()
        self._processes: dict[Connection, Any] = {}
        self._told: set[_Notice] = set()
        forks = _can_fork(parser)
        # A published encoder's tokenizer would start threads in each worker, and warn in a fork.
        os.environ.setdefault("TOKENIZERS_PARALLELISM", "false")
        context: Any = multiprocessing.get_context("fork" if forks else "spawn")
        try:
            for _ in range(count):
                ours, theirs = context.Pipe()
                inherited = [*self._processes, ours] if forks else []
                shared = task, Settings.of(options), parser if forks else None
                # Python would wait at its exit for any other, if the caller has left this open.
                process = context.Process(
                    None, _serve, WORKER, (theirs, inherited, *shared), daemon=True
                )
                with starting(forks=forks):
                    process.start()
                    self._processes[ours] = process
                theirs.close()
        except BaseException:
            self.__exit__()
            raise

    def __enter__(self) -> "Workers":
        return self

    def __exit__(self, *_: object) -> None:
        if os.getpid() != self._owner:  # the caller has forked, and they are not this process's
            return
        for process in self._processes.values():
            process.kill()  # they hold no file or other state
        for pipe, process in self._processes.items():
            process.join()
            pipe.close()

    @contextmanager
    def _alive(self, pipe: Connection) -> Iterator[None]:
        try:
            yield
        except (EOFError, OSError):
            (process := self._processes[pipe]).join(5)
            code = process.exitcode or 0
            how = f"was ended by signal {-code}" if code < 0 else f"ended with status {code}"
            advice = "if memory ran out, try fewer with --workers N"
            raise ChildProcessError(f"a worker {how}; {advice}") from None

    def _send(self, pipe: Connection, message: object) -> None:
        with self._alive(pipe):
            pipe.send(message)

    def _report(self, result: _Result) -> None:
        self._task.tally.update(result.tally)
        _notes(self._task).update(result.notes)
        for notice in result.notices:
            name, level, message = notice
            if notice not in self._told:
                logging.getLogger(name).log(level, "%s", message)
            if not name.startswith(_OF_THE_INPUT):  # each worker may say it of the model
                self._told.add(notice)

    def run(
        self, jobs: Iterator[Job], namer: Namer | None = None, sentences: int = 0
    ) -> Iterator[tuple[int, list[Any]]]:
        """Each job's number of sentences and its output, in order. So many `sentences` are done."""
        idle, namer = deque(self._processes), namer or Namer(self._files)
        busy: dict[Connection, int] = {}
        waiting: dict[int, tuple[Connection, _Census]] = {}
        finished: dict[int, _Result | Exception] = {}
        asking: dict[tuple[int, str], Connection] = {}
        memories: dict[tuple[int, str], bytes] = {}  # by the job that they are for, and the topic
        sent = numbered = written = 0
        job = next(jobs, None)
        while job or written < sent:
            while job and idle and sent - written <= _JOBS_AHEAD * len(self._processes):
                self._send(pipe := idle.popleft(), job)
                busy[pipe], sent, job = sent, sent + 1, next(jobs, None)
            for pipe in filter(wait(list(busy)).__contains__, list(busy)):
                with self._alive(pipe):
                    answer = pipe.recv()
                if isinstance(answer, _Census):
                    waiting[busy[pipe]] = pipe, answer
                elif not isinstance(answer, _Memory):
                    finished[busy.pop(pipe)] = answer
                    idle.extend([pipe] * isinstance(answer, _Result))
                elif answer.pickled is not None:
                    memories[busy[pipe] + 1, answer.topic] = answer.pickled
                elif busy[pipe]:
                    asking[busy[pipe], answer.topic] = pipe
                else:
                    self._send(pipe, pickle.dumps(None))
            for key in asking.keys() & memories.keys():
                self._send(asking.pop(key), memories.pop(key))
            while numbered in waiting:
                pipe, census = waiting.pop(numbered)
                self._send(pipe, (sentences + 1, list(map(namer.name, census.origins))))
                numbered, sentences = numbered + 1, sentences + census.sentences
            while written in finished:
                if isinstance(result := finished.pop(written), Exception):
                    raise result
                self._report(result)
                yield result.sentences, result.output
                written += 1
