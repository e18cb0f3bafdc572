"""Decides, from a whole block of lines, which line breaks are only wrapping."""

import re
from itertools import pairwise
from typing import NamedTuple

from ncsdp.data.text import lexicon
from ncsdp.data.words import BULLETS, INVISIBLE

_NOTHING = dict.fromkeys(map(ord, INVISIBLE))
_FINISHED = re.compile(r"""[.?!…。](?:["'”’)\]*_]|\[[^\]]{1,20}\]|[²³¹⁰-⁹])*$""")
_INNER_STOP = re.compile(r"""[a-z]{3}[.?!]["'”’)\]]*\s+["'“‘(]?[A-Z]""")
_ITEM = re.compile(
    rf"(?P<bullet>[{BULLETS}])|(?P<heading>\#{{1,6}}(?=\s))|(?P<dash>[-*+–—])(?=\s)"
    r"|\(?(?P<count>\d{1,3}(?:\.\d{1,2})*|[A-Za-z]|[ivx]{2,4})[.)](?=\s)"
)
_TIMESTAMP = re.compile(
    r"[\[(]?(?:\d{4}[-/]\d\d[-/]\d\d|\d\d?[/.]\d\d?[/.]\d{4}|(?:[A-Z][a-z]{2} +\d\d? )?\d\d?:\d\d)"
)
_RULE = re.compile(r"[-=_*~#]{3,}")
# Text is not wrapped more narrowly, and a wider line is a paragraph of its own.
_MIN_WIDTH, _MAX_WIDTH = 20, 200
# Lines that were set in a proportional font, or wrapped by hand, are ragged.
_NEARLY, _ROUGHLY = 0.85, 0.6
_FEW = 3  # lines, or words
_TAIL = 80


def is_list_mark(text: str) -> bool:
    return " " not in text and _ITEM.match(text + " ") is not None


def is_finished(line: str) -> bool:
    """Whether a line, without blanks at its end, stops as a sentence does."""
    return _FINISHED.search(line[-_TAIL:]) is not None


class _Line(NamedTuple):
    text: str  # without blanks at its ends
    width: int
    first: str
    last: str
    is_finished: bool
    starts_lower: bool
    item: str | None  # the kind of list mark that it starts with

    @property
    def is_open(self) -> bool:
        """Whether the line cannot be the end of anything."""
        has_open_mark = self.last[-1] in ",-&" and self.last != self.text
        return has_open_mark or self.last in lexicon.UNFINISHED

    @property
    def is_title(self) -> bool:
        words = [word for word in self.text.split() if len(word) > _FEW]
        return not self.is_finished and bool(words) and not any(w[0].islower() for w in words)

    @property
    def opens_sentence(self) -> bool:
        return self.first in lexicon.OPENERS and len(self.first) > 1 and self.first[-1] != "."


def _describe(raw: str) -> _Line:
    raw = (raw if raw.isascii() else raw.translate(_NOTHING)).rstrip()
    text = raw.lstrip() or "?"
    first, last = text[:_TAIL].split()[0], text[-_TAIL:].split()[-1]
    mark = _ITEM.match(text)
    # A name such as "iPhone" starts so anywhere.
    bare = first.lstrip("\"'“‘([")
    starts_lower = bare[:1].islower() and not bare[1:2].isupper()
    item = mark and mark.lastgroup
    return _Line(text, len(raw), first, last, is_finished(text), starts_lower, item)


class _Block:
    def __init__(self, raw_lines: list[str]) -> None:
        self._lines = lines = list(map(_describe, raw_lines))
        # One long word, such as an address, may overrun any width.
        self._width = max((line.width for line in lines if " " in line.text), default=1)
        has_stop = [_INNER_STOP.search(line.text) is not None for line in lines]
        self._has_capitals = any(has_stop) or not all(line.starts_lower for line in lines)
        kinds = [line.item for line in lines]
        # Wrapping can put two dashes at the starts of lines, but a list begins after a pause.
        begun = {lines[0].item} | {
            b.item
            for a, b in pairwise(lines)
            if a.is_finished or a.last[-1] == ":" or a.is_title or self._fill(a, b) <= 1
        }
        self._listed = {kind for kind in begun if kinds.count(kind) > 1} | {"bullet"}
        self._is_stamped = [_TIMESTAMP.match(line.text) is not None for line in lines]
        # Wrapping may put a time at the start of a line, but hardly at that of the first one too.
        self._is_log = self._is_stamped[0] or sum(self._is_stamped) > _FEW
        self._is_wrapped = self._looks_wrapped(any(has_stop))
        # Whether the lower-case lines from each one on lead to the end of a sentence.
        self._leads_to_end = [False] * (len(lines) + 1)
        for at, line in reversed(list(enumerate(lines))):
            ends = line.is_finished or has_stop[at] or self._leads_to_end[at + 1]
            self._leads_to_end[at] = line.starts_lower and ends

    def _fill(self, line: _Line, following: _Line) -> float:
        """How wide the line would be with the next word. At a wrapped line, this is over 1."""
        return (line.width + 1 + len(following.first)) / self._width

    def _looks_wrapped(self, has_inner_stop: bool) -> bool:
        pairs = [(a, b) for a, b in pairwise(self._lines) if not a.is_finished and not b.item]
        full = [(a, b) for a, b in pairs if self._fill(a, b) > _NEARLY]
        if not full or self._width < _MIN_WIDTH:
            return False
        if not self._has_capitals and not any(line.is_finished for line in self._lines):
            # Only its shape tells such text from a list, or from the lines of a chat.
            rough = sum(self._fill(a, b) > _ROUGHLY for a, b in pairs)
            is_even = len(full) == len(pairs) >= _FEW and self._width > 1.5 * _MIN_WIDTH
            return is_even or (self._width > 3 * _MIN_WIDTH and rough > max(0.9 * len(pairs), _FEW))
        if going_on := sum(a.is_open or b.starts_lower for a, b in full):
            return 4 * going_on >= len(full)
        # Every break comes before a capital. In prose, that is chance.
        is_prose = has_inner_stop or (self._lines[-1].is_finished and len(full) <= _FEW)
        # The first line may be a heading.
        ragged = [a for a, b in pairs if self._fill(a, b) <= 1 and a is not self._lines[0]]
        is_tight = not ragged and self._width <= _MAX_WIDTH
        return is_prose and is_tight and not all(a.is_title for a, _ in full)

    def _is_chance_mark(self, line: _Line, following: _Line, is_tight: bool) -> bool:
        """Whether wrapping has put a dash, a number or an initial at the start of a line."""
        is_initial = following.first[0].isupper() and not line.item and not line.is_finished
        if (
            not is_tight
            or line.last[-1] == ":"
            or (following.item in self._listed and not is_initial)
        ):
            return False
        return self._is_wrapped or (not line.is_title and self._lines[-1].is_finished)

    def continues(self, at: int) -> bool:
        """Whether the break before line `at` is no more than a space."""
        line, following = self._lines[at - 1], self._lines[at]
        fill = self._fill(line, following)
        is_full = self._is_wrapped and fill > _NEARLY
        is_tight = fill > 1 and _MIN_WIDTH <= self._width <= _MAX_WIDTH
        if _RULE.fullmatch(line.text) or _RULE.fullmatch(following.text):
            return False
        if self._is_log and self._is_stamped[at]:
            return False
        if line.item == "heading" and not following.starts_lower:
            return False
        if following.item and not self._is_chance_mark(line, following, is_tight):
            return False
        if line.is_finished:
            # The dot may be an abbreviation's, which the sentence splitter knows best.
            return (
                (is_tight and (self._is_wrapped or len(self._lines) <= _FEW))
                or line.last.lstrip("\"'“‘(").removesuffix(".").lower() in lexicon.TITLES
                or (following.starts_lower and self._has_capitals)
            )
        if line.is_open:
            # "Dear Ann," and "Best wishes," stand alone.
            is_short = fill < _ROUGHLY or len(line.text.split()) <= _FEW
            is_greeting = line.last[-1] == "," and is_short and not following.starts_lower
            return is_full or (self._has_capitals and not is_greeting)
        if following.starts_lower:
            is_rough = self._is_wrapped and fill > _ROUGHLY
            return is_rough or (self._has_capitals and self._leads_to_end[at])
        is_heading = following.opens_sentence and line.last[-1].isalnum()
        return is_full and not (is_heading and (line.is_title or not is_tight))


def continuations(lines: list[str]) -> list[bool]:
    """For each line of a block but the first, whether it goes on with the one before."""
    if len(lines) < 2:
        return []
    # The lines of a quoted e-mail are judged without their marks.
    depths = [0] * len(lines)
    if sum(line.startswith(">") for line in lines) > 1:
        bare = [line.lstrip("> ") if line.startswith(">") else line for line in lines]
        depths = [a.count(">") - b.count(">") for a, b in zip(lines, bare, strict=True)]
        lines = bare
    block = _Block(lines)
    return [depths[at - 1] == depths[at] and block.continues(at) for at in range(1, len(lines))]
