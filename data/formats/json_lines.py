"""One record as one line of JSON."""

import json

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def json_text(value: object) -> str:
    """JSON allows three signs in a string at which JavaScript, or `str.splitlines`, ends a line."""
    text = _encode(value)
    if not text.isascii():
        text = text.replace("\u2028", r"\u2028").replace("\u2029", r"\u2029")
        text = text.replace("\x85", r"\u0085")
    return text


def json_line(record: object) -> str:
    return json_text(record) + "\n"
