"""The message within S/MIME's opaque signed data (RFC 5652, 5.2). No signature is checked."""

from collections.abc import Iterator
from itertools import islice

_SIGNED_DATA = bytes.fromhex("06092a864886f70d010702")
_CONSTRUCTED, _OCTETS, _LONG = 0x20, 0x04, 0x80
_CONTENT_PATH = 1, 0, 2, 1, 0  # which child, at each level from the outermost
_MAX_DEPTH = 20


def _header(data: bytes, at: int) -> tuple[int, int | None]:
    """Where the content of a value in BER starts, and where it ends, if its length is given."""
    length, at = data[at + 1], at + 2
    if length < _LONG:
        return at, at + length
    start = at + length - _LONG
    return start, None if length == _LONG else start + int.from_bytes(data[at:start])


def _end(data: bytes, at: int) -> int:
    depth = 0  # of values that end in two zeros
    while True:
        is_end_mark = data[at : at + 2] == b"\0\0"
        start, end = _header(data, at)
        at, depth = start if end is None else end, depth + (end is None) - is_end_mark
        if depth <= 0:
            return at


def _children(data: bytes, parent: int) -> Iterator[int]:
    at, end = _header(data, parent)
    while data[at] and (end is None or at < end):
        yield at
        if (at := _end(data, at)) >= len(data):
            return


def _octets(data: bytes, at: int, depth: int = 0) -> bytes:
    if data[at] == _OCTETS:
        return data[slice(*_header(data, at))]
    if data[at] != _OCTETS | _CONSTRUCTED or depth > _MAX_DEPTH:
        raise IndexError
    return b"".join(_octets(data, child, depth + 1) for child in _children(data, at))


def is_signed(data: bytes) -> bool:
    """Encrypted mail has the same type, and other data."""
    return _SIGNED_DATA in data[:20]


def signed_content(data: bytes) -> bytes | None:
    """None if it is damaged, or holds only certificates."""
    at = 0
    try:
        for child in _CONTENT_PATH:
            at = next(islice(_children(data, at), child, None))
        return _octets(data, at)
    except (IndexError, StopIteration):
        return None
