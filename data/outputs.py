"""The one place that opens files for writing: they are replaced atomically, or written through."""

import filecmp
import gzip
import os
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import IO, Any

from ncsdp.data.errors import InputError
from ncsdp.data.files import FilePath

_RANDOM_BYTES = 4  # in the name of a temporary file
_DESCRIPTOR = re.compile(r"/(?:dev|proc/(\d+)(?:/task/\d+)?)/fd/(\d+)")
_CONTROLS = re.compile(r"[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]|\r(?!\n)")
_MAX_LINKS = 40


def check_output(output: FilePath | None, *inputs: FilePath | None) -> None:
    """Refuse, before any work is done, an output that cannot be written or is an input."""
    if output is None or output == "-":
        output = "/dev/stdout"  # which the shell may have pointed at an input
        if not os.path.exists(output):
            return
    target = Path(output)
    if target.is_dir():
        raise InputError("this is a folder; give the name of a file to write", output)
    if not target.parent.is_dir():
        raise InputError(f"the folder {target.parent} does not exist; create it first", output)
    # Standard input may be redirected from the output file, too.
    paths = ["/dev/stdin" if path == "-" else path for path in inputs if path]
    if target.is_file() and any(os.path.exists(path) and target.samefile(path) for path in paths):
        raise InputError("this is also an input; write to another file", output)


def _temporary_name(name: str, random_part: str) -> str:
    return f".{name[:100]}.{random_part}.partial"


def remove_half_written(folder: Path, pattern: str = "*") -> None:
    """Delete what `atomic_bytes` left of the files that match, when its process was killed."""
    for path in folder.glob(_temporary_name(pattern, "[0-9a-f]" * 2 * _RANDOM_BYTES)):
        path.unlink(missing_ok=True)


def _descriptor(path: Path) -> re.Match[str] | None:
    """The process and the descriptor to which a path such as /dev/stdout leads."""
    for _ in range(_MAX_LINKS):
        path = path.parent.resolve() / path.name
        if (match := _DESCRIPTOR.fullmatch(path.as_posix())) or not path.is_symlink():
            return match
        path = path.parent / path.readlink()
    return None


def is_replaced(path: FilePath) -> bool:
    """Whether writing to `path` would take the place of an existing file."""
    return path != "-" and Path(path).is_file() and not _descriptor(Path(path))


def _open_through(target: Path) -> IO[bytes] | None:
    """A device, a pipe or an open descriptor, none of which may be replaced."""
    if not (match := _descriptor(target)):
        return open(target, "wb") if target.exists() and not target.is_file() else None
    if match[1] not in (None, str(os.getpid())):
        return open(target, "ab")
    # Opening it anew would start at the file's beginning, even after the shell's >>.
    sys.stdout.flush()
    return open(int(match[2]), "wb", closefd=False)


@contextmanager
def atomic_bytes(path: FilePath) -> Iterator[IO[bytes]]:
    """A stream whose content replaces `path` only once it is complete and on disk."""
    check_output(path)
    target = Path(path)
    try:
        if through := _open_through(target):
            with through as stream:
                yield stream
            return
        target = target.resolve()
        temporary = target.with_name(_temporary_name(target.name, os.urandom(_RANDOM_BYTES).hex()))
        try:
            with open(temporary, "xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                temporary.chmod(target.stat().st_mode)
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        problem = f"cannot write it: {error.strerror}; free some space or choose another path"
        raise InputError(problem, path) from None


@contextmanager
def open_output(path: FilePath | None) -> Iterator[IO[bytes]]:
    """Standard output for None or "-", else an atomic file, gzipped if it ends in .gz."""
    if path is None or path == "-":
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    with atomic_bytes(path) as stream, ExitStack() as stack:
        if os.fspath(path).lower().endswith(".gz"):
            packer: Any = gzip.GzipFile("", "wb", compresslevel=6, fileobj=stream, mtime=0)
            stream = stack.enter_context(packer)
        yield stream


class TextOutput:
    """Writes UTF-8. A terminal gets no control characters, by which text could command it."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream, self.flush = stream, stream.flush

    @cached_property
    def is_terminal(self) -> bool:
        return not isinstance(self._stream, gzip.GzipFile) and self._stream.isatty()

    def write(self, text: str) -> None:
        # A file's name, unlike its content, may hold bytes that are no characters.
        shown = _CONTROLS.sub("\ufffd", text) if self.is_terminal else text
        self._stream.write(shown.encode(errors="backslashreplace"))


@contextmanager
def open_text(path: FilePath | None) -> Iterator[TextOutput]:
    with open_output(path) as stream:
        yield TextOutput(stream)


def write_text(path: FilePath | None, text: str) -> None:
    with open_text(path) as output:
        output.write(text)


@contextmanager
def backed_up(path: Path) -> Iterator[Path]:
    """Keep the file's content under a new name, unless the block leaves that content as it was."""
    names = (path.with_name(f"{path.name}.bak{number or ''}") for number in count())
    backup = next(name for name in names if not os.path.lexists(name))
    try:
        os.link(path.resolve(), backup)
    except OSError:  # some file systems have no links
        with path.open("rb") as original, atomic_bytes(backup) as copy:
            shutil.copyfileobj(original, copy)
    try:
        yield backup
    finally:
        with suppress(OSError):
            if filecmp.cmp(path, backup, shallow=False):
                backup.unlink()
