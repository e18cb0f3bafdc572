"""Runs readers in another process, so that a library's crash costs only the file that caused it."""

import logging
import os
import pickle
import signal
import subprocess
import sys
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import IO, Any, NamedTuple

from ncsdp.data.errors import InputError, as_input_error

MAX_BYTES = 2 * 2**30
MAX_SECONDS = 300  # of the processor's time, from one result to the next
_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as this; this._serve()"
_ALONE = "save it again, or give it alone to have it read without limits"


class _Notice(NamedTuple):
    logger: str
    level: int
    message: str


class _End(NamedTuple):
    error: InputError | None = None


class _Forwarding(logging.Handler):
    def __init__(self, answers: IO[bytes]) -> None:
        super().__init__()
        self._answers = answers

    def emit(self, record: logging.LogRecord) -> None:
        pickle.dump(_Notice(record.name, record.levelno, record.getMessage()), self._answers)


def _limit_memory(size: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # on Windows, or under a lower limit
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (size, size))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def _limit_time(seconds: float) -> None:
    """The signal ends the process, even within a library's endless loop."""
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_PROF, seconds)


def _serve() -> None:
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # a library may print
    logger = logging.getLogger("ncsdp")
    logger.addHandler(_Forwarding(answers))
    logger.setLevel(logging.INFO)
    size, seconds = pickle.load(sys.stdin.buffer)
    _limit_memory(size)
    pickle.dump(_End(), answers)
    while True:
        answers.flush()
        # This fails once the other process has gone, which ends this one.
        folder, read, source, arguments = pickle.load(sys.stdin.buffer)
        end = _End()
        try:
            os.chdir(folder)
            _limit_time(seconds)
            for result in read(source, *arguments):
                answers.write(pickle.dumps(result))
                _limit_time(seconds)
        except Exception as error:
            end = _End(as_input_error(error, source))
        pickle.dump(end, answers)


def _stop(process: "subprocess.Popen[bytes]", owner: int) -> None:
    if os.getpid() == owner:  # and not in a fork of it
        process.kill()
        with suppress(OSError), process:  # which closes the pipes, and waits
            pass


class _Helper:
    """Only our own two processes write what is unpickled here."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, *map(os.path.abspath, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each would count against the memory
            start_new_session=True,  # so that Ctrl-C does not pass for a crash
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self.owner = os.getpid()
        self.stop = weakref.finalize(self, _stop, self._process, self.owner)
        self.send((MAX_BYTES, MAX_SECONDS))
        self.receive()

    def send(self, message: object) -> None:
        assert self._process.stdin
        pickle.dump(message, self._process.stdin)
        self._process.stdin.flush()

    def receive(self) -> Any:
        assert self._process.stdout
        return pickle.load(self._process.stdout)

    def cause_of_death(self) -> str:
        if -self._process.wait() == getattr(signal, "SIGPROF", None):
            return f"its reader was stuck for {MAX_SECONDS} seconds"
        return f"its reader crashed, or needed over {MAX_BYTES / 2**30:g} GB of memory"


class Isolation:
    """Its process starts when it is first needed, and ends with this object."""

    def __init__(self) -> None:
        self._idle: _Helper | None = None
        self._can_start = bool(sys.executable) and not getattr(sys, "frozen", False)

    def _helper(self) -> _Helper | None:
        helper, self._idle = self._idle, None
        if self._can_start and not (helper and helper.owner == os.getpid()):
            try:
                return _Helper()
            except (OSError, EOFError, pickle.UnpicklingError):
                self._can_start = False  # as where Python is embedded in another program
        return helper if self._can_start else None

    def run(
        self, read: Callable[..., Iterable[Any]], source: str, *arguments: Any
    ) -> Iterator[Any]:
        """The results of `read(source, *arguments)`. Its notices are logged here."""
        if (helper := self._helper()) is None:
            yield from read(source, *arguments)
            return
        try:
            helper.send((os.getcwd(), read, source, arguments))
            while not isinstance(answer := helper.receive(), _End):
                if isinstance(answer, _Notice):
                    logging.getLogger(answer.logger).log(answer.level, "%s", answer.message)
                else:
                    yield answer
            self._idle = helper
        except (BrokenPipeError, EOFError, pickle.UnpicklingError):
            raise InputError(f"{helper.cause_of_death()}; {_ALONE}", source) from None
        finally:
            if self._idle is not helper:
                helper.stop()
        if answer.error:
            raise answer.error
