"""The cues of SubRip (.srt), WebVTT (.vtt) and SubViewer (.sbv) files.

They are read as meeting tools write them, which is not always as the standards say: with blank
lines within a cue, and times without leading zeros.
"""

import logging
import re
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from ncsdp.data.errors import InputError
from ncsdp.data.files import Line
from ncsdp.documents.pieces import placed_lines

logger = logging.getLogger(__name__)
_TIME = r"(?:(\d{1,3}):)?(\d\d?):(\d\d?)[.,](\d{1,9})"
TIMING = re.compile(rf"\s*{_TIME}(?:[ \t]*-->[ \t]*|,(?=[\d:.]+\s*$)){_TIME}")
_CUT_TIMING = re.compile(r"\d\d:\d\d:[\d:,. -]*")
_NO_SPEECH = re.compile(r"NOTE(?:\s|$)|(?:STYLE|REGION)\s*$|WEBVTT\b")
_MAX_CUE_LINES = 1000  # a longer cue is passed on in parts


class Cue(NamedTuple):
    start: float  # in seconds
    end: float
    lines: list[tuple[int, str]]  # each after its offset


class _Row(NamedTuple):
    """A line that is not blank."""

    offset: int
    text: str
    follows_blank: bool
    timing: re.Match[str] | None


def _rows(lines: Iterable[Line], source: str) -> Iterator[_Row]:
    follows_blank = True
    for offset, text in placed_lines(lines, source):
        if not text.isspace():
            yield _Row(offset, text, follows_blank, TIMING.match(text))
        # YouTube fills a cue's first line with a space.
        follows_blank = not text.strip("\r\n")


def _seconds(hours: str, minutes: str, seconds: str, fraction: str) -> float:
    return (int(hours) * 60 + int(minutes)) * 60 + float(f"{seconds}.{fraction}")


def _names_next_cue(row: _Row, following: _Row | None, cue: Cue) -> bool:
    if not following or not (following.timing or _CUT_TIMING.fullmatch(following.text)):
        return False
    if row.text.strip().isdecimal():
        return row.follows_blank or not following.follows_blank
    is_speech = not cue.lines and " " in row.text.strip()
    return row.follows_blank and not following.follows_blank and not is_speech


def read_cues(lines: Iterable[Line], source: str) -> Iterator[Cue]:
    cue: Cue | None = None
    in_comment = has_text = False
    for row, following in pairwise(chain(_rows(lines, source), [None])):
        assert row
        if row.follows_blank or row.timing:
            in_comment = _NO_SPEECH.match(row.text) is not None
        if row.timing:
            if cue:
                yield cue
            times = row.timing.groups("0")
            cue = Cue(_seconds(*times[:4]), _seconds(*times[4:]), [])
        elif not cue:
            has_text = has_text or not in_comment
        elif "-->" in row.text and row.text.lstrip()[0].isdigit():
            continue  # a timing that is damaged, whose text goes on the cue before
        elif not following and _CUT_TIMING.fullmatch(row.text):
            logger.warning("%s: it ends within a timing, so it may be cut off.", source)
        elif not in_comment and not _names_next_cue(row, following, cue):
            cue.lines.append((row.offset, row.text))
            if len(cue.lines) >= _MAX_CUE_LINES:
                yield cue
                cue = cue._replace(lines=[])
    if cue:
        yield cue
    elif has_text:
        problem = "no line has a timing such as 00:00:01,000 --> 00:00:03,000; try --from text"
        raise InputError(problem, source)
