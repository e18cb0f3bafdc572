"""The one place that opens files for reading, and decodes them."""

import codecs
import gzip
import io
import os
import re
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from typing import Any

from ncsdp.data.errors import InputError, InputTypeError
from ncsdp.moved import forward

FilePath = str | os.PathLike[str]
Line = tuple[int, str]  # the number, from 1, and the text

MAX_LINE_CHARACTERS, PART_CHARACTERS = 10_000_000, 100_000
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

_WEB_PAGE = re.compile(rb"(?i)\s*<(?:!doctype html|html|\?xml)")
_CHARSET = re.compile(rb"""(?i)<meta[^>]*charset\s*=\s*["']?([\w-]+)["'\s/>;]""")
_DECLARED_WITHIN = 1024  # bytes, by the HTML standard
_BINARY = {
    b"%PDF-": "a PDF; give its text, as `pdftotext FILE.pdf` writes it",
    b"PK\x03\x04": "a zip archive, such as .docx or .xlsx; save it as text, HTML or CSV",
    b"\xd0\xcf\x11\xe0": "a .doc or .xls file; save it as text, HTML or CSV",
}

__getattr__ = forward(__name__)


class CrlfLine(str):
    """A line that ends in LF here, and in CRLF in its file."""


def source_name(path: FilePath) -> str:
    return "standard input" if path == "-" else os.fspath(path)


class _Rewound(io.RawIOBase):
    """A stream with its first bytes put back. `peek` may return too few of them from a pipe."""

    def __init__(self, stream: Any) -> None:
        self.head = b""
        # Waiting beyond the first line would stall a program that waits for our answer to it.
        while len(self.head) < 64 and b"\n" not in self.head and (more := stream.read1(64)):
            self.head += more
        is_page = _WEB_PAGE.match(self.head)
        while is_page and len(self.head) < _DECLARED_WITHIN and (more := stream.read1(64)):
            self.head += more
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
    if _WEB_PAGE.match(head) and (declared := _CHARSET.search(head)):
        with suppress(LookupError):
            name = codecs.lookup(declared[1].decode()).name
            # As in browsers. A page that could be read so far is not in UTF-16, whatever it says.
            if "<".encode(name) == b"<":
                return "cp1252" if name in ("iso8859-1", "ascii") else name
    # UTF-16 without a mark shows as a zero beside each ASCII character.
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def read_parts(path: FilePath, encoding: str | None = None) -> Iterator[Line]:
    """Numbered lines as `Path.read_text` has them, from a file or "-", plain or gzipped.

    A long line comes in parts with one number. A byte-order mark at the start is left out.
    """
    name, number = source_name(path), 1
    with ExitStack() as stack:
        try:
            raw = _Rewound(
                sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
            )
            if raw.head.startswith(b"\x1f\x8b"):
                raw = _Rewound(gzip.GzipFile(fileobj=io.BufferedReader(raw)))
            for mark, kind in _BINARY.items():
                if raw.head.startswith(mark):
                    raise InputError(f"this is {kind}", name)
            encoding = _choose_encoding(raw.head, encoding)
            try:
                text = io.TextIOWrapper(io.BufferedReader(raw), encoding, "ncsdp-mark", "")
            except LookupError:
                raise InputError(f"unknown encoding {encoding!r}; try cp1252 or gb18030") from None
            part = text.readline(PART_CHARACTERS)
            if part.startswith("\ufeff"):
                part = part[1:] + ("" if part.endswith(("\n", "\r")) else text.readline(1))
            while part:
                if ("\0" in part or not part.isascii()) and _NOT_TEXT.search(part):
                    if _UNDECODED in part:
                        raise UnicodeError
                    problem = (
                        "it holds a NUL character, as binary files do; if it is text, take those "
                        "out, as with tr -d '\\000', or name its encoding with --encoding"
                    )
                    raise InputError(problem, name, number)
                has_return = part[-1] == "\r"
                if has_return or part.endswith("\r\n"):
                    part = part[:-1] + "\n" if has_return else CrlfLine(part[:-2] + "\n")
                yield number, part
                number += part[-1] == "\n"
                part = text.readline(PART_CHARACTERS)
                if has_return and part == "\n":  # the limit fell within a CRLF
                    part = text.readline(PART_CHARACTERS)
        except UnicodeError:
            problem = (
                f"this is not {encoding} text; if it is text, name its encoding with --encoding "
                "(such as cp1252 or gb18030)"
            )
            raise InputError(problem, name, number) from None
        except (EOFError, zlib.error, gzip.BadGzipFile):
            raise InputError("the gzip data is damaged or cut short; copy it again", name) from None
        except OSError as error:
            raise InputError(f"cannot read it: {error.strerror}; check the path", name) from None


def whole_text(path: FilePath, encoding: str | None = None) -> str:
    """The text that a file's offsets point into."""
    return "".join(part for _, part in read_parts(path, encoding))


def whole_lines(parts: Iterable[Line], source: str) -> Iterator[Line]:
    held: list[str] = []
    for number, part in parts:
        if len(part) == PART_CHARACTERS and part[-1] != "\n":
            held.append(part)
            if len(held) * PART_CHARACTERS >= MAX_LINE_CHARACTERS:
                problem = f"a line must be under {MAX_LINE_CHARACTERS:,} characters; split it"
                raise InputError(problem, source, number)
        elif held:
            yield number, "".join([*held, part])
            held = []
        else:
            yield number, part
    if held:
        yield number, "".join(held)


def trimmed(lines: Iterable[Line]) -> Iterator[Line]:
    """Lines without trailing blanks, or the byte-order marks that `cat` leaves within a file."""
    for number, line in lines:
        if not line.isascii():
            line = line.replace("\ufeff", "")
        yield number, "" if line.isspace() else line.rstrip(" \t\n\x1a")


def read_lines(path: FilePath, encoding: str | None = None) -> Iterator[Line]:
    """Numbered lines, whole and trimmed."""
    return trimmed(whole_lines(read_parts(path, encoding), source_name(path)))


def check_path(path: object) -> None:
    if not isinstance(path, str | os.PathLike):
        fix = 'give one file name, or "-" for the standard stream'
        raise InputTypeError(f"{path!r:.60} is no path; {fix}")
