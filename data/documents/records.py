"""Streams JSON records: one a line, in an array, spread over lines, or within a wrapper."""

import json
import logging
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from ncsdp.data.documents.columns import is_prose, named
from ncsdp.data.documents.json_cursor import JsonCursor, TooLargeError
from ncsdp.data.files import Line

logger = logging.getLogger(__name__)
_Records = Iterator[tuple[int, dict[str, Any]]]  # each after the number of its line
_Path = tuple[str, ...]
_MAX_DEPTH = 5
# The least share of an object's characters that makes an array its content, and the same for an
# object that has prose of its own, such as a title.
_WRAPPED_SHARE, _SHARE_BESIDE_PROSE = 0.3, 0.8
_STRINGS = re.compile(r'\s*\[\s*((?:(?:"(?:[^"\\]|\\.)*+"|null)\s*,?\s*){1,50})')
_NO_RECORD = 'a record must be an object such as {"text": "…"}'


def _flat(record: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """A nested field is named with dots: "review.text"."""
    fields = {}
    for key, value in record.items():
        if isinstance(value, dict) and prefix.count(".") < _MAX_DEPTH:
            fields.update(_flat(value, f"{prefix}{key}."))
        else:
            fields[prefix + key] = value
    return fields


def _items(cursor: JsonCursor, column: str) -> _Records:
    """Of the array that starts here. A string is a record with that one `column`."""
    cursor.advance(1)
    while (sign := cursor.peek()) != "]":
        if not sign:
            raise cursor.error("the array lacks its ], so it may be cut short; repair it")
        if sign not in '{"n':
            raise cursor.error(f"{_NO_RECORD}, or a string")
        line, value = cursor.line, cursor.take()
        yield line, _flat(value) if isinstance(value, dict) else {column: value}
    cursor.advance(1)


def _keys(cursor: JsonCursor) -> Iterator[str]:
    """Of the object that starts here. After each, the caller must move past its value."""
    cursor.advance(1)
    while (sign := cursor.peek()) != "}":
        key = cursor.take() if sign == '"' else None
        if key is None or cursor.peek() != ":":
            raise cursor.error("this is not valid JSON, or is cut off; repair it")
        cursor.advance(1)
        cursor.peek()
        yield key
    cursor.advance(1)


def _along(cursor: JsonCursor, path: _Path, column: str) -> _Records:
    """The records in the array at `path` of the value that starts here."""
    if cursor.peek() != "{["[not path]:
        cursor.take()
    elif not path:
        yield from _items(cursor, column)
    else:
        for key in _keys(cursor):
            if key == path[0]:
                yield from _along(cursor, path[1:], column)
            else:
                cursor.take()


def _in_largest(cursor: JsonCursor, column: str, path: _Path = ()) -> _Records:
    """For an object that is over the limit: the records of any array in it that is so too."""
    is_found = False
    for key in _keys(cursor):
        try:
            cursor.take()
            continue
        except TooLargeError:
            if cursor.peek() == '"' or len(path) >= _MAX_DEPTH:
                raise
        is_found = True
        if cursor.peek() == "{":
            yield from _in_largest(cursor, column, (*path, key))
        else:
            _announce((*path, key), cursor.source)
            yield from _items(cursor, column)
    if not is_found:
        raise cursor.too_large()


def _arrays(record: dict[str, Any], path: _Path = ()) -> Iterator[tuple[_Path, list[Any]]]:
    """Those that may be a table: of objects, or of prose."""
    for key, value in record.items():
        if isinstance(value, dict) and len(path) < _MAX_DEPTH:
            yield from _arrays(value, (*path, key))
        elif isinstance(value, list) and value and (isinstance(value[0], dict) or is_prose(value)):
            yield (*path, key), value


def _wrapped(record: dict[str, Any], column: str, *, is_alone: bool) -> _Path | None:
    """Where the records are, if this object only wraps them: {"count": 2, "results": […]}."""
    fields = _flat(record)
    sizes = {path: len(json.dumps(array)) for path, array in _arrays(record)}
    if not sizes or named(column, list(fields)) is not None:
        return None
    has_prose = any(is_prose([value]) for value in fields.values())
    if has_prose and not is_alone:
        return None
    path = max(sizes, key=sizes.__getitem__)
    least = _SHARE_BESIDE_PROSE if has_prose else _WRAPPED_SHARE
    return path if sizes[path] >= least * len(json.dumps(record)) else None


def _announce(path: _Path, source: str) -> None:
    logger.info("%s: the records are taken from the array %r.", source, ".".join(path))


def _top_level(cursor: JsonCursor, column: str, wrapped: _Path | None) -> _Records:
    while sign := cursor.peek():
        if sign == "[":
            yield from _items(cursor, column)
        elif sign != "{":
            raise cursor.error(_NO_RECORD)
        elif wrapped:
            yield from _along(cursor, wrapped, column)
        else:
            yield cursor.line, _flat(cursor.take())


def read_objects(parts: Iterable[Line], source: str) -> _Records:
    """Each object as it is, and each string of an array as {"text": …}."""
    return _top_level(JsonCursor(parts, source), "text", None)


def read_records(parts: Iterable[Line], source: str, column: str) -> _Records:
    """As `read_objects`, but from within a wrapper. The first object decides for all."""
    cursor, wrapped = JsonCursor(parts, source), None
    if cursor.peek() == "{":
        try:
            first, length = cursor.look()
        except TooLargeError:
            first = None
        if first is None:
            yield from _in_largest(cursor, column)
        elif wrapped := _wrapped(first, column, is_alone=cursor.ends_after(length)):
            _announce(wrapped, source)
        del first
    yield from _top_level(cursor, column, wrapped)


def is_array_of_texts(head: str) -> bool:
    """Unlike a line that lists the words of a sentence: ["Hens", "sleep", "."]."""
    if (start := _STRINGS.match(head)) is None:
        return re.match(r'\s*\[\s*"[^"]{1000}', head) is not None
    with suppress(json.JSONDecodeError):
        texts = [text for text in json.loads(f"[{start[1].rstrip().rstrip(',')}]") if text]
        is_spread = "\n" in start[0].rstrip()
        return is_spread or is_prose(texts) or 2 * sum(" " in text for text in texts) > len(texts)
    return False
