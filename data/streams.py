"""The one place that opens files for reading: as bytes, without their compression."""

import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from typing import IO, Any

from ncsdp.data.errors import InputError

FilePath = str | os.PathLike[str]

# The module that reads each kind of compression, with the ending and the start of its files.
COMPRESSIONS = {
    "gzip": (".gz", re.compile(rb"\x1f\x8b")),
    "bz2": (".bz2", re.compile(rb"BZh[1-9](?:1AY&SY|\x17rE8P)")),
    "lzma": (".xz", re.compile(rb"\xfd7zXZ\0")),
}
MAX_COPIED_BYTES = 1_000_000_000
_FIRST_BYTES, _CHUNK = 64, 1 << 20


def source_name(path: FilePath) -> str:
    return "standard input" if path == "-" else os.fspath(path)


class ByteStream(io.RawIOBase):
    """A stream whose first bytes, `head`, can be looked at before it is read."""

    def __init__(self, stream: Any, name: str, *, is_file: bool) -> None:
        self.name, self.head = name, b""
        self._stream, self._is_file, self._position = stream, is_file, 0
        # Waiting beyond the first line would stall a program that waits for our answer to it.
        while len(self.head) < _FIRST_BYTES and b"\n" not in self.head:
            if not (more := stream.read1(_FIRST_BYTES)):
                break
            self.head += more

    def peek(self, size: int) -> bytes:
        """Make `head` at least so long, if the stream is. Only before reading."""
        if size > len(self.head):
            self.head += self._stream.read(size - len(self.head))
        return self.head

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        chunk = self.head[self._position : self._position + len(buffer)]
        self._position += len(chunk)
        chunk = chunk or self._stream.read1(len(buffer))
        buffer[: len(chunk)] = chunk
        return len(chunk)

    @contextmanager
    def as_file(self) -> Iterator[IO[bytes]]:
        """For readers that jump about. A pipe, or what is compressed, is copied to a file first."""
        if self._is_file:
            self._stream.seek(0)
            yield self._stream
            return
        import tempfile

        with tempfile.TemporaryFile() as copy:
            while chunk := self.read(_CHUNK):
                copy.write(chunk)
                if copy.tell() > MAX_COPIED_BYTES:
                    problem = (
                        f"from a pipe or compressed, it must be under {MAX_COPIED_BYTES:,} bytes; "
                        "give it as a plain file"
                    )
                    raise InputError(problem, self.name)
            copy.seek(0)
            yield copy


@contextmanager
def _unpacked(packed: ByteStream, module_name: str) -> Iterator[ByteStream]:
    module = import_module(module_name)
    try:
        with module.open(io.BufferedReader(packed)) as stream:
            yield ByteStream(stream, packed.name, is_file=False)
    except (EOFError, OSError, getattr(module, "LZMAError", zlib.error)) as error:
        if getattr(error, "errno", None):  # a fault of the disk, not of the data
            raise
        kind = "xz" if module_name == "lzma" else module_name
        problem = f"the {kind} data is damaged or cut short; copy it again"
        raise InputError(problem, packed.name) from None


@contextmanager
def open_bytes(path: FilePath) -> Iterator[ByteStream]:
    """A file, or standard input for "-". A failure to read it, then or later, is an InputError."""
    name = source_name(path)
    try:
        with ExitStack() as stack:
            raw = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
            stream = ByteStream(raw, name, is_file=path != "-" and raw.seekable())
            for module_name, (_, start) in COMPRESSIONS.items():
                if start.match(stream.head):
                    stream = stack.enter_context(_unpacked(stream, module_name))
            yield stream
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}; check the path", name) from None
