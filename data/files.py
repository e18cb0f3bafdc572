"""The one place that opens files: decoding on the way in, atomic replacement on the way out."""

import codecs
import gzip
import io
import os
import re
import secrets
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from ncsdp.data.errors import InputError

FilePath = str | os.PathLike[str]
Line = tuple[int, str]  # the number, from 1, and the text

MAX_LINE_CHARACTERS = 10_000_000
_RANDOM_BYTES = 4  # in the name of a temporary file
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
# A lone surrogate, which no valid text holds, marks bytes that did not decode.
_UNDECODED = "\udcff"
codecs.register_error("ncsdp-mark", lambda error: (_UNDECODED, error.end))
_NOT_TEXT = re.compile(f"[\0{_UNDECODED}]")


def source_name(path: FilePath) -> str:
    return "standard input" if path == "-" else os.fspath(path)


class _Rewound(io.RawIOBase):
    """A stream with its first bytes put back. `peek` may return too few of them from a pipe."""

    def __init__(self, stream: Any) -> None:
        self.head: bytes = stream.read(64)
        self._unread, self._stream = self.head, stream

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        chunk = self._unread or self._stream.read1(len(buffer))
        taken, self._unread = chunk[: len(buffer)], chunk[len(buffer) :]
        buffer[: len(taken)] = taken
        return len(taken)


def _choose_encoding(head: bytes, requested: str | None) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if requested:
        return requested
    # UTF-16 without a mark shows as a zero beside each ASCII character.
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def read_lines(path: FilePath, encoding: str | None = None) -> Iterator[Line]:
    """Numbered lines without trailing blanks, from a file or "-", plain or gzipped."""
    name = source_name(path)
    with ExitStack() as stack:
        try:
            raw = _Rewound(
                sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
            )
            if raw.head.startswith(b"\x1f\x8b"):
                raw = _Rewound(gzip.GzipFile(fileobj=io.BufferedReader(raw)))
            encoding = _choose_encoding(raw.head, encoding)
            try:
                text = io.TextIOWrapper(io.BufferedReader(raw), encoding, "ncsdp-mark")
            except LookupError:
                raise InputError(f"unknown encoding {encoding!r}; try cp1252 or gb18030") from None
            number = 0
            while line := text.readline(MAX_LINE_CHARACTERS):
                number += 1
                if len(line) == MAX_LINE_CHARACTERS:
                    problem = f"a line must be under {MAX_LINE_CHARACTERS:,} characters; split it"
                    raise InputError(problem, name, number)
                if "\0" in line or not line.isascii():
                    if _NOT_TEXT.search(line):
                        raise UnicodeError
                    # Files joined with cat have byte-order marks in the middle.
                    line = line.replace("\ufeff", "")
                yield number, "" if line.isspace() else line.rstrip(" \t\n\x1a")
        except UnicodeError:
            problem = (
                f"this is not {encoding} text; if it is text, name its encoding with --encoding "
                "(such as cp1252 or gb18030)"
            )
            raise InputError(problem, name, max(number, 1)) from None
        except (EOFError, zlib.error, gzip.BadGzipFile):
            raise InputError("the gzip data is damaged or cut short; copy it again", name) from None
        except OSError as error:
            raise InputError(f"cannot read it: {error.strerror}; check the path", name) from None


def check_output(output: FilePath | None, *inputs: FilePath | None) -> None:
    """Refuse, before any work is done, an output that cannot be written or is an input."""
    if output is None or output == "-":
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


@contextmanager
def atomic_bytes(path: FilePath) -> Iterator[IO[bytes]]:
    """A stream whose content replaces `path` only once it is complete and on disk."""
    check_output(path)
    target = Path(path)
    try:
        if target.exists() and not target.is_file():  # a device or a pipe cannot be replaced
            with open(target, "wb") as stream:
                yield stream
            return
        target = target.resolve()
        temporary = target.with_name(_temporary_name(target.name, secrets.token_hex(_RANDOM_BYTES)))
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


def write_text(path: FilePath | None, text: str) -> None:
    with open_output(path) as stream:
        stream.write(text.encode())
