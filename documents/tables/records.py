"""Streams JSON records: one a line, in an array, spread over lines, or within a wrapper."""

import json
import logging
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from ncsdp.data.files import Line
from ncsdp.documents.tables.columns import is_prose, named
from ncsdp.documents.tables.json_cursor import JsonCursor, TooLargeError

logger = logging.getLogger(__name__)
_Records = Iterator[tuple[int, dict[str, Any]]]  # each after the number of its line
_Path = tuple[str, ...]
_MAX_DEPTH = 5
_WRAPPED_SHARE = 0.6  # of an object's characters, in an array that has no field of the wanted name
_STRINGS = re.compile(r'\s*\[((?:\s*(?:"(?:[^"\\]|\\.)*+"|null)\s*[,\]]){1,50})')
_TEXT_KEYS = ("body", "content", "selftext", "review", "comment", "abstract", "summary")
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
        line, is_found = cursor.line, False
        for key in _keys(cursor):
            if key == path[0]:
                is_found = True
                yield from _along(cursor, path[1:], column)
            else:
                cursor.take()
        if not is_found:
            yield line, {}  # it is counted among the records that lack the text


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


def _has_field(array: list[Any], name: str) -> bool:
    return isinstance(array[0], dict) and named(name, list(_flat(array[0]))) is not None


def _wrapped(record: dict[str, Any], asked: str | None) -> _Path | None:
    """Where the records are, if this object only wraps them: {"count": 2, "results": […]}."""
    fields, column = _flat(record), asked or "text"
    arrays = [
        (_has_field(one, column), len(json.dumps(one)), path) for path, one in _arrays(record)
    ]
    if not arrays or named(column, list(fields)) is not None:
        return None
    has_column, size, path = max(arrays)
    if asked and has_column:
        return path
    # A post with its replies is a record. A wrapper has at most a title or a status.
    has_id = any(key.lower() in ("id", "number") for key in record)
    has_text = any(isinstance(fields.get(key), str) for key in _TEXT_KEYS)
    has_prose = any(is_prose([value]) for value in record.values())
    if has_text or (has_id and has_prose):
        return None
    is_most = size >= _WRAPPED_SHARE * len(json.dumps(record))
    return path if is_most or (has_column and not has_prose) else None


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


def read_records(parts: Iterable[Line], source: str, asked: str | None) -> _Records:
    """As `read_objects`, but from within a wrapper. The first object decides for all.

    `asked` is the user's name for the field of the text.
    """
    cursor, wrapped, column = JsonCursor(parts, source), None, asked or "text"
    if cursor.peek() == "{":
        try:
            first, _ = cursor.look()
        except TooLargeError:
            first = None
        if first is None:
            yield from _in_largest(cursor, column)
        elif wrapped := _wrapped(first, asked):
            _announce(wrapped, source)
        del first
    yield from _top_level(cursor, column, wrapped)


def is_array_of_texts(head: str) -> bool:
    """Unlike a line that lists the words of a sentence: ["Hens", "sleep", "."]."""
    if (start := _STRINGS.match(head)) is None:
        return re.match(r'\s*\[\s*"[^"]{1000}', head) is not None
    with suppress(json.JSONDecodeError):
        texts = [text for text in json.loads(f"[{start[1][:-1]}]") if text]
        is_spread = "\n" in start[0].strip()
        return is_spread or is_prose(texts) or 2 * sum(" " in text for text in texts) > len(texts)
    return False
