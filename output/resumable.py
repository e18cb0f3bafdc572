"""An output that outlasts a run which is cut short, so that a later run can go on with it.

Two hidden files stand beside it. One has the text so far. The other has a line of JSON that
describes the run, and then one for each point that it has reached, with the length and the checksum
of the text up to there. So neither needs to be forced to disk.
"""

import io
import json
import os
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from glob import escape
from pathlib import Path
from typing import IO, Any

from ncsdp.data.errors import InputError
from ncsdp.data.files import FilePath
from ncsdp.data.outputs import (
    TextOutput,
    compression_of,
    explaining_failure,
    hidden_beside,
    put_in_place,
    remove_half_written,
)
from ncsdp.output.files import is_workbook, open_formatted

FORMAT_VERSION = 1
_CHUNK, _BUFFER = 1 << 20, 1 << 18
Record = dict[str, Any]


def _opener(path: str, flags: int) -> int:
    """In a shared folder, someone may have put a link under our name."""
    return os.open(path, flags | os.O_CREAT | getattr(os, "O_NOFOLLOW", 0), 0o600)


def _lock(file: IO[bytes], output: FilePath) -> None:
    """Unlike flock's, this lock does not live on in the workers of a run that was killed."""
    with suppress(ImportError):
        import fcntl

        try:
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise InputError("another run is writing it; wait, or stop that one", output) from None
        except OSError:  # some network file systems have no locks
            pass


class ResumableOutput(TextOutput):
    """`earlier` describes the run that left the two files, and is None if there was none."""

    is_terminal = False

    def __init__(self, path: FilePath, text: IO[bytes], log: IO[bytes]) -> None:
        super().__init__(text)
        self._path, self._log, self._checksum = path, log, 0
        self.flush = lambda: None  # nobody reads it before the end
        self.earlier = next(self._records(), None)

    def _records(self) -> Iterator[Record]:
        """Up to the first that is damaged, as the last may be."""
        with suppress(ValueError):
            while (line := self._log.readline()).endswith(b"\n"):
                if not isinstance(record := json.loads(line), dict):
                    return
                yield record

    def _add(self, record: Record) -> None:
        with explaining_failure(self._path):
            self._stream.flush()
            self._log.write(json.dumps(record).encode() + b"\n")
            self._log.flush()

    def _cut(self, text_size: int, log_size: int) -> None:
        with explaining_failure(self._path):
            for file, size in (self._stream, text_size), (self._log, log_size):
                file.truncate(file.seek(size))

    def begin(self, description: Record) -> None:
        self._cut(0, 0)
        self._add(description | {"format_version": FORMAT_VERSION})

    def go_on(self) -> list[Record]:
        """The points that the earlier run reached, and whose text is whole. The rest is dropped."""
        reached, sizes, checksum = list[Record](), (0, self._log.tell()), 0
        for record in self._records():
            size, left = record.get("size", -1), record.get("size", -1) - sizes[0]
            while left > 0 and (chunk := self._stream.read(min(left, _CHUNK))):
                left, checksum = left - len(chunk), zlib.crc32(chunk, checksum)
            if left or checksum != record.get("checksum"):
                break
            sizes, self._checksum = (size, self._log.tell()), checksum
            reached.append(record)
        self._cut(*sizes)
        return reached

    def write(self, text: str, *, is_safe: bool = False) -> None:
        content = text.encode(errors="backslashreplace")
        self._checksum = zlib.crc32(content, self._checksum)
        try:
            self._stream.write(content)
        except OSError:
            with explaining_failure(self._path):
                raise

    def mark(self, point: Record) -> None:
        self._add(point | {"size": self._stream.tell(), "checksum": self._checksum})

    @property
    def is_empty(self) -> bool:
        return not self._stream.tell()


def _finish(text: IO[bytes], path: FilePath) -> None:
    """A workbook, or what is compressed, can only be written in one go."""
    with explaining_failure(path):
        text.flush()
        if not is_workbook(path) and not compression_of(path):
            os.fsync(text.fileno())
            text.close()
            put_in_place(Path(text.name), Path(path).resolve())
            return
    target = Path(path).resolve()
    remove_half_written(target.parent, escape(target.name))
    text.seek(0)
    end = "\r\n" if is_workbook(path) else "\n"
    with (
        open_formatted(path, is_csv=True) as output,
        io.TextIOWrapper(text, "utf-8", newline=end) as lines,
    ):
        for line in lines:
            output.write(line)


@contextmanager
def open_resumable(path: FilePath) -> Iterator[ResumableOutput]:
    """`path` is replaced only at the end. After an error the files stay, until `discard`."""
    with ExitStack() as stack:

        def hidden(name: str) -> IO[bytes]:
            file = open(hidden_beside(path, name), "r+b", _BUFFER, opener=_opener)  # noqa: SIM115
            stack.callback(_close, file)
            return file

        with explaining_failure(path):
            _lock(log := hidden("progress"), path)
            text = hidden("unfinished")
        yield ResumableOutput(path, text, log)
        _finish(text, path)
    discard(path)


def _close(file: IO[bytes]) -> None:
    with suppress(OSError):  # on a full disk, the first error is the one to report
        file.close()


def discard(path: FilePath) -> None:
    for name in "unfinished", "progress":
        with suppress(OSError):
            hidden_beside(path, name).unlink()
