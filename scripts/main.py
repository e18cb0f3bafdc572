"""Dispatches to the subcommands, and turns every foreseeable failure into one line."""

import argparse
import gc
import importlib
import io
import logging
import os
import signal
import sys
import traceback
from collections.abc import Sequence
from typing import Any, NoReturn

from ncsdp import __version__
from ncsdp.data.words import printable
from ncsdp.scripts.repeats import Single
from ncsdp.scripts.windows import is_closed_pipe

_COMMANDS = (
    *("parse", "find", "train", "experiment", "distill", "export", "evaluate", "convert", "stats"),
    *("draw", "count", "demo", "rebuild", "rebuild-names"),
)
_UNEXPECTED, _INTERRUPTED, _PIPE_CLOSED = 70, 130, 141  # the conventions of sysexits and the shell
_TRACEBACK = "--traceback"
_TRACEBACK_HELP = f"With {_TRACEBACK}, an error shows where in the code it arose."
_PURPOSE = (
    "Finds who did what to whom in English text, tables and documents: as events, triples or "
    "semantic dependency graphs. Try: echo 'Omar fed the geese.' | ncsdp parse --to events"
)
# An install for parsing alone leaves these out.
_MAKE_MODELS = ("torch", "onnx")
_HOW_TO_GET = (
    "ncsdp: this needs torch and onnx, and %s is not installed; run pip install torch onnx, and "
    "before it, for torch's much smaller CPU build, "
    "pip install torch --index-url https://download.pytorch.org/whl/cpu"
)


class _ArgumentParser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.register("action", None, Single)

    def error(self, message: str) -> NoReturn:
        self.exit(2, printable(f"{self.prog}: {message}; see {self.prog} --help") + "\n")


class _Notices(logging.Handler):
    """Writes to stderr without breaking a progress bar."""

    def emit(self, record: logging.LogRecord) -> None:
        bars = sys.modules.get("tqdm")
        (bars.tqdm.write if bars else print)(printable(record.getMessage()), file=sys.stderr)


def _parse_arguments(arguments: list[str]) -> argparse.Namespace:
    parser = _ArgumentParser(prog="ncsdp", description=_PURPOSE, epilog=_TRACEBACK_HELP)
    parser.add_argument("--version", action="version", version=f"ncsdp {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in set(arguments[:1]) & set(_COMMANDS) or _COMMANDS:
        # These modules import torch and Numba only inside `run`, where they are needed.
        module = importlib.import_module(f"ncsdp.scripts.{name.replace('-', '_')}")
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, epilog=_TRACEBACK_HELP
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
        if [name] == arguments[:1]:
            # Options may stand between files.
            return command.parse_intermixed_args(arguments[1:])
    return parser.parse_args(arguments)


def _advice(error: BaseException) -> str:
    """A command may have added some. A worker adds its traceback, which has many lines."""
    return "".join(f"; {note}" for note in getattr(error, "__notes__", ()) if "\n" not in note)


def _report(error: Exception, shows_traceback: bool) -> int:
    if shows_traceback:
        traceback.print_exception(error)
    logger, message = logging.getLogger("ncsdp"), " ".join(str(error).splitlines())
    if isinstance(error, ValueError | OSError | MemoryError):
        logger.error("ncsdp: %s%s", message or "out of memory", _advice(error))
        return 1
    if isinstance(error, ModuleNotFoundError) and error.name in _MAKE_MODELS:
        logger.error(_HOW_TO_GET, error.name)
        return 1
    advice = "" if shows_traceback else f"; add {_TRACEBACK} to see where"
    logger.error("ncsdp: unexpected %s: %.300s%s", type(error).__name__, message, advice)
    return _UNEXPECTED


def _discard_output() -> None:
    """Keep Python from failing again when it flushes stdout at exit."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main(arguments: Sequence[str] | None = None) -> int:
    logger, handler = logging.getLogger("ncsdp"), _Notices()
    logger.addHandler(handler)
    logger.setLevel(logging.INFO if os.environ.get("RANK", "0") == "0" else logging.ERROR)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # A corpus is millions of small objects without cycles; frequent collection doubles its cost.
    gc.set_threshold(500_000)
    # SIGTERM unwinds like Ctrl-C, so that temporary files are removed.
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    given = list(sys.argv[1:] if arguments is None else arguments)
    options = argparse.Namespace()
    try:
        options = _parse_arguments([word for word in given if word != _TRACEBACK])
        status: int | None = options.run(options)
        sys.stdout.flush()
    except KeyboardInterrupt as stop:
        logger.error("ncsdp: interrupted%s", _advice(stop))
        return _INTERRUPTED
    except Exception as error:
        if is_closed_pipe(error):
            return _PIPE_CLOSED
        return max(_report(error, _TRACEBACK in given), getattr(options, "error_status", 1))
    finally:
        _discard_output()
        signal.signal(signal.SIGTERM, previous)
        logger.removeHandler(handler)
        if arguments is None:
            gc.freeze()  # the process ends now, and need not search its objects for cycles first
    return status or 0
