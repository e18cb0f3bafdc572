"""Dispatches to the subcommands, and turns every foreseeable failure into one line."""

import argparse
import gc
import importlib
import io
import logging
import os
import signal
import sys
from collections.abc import Sequence
from importlib.metadata import version
from typing import NoReturn

from tqdm import tqdm

_COMMANDS = ("parse", "train", "evaluate", "convert", "stats", "draw", "count", "demo", "rebuild")
_INTERRUPTED, _PIPE_CLOSED = 130, 141  # the shell's conventions


class _ArgumentParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}; see {self.prog} --help\n")


class _Notices(logging.Handler):
    """Writes to stderr without breaking a progress bar."""

    def emit(self, record: logging.LogRecord) -> None:
        tqdm.write(record.getMessage(), file=sys.stderr)


def _argument_parser() -> argparse.ArgumentParser:
    parser = _ArgumentParser(prog="ncsdp", description="A semantic dependency parser.")
    parser.add_argument("--version", action="version", version=f"ncsdp {version('ncsdp')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in _COMMANDS:
        # These modules import torch and Numba only inside `run`, where they are needed.
        module = importlib.import_module(f"ncsdp.scripts.{name}")
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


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
    gc.set_threshold(200_000)
    # SIGTERM unwinds like Ctrl-C, so that temporary files are removed.
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        options = _argument_parser().parse_args(arguments)
        options.run(options)
        sys.stdout.flush()
    except KeyboardInterrupt:
        logger.error("ncsdp: interrupted")
        return _INTERRUPTED
    except BrokenPipeError:
        return _PIPE_CLOSED
    except (ValueError, OSError, MemoryError) as error:
        logger.error("ncsdp: %s", " ".join(str(error).splitlines()) or "out of memory")
        return 1
    finally:
        _discard_output()
        signal.signal(signal.SIGTERM, previous)
        logger.removeHandler(handler)
    return 0
