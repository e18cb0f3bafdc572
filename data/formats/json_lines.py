"""One record as one line of JSON."""

import json

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def json_line(record: object) -> str:
    """JSON allows three signs in a string at which JavaScript, or `str.splitlines`, ends a line."""
    line = _encode(record)
    if not line.isascii():
        line = line.replace("\u2028", r"\u2028").replace("\u2029", r"\u2029")
        line = line.replace("\x85", r"\u0085")
    return line + "\n"
