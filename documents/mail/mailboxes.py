"""Recognises a mail (.eml) or a mailbox (mbox), and streams the bytes of its messages.

Python's `mailbox` needs a plain file that it can seek in, and reads all of it before the first
message. It also starts a message at every line of a body that begins with "From ".
"""

import codecs
import re
from collections.abc import Iterator
from io import BufferedReader
from typing import Any, NamedTuple

_FIELD = rb"[!-9;-~]+:"
_ENVELOPE = re.compile(rb"From (?:\S* +(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),? .*\d:\d\d.*|- ?\r?)\n")
_LENGTH = re.compile(rb"\d{1,12} *\n")  # the first line of Apple's .emlx
_HEADERS = re.compile(rb"(?:" + _FIELD + rb".*\n(?:[ \t].*\n)*+)++")
_ESCAPED = re.compile(rb">+From ")
_USUAL = {b"from", b"to", b"cc", b"subject", b"date", b"sent", b"reply-to"}
_TECHNICAL = {b"message-id", b"mime-version", b"received", b"return-path", b"delivered-to"}
# Bodies come before attachments, so no more of a message than this is held.
KEPT_BYTES = 10_000_000
_LINE_BYTES = 1_000_000


class RawMessage(NamedTuple):
    line: int  # on which it starts
    data: bytes
    is_complete: bool  # False if only its first `KEPT_BYTES` are here


def is_mail(head: bytes, *, is_named: bool) -> bool:
    """Whether a file starts with a mail's headers. `is_named`: its ending says so."""
    head = head.removeprefix(codecs.BOM_UTF8).lstrip()
    opening = _ENVELOPE.match(head) or _LENGTH.match(head)
    if (headers := _HEADERS.match(head, opening.end() if opening else 0)) is None:
        return False
    if is_named or (opening and head.startswith(b"From ")):
        return True
    names = {name[:-1].lower() for name in re.findall(b"(?m)^" + _FIELD, headers[0])}
    # A note, too, may start with labelled lines. Those must not be lost as headers.
    is_pasted = len(names) > 2 and b"from" in names and names <= _USUAL
    is_sent = len(names & (_USUAL | _TECHNICAL)) > 1 and not names.isdisjoint(_TECHNICAL)
    return is_pasted or (is_sent and (b"@" in headers[0] or b"mime-version" in names))


def _starts_message(line: bytes, rest: "BufferedReader[Any]") -> bool:
    """Prose, too, can start with "From" and have a time in it, but no header follows that."""
    if not _ENVELOPE.match(line):
        return False
    # `peek` gives only what happens to be buffered, which may end within the header's name.
    return re.match(_FIELD + rb"|[!-9;-~]*\Z", rest.peek()) is not None


def raw_messages(file: "BufferedReader[Any]") -> Iterator[RawMessage]:
    held, start, number = bytearray(), 1, 0
    is_mailbox = False
    while line := file.readline(_LINE_BYTES):
        line = line if number else line.removeprefix(codecs.BOM_UTF8)
        number += 1
        if number == 1 and _LENGTH.fullmatch(line):
            yield RawMessage(2, file.read(min(int(line), KEPT_BYTES)), int(line) <= KEPT_BYTES)
            return
        if (is_mailbox or not held) and _starts_message(line, file):
            if held:
                yield RawMessage(start, bytes(held), len(held) < KEPT_BYTES)
            held, start, is_mailbox = bytearray(), number, True
        elif len(held) < KEPT_BYTES and (held or not line.isspace()):
            held += line[1:] if is_mailbox and _ESCAPED.match(line) else line
    if held:
        yield RawMessage(start, bytes(held), len(held) < KEPT_BYTES)
