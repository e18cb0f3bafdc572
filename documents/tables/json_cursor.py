"""Moves through JSON that arrives in parts, and holds only one value at a time."""

import json
import re
from collections.abc import Iterable
from typing import Any

from ncsdp.data.errors import InputError
from ncsdp.data.files import Line

MAX_RECORD_CHARACTERS = 20_000_000
_BETWEEN = re.compile(r"(?:[\s,\ufeff\x1a]|#.*\n)*+")
_MAX_TOKEN = 12  # characters in "-Infinity", or in an escape
# Numbers stay as they were written, since an id such as 1.10 is no quantity.
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=lambda _: None)


class TooLargeError(InputError):
    """A value is over the limit. If it holds records, those can still be read one by one."""


def _is_cut_short(error: json.JSONDecodeError) -> bool:
    """Whether more text could mend it: the fault is an open string, or in the last token."""
    return error.msg.startswith("Unterminated") or len(error.doc.rstrip()) - error.pos < _MAX_TOKEN


class JsonCursor:
    """`line` is the number of the line that it is on. Commas count as blanks."""

    def __init__(self, parts: Iterable[Line], source: str) -> None:
        self._rest, self.source, self._at = iter(parts), source, 0
        self.line, self._text = next(self._rest, (1, ""))

    def error(self, problem: str) -> InputError:
        return InputError(problem, self.source, self.line)

    def too_large(self) -> TooLargeError:
        problem = f"a record must be under {MAX_RECORD_CHARACTERS:,} characters; split it"
        return TooLargeError(problem, self.source, self.line)

    def _read_more(self, characters: int) -> bool:
        held, size = [self._text[self._at :]], 0
        for _, part in self._rest:
            held.append(part)
            if (size := size + len(part)) >= characters:
                break
        self._text, self._at = "".join(held), 0
        return size > 0

    def advance(self, characters: int) -> None:
        self.line += self._text.count("\n", self._at, self._at + characters)
        self._at += characters

    def peek(self) -> str:
        """Move to the next sign, and give it. At the end, it is ""."""
        while True:
            blanks = _BETWEEN.match(self._text, self._at)
            self.advance(len(blanks[0]) if blanks else 0)
            if self._at < len(self._text) or not self._read_more(1):
                return self._text[self._at : self._at + 1]

    def look(self) -> tuple[Any, int]:
        """The value that starts here, and its length."""
        while True:
            held = len(self._text) - self._at
            wanted = min(held, MAX_RECORD_CHARACTERS + 1 - held)
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
            except RecursionError:
                raise self.error("the record is nested hundreds deep; flatten it") from None
            except json.JSONDecodeError as error:
                if not _is_cut_short(error):
                    raise self.error(
                        "the record that starts here is not valid JSON; repair it"
                    ) from None
                if wanted <= 0:
                    raise self.too_large() from None
                if self._read_more(wanted):
                    continue
                problem = "the record that starts here is not valid JSON, or is cut off; repair it"
                raise self.error(problem) from None
            # A number may go on in the next part.
            length, is_number = end - self._at, self._text[end - 1].isdigit()
            if not (is_number and held - length < _MAX_TOKEN and self._read_more(1)):
                return value, length

    def take(self) -> Any:
        value, length = self.look()
        self.advance(length)
        return value
