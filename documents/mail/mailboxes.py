"""Recognises a mail (.eml) or a mailbox (mbox), and streams the bytes of its messages.

Python's `mailbox` needs a plain file that it can seek in, and reads all of it before the first
message. It also starts a message at every line of a body that begins with "From ".
"""

import codecs
import re
from collections import deque
from collections.abc import Iterable, Iterator
from io import BufferedReader, BytesIO
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from ncsdp.documents.mail.parts import Sieve

_FIELD = rb"[!-9;-~]+:"
_FIELDS = re.compile(b"(?m)^" + _FIELD)
# A list's archive writes the sender as "ann at example.org", and some programs write none.
_SENDER_AND_DAY = rb'From (?:"[^"\n]*")?\S*(?: \S+ \S+)? +(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),? '
_ENVELOPE = re.compile(_SENDER_AND_DAY + rb".{0,40}\d:\d\d.*\n|From (?:- ?)?\r?\n")
_DATED = re.compile(
    _SENDER_AND_DAY + rb"[A-Z][a-z]{2} +\d+ +[\d:]{5,8}(?: +[A-Z\d+-]{3,5}){1,2} *\r?\n"
)
_LENGTH = re.compile(rb"\d{1,12} *\n")  # the first line of Apple's .emlx
_HEADERS = re.compile(rb"(?:" + _FIELD + rb".*\n(?:[ \t].*\n)*+)++")
_ESCAPED = re.compile(rb">+From ")
_USUAL = {b"from", b"to", b"cc", b"subject", b"date", b"sent", b"reply-to"}
_TECHNICAL = {b"message-id", b"mime-version", b"received", b"return-path", b"delivered-to"}
KEPT_BYTES = 10_000_000  # of a message's headers and texts
_LINE_BYTES, _MAX_HEADER_LINES = 1_000_000, 200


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
    names = _field_names([headers[0]])
    # A note, too, may start with labelled lines. Those must not be lost as headers.
    is_pasted = len(names) > 2 and b"from" in names and names <= _USUAL
    is_sent = len(names & (_USUAL | _TECHNICAL)) > 1 and not names.isdisjoint(_TECHNICAL)
    return is_pasted or (is_sent and (b"@" in headers[0] or b"mime-version" in names))


def _field_names(lines: Iterable[bytes]) -> set[bytes]:
    headers = _HEADERS.match(b"".join(lines))
    return {name[:-1].lower() for name in _FIELDS.findall(headers[0])} if headers else set()


class _Lines:
    """A file's lines, of which a few can be looked at before they are read."""

    def __init__(self, file: "BufferedReader[Any]") -> None:
        self._file, self._ahead = file, deque[bytes]()

    def read(self) -> bytes:
        return self._ahead.popleft() if self._ahead else self._file.readline(_LINE_BYTES)

    def paragraph(self) -> Iterator[bytes]:
        """The lines to come, up to an empty one."""
        for at in range(_MAX_HEADER_LINES):
            if at == len(self._ahead):
                self._ahead.append(self._file.readline(_LINE_BYTES))
            if not self._ahead[at].strip():
                return
            yield self._ahead[at]


def _starts_message(line: bytes, rest: _Lines, *, is_first: bool) -> bool:
    """Prose, too, can start with "From", have a time in it, and go on with "Reminder:"."""
    if not _ENVELOPE.match(line):
        return False
    names = _field_names(rest.paragraph())
    if is_first or (_DATED.fullmatch(line) and names):
        return bool(names)
    return not names.isdisjoint(_TECHNICAL) or names >= {b"from", b"date"}


class _Message:
    """Once it is large, it keeps only the parts that are read."""

    def __init__(self, line: int) -> None:
        self._line, self.data = line, bytearray()
        self._sieve: Sieve | None = None
        self._is_complete = True

    def add(self, line: bytes) -> None:
        if self._is_complete and (self._sieve is None or self._sieve.keeps(line)):
            self.data += line
            if len(self.data) >= KEPT_BYTES and self._sieve is None:
                from ncsdp.documents.mail.parts import Sieve

                self._sieve = Sieve()
                lines = BytesIO(self.data)
                self.data = bytearray().join(one for one in lines if self._sieve.keeps(one))
            self._is_complete = len(self.data) < KEPT_BYTES

    def raw(self) -> RawMessage:
        return RawMessage(self._line, bytes(self.data), self._is_complete)


def _of_apple(lines: _Lines, size: int) -> RawMessage:
    message = _Message(2)
    while size > 0 and (line := lines.read()):
        message.add(line[:size])
        size -= len(line)
    return message.raw()


def raw_messages(file: "BufferedReader[Any]") -> Iterator[RawMessage]:
    lines, message, is_mailbox = _Lines(file), _Message(1), False
    for number, line in enumerate(iter(lines.read, b""), 1):
        line = line.removeprefix(codecs.BOM_UTF8) if number == 1 else line
        if number == 1 and _LENGTH.fullmatch(line):
            yield _of_apple(lines, int(line))
            return
        is_first = not is_mailbox and not message.data
        if (is_mailbox or is_first) and _starts_message(line, lines, is_first=is_first):
            if message.data:
                yield message.raw()
            message, is_mailbox = _Message(number), True
        elif message.data or not line.isspace():
            message.add(line[1:] if is_mailbox and _ESCAPED.match(line) else line)
    if message.data:
        yield message.raw()
