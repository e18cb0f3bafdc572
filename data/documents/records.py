"""Streams JSON objects: one a line, in an array, or spread over lines."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from ncsdp.data.errors import InputError
from ncsdp.data.files import MAX_LINE_CHARACTERS, Line

_BETWEEN = re.compile(r"(?:[\s,\ufeff\x1a]|#.*\n)*+")
_MAX_DEPTH = 5
_MAX_TOKEN = 12  # characters in "-Infinity", or in an escape


def _flat(record: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """A nested field is named with dots: "review.text"."""
    fields = {}
    for key, value in record.items():
        if isinstance(value, dict) and prefix.count(".") < _MAX_DEPTH:
            fields.update(_flat(value, f"{prefix}{key}."))
        else:
            fields[prefix + key] = value
    return fields


def _is_cut_short(error: json.JSONDecodeError) -> bool:
    """Whether more text could mend it: the fault is an open string, or in the last token."""
    return error.msg.startswith("Unterminated") or len(error.doc.rstrip()) - error.pos < _MAX_TOKEN


def read_objects(parts: Iterable[Line], source: str) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each object, after the number of the line on which it starts."""
    # Numbers stay as they were written, since an id such as 1.10 is no quantity.
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=lambda _: None)
    rest = iter(parts)
    line, text = next(rest, (1, ""))
    at, in_array = 0, False

    def read_more(characters: int) -> bool:
        nonlocal text, at
        held, size = [text[at:]], 0
        for _, part in rest:
            held.append(part)
            if (size := size + len(part)) >= characters:
                break
        text, at = "".join(held), 0
        return size > 0

    def advance(to: int) -> None:
        nonlocal at, line
        at, line = to, line + text.count("\n", at, to)

    while True:
        advance(match.end() if (match := _BETWEEN.match(text, at)) else at)
        if at == len(text):
            if read_more(1):
                continue
            break
        if text[at] == "[]"[in_array]:
            at, in_array = at + 1, not in_array
            continue
        if text[at] != "{":
            raise InputError('a record must be an object such as {"text": "…"}', source, line)
        try:
            record, end = decoder.raw_decode(text, at)
        except (json.JSONDecodeError, RecursionError) as error:
            may_go_on = isinstance(error, json.JSONDecodeError) and _is_cut_short(error)
            if may_go_on and len(text) - at > MAX_LINE_CHARACTERS:
                problem = f"a record must be under {MAX_LINE_CHARACTERS:,} characters; split it"
                raise InputError(problem, source, line) from None
            if may_go_on and read_more(len(text) - at):
                continue
            problem = "the record that starts here is not valid JSON; repair it"
            raise InputError(problem, source, line) from None
        yield line, _flat(record)
        advance(end)
    if in_array:
        raise InputError("the array lacks its ], so it may be cut short; repair it", source, line)
