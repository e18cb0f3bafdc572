"""What is said in SubRip (.srt) and WebVTT (.vtt) subtitles."""

import html
import re
from collections.abc import Iterable, Iterator

from ncsdp.data.documents.pieces import Piece, boundary, placed_lines, replaced, sliced, text_of
from ncsdp.data.errors import InputError
from ncsdp.data.files import Line

_TIME = r"(?:(\d{1,3}):)?(\d\d):(\d\d)[.,]\d{1,3}"
TIMING = re.compile(rf"\s*{_TIME} *--> *{_TIME}")
_MARKUP = re.compile(r"</?[A-Za-z\d][^<>]{0,200}>|\{\\[^{}]{0,200}\}|&#?\w{2,8};")
_NEW_SPEAKER = re.compile(r"\s*(?:[-–—]|>>)\s*")
_SOUND = re.compile(r"\[.*\]|\(.*\)|♪.*")
# Captions may have no full stops at all. Then a pause ends a sentence, or else its length does.
_PAUSE_SECONDS, _MAX_CHARACTERS = 3, 400


def _seen(markup: str) -> str:
    return html.unescape(markup) if markup[0] == "&" else ""


def _seconds(parts: Iterable[str]) -> int:
    hours, minutes, seconds = map(int, parts)
    return (hours * 60 + minutes) * 60 + seconds


def subtitle_pieces(lines: Iterable[Line], source: str) -> Iterator[Piece]:
    """A sentence runs on from one cue to the next."""
    in_cue = has_text = False
    last_end, running = None, 0
    for offset, line in placed_lines(lines, source):
        if timing := TIMING.match(line):
            times = timing.groups("0")
            if _seconds(times[:3]) - (last_end or 0) > _PAUSE_SECONDS or running > _MAX_CHARACTERS:
                yield boundary(offset)
                running = 0
            in_cue, last_end = True, _seconds(times[3:])
        elif not line.strip("\r\n"):
            in_cue = False
        elif in_cue:
            pieces = replaced(line, offset, _MARKUP, _seen)
            text = text_of(pieces).rstrip()
            speaker = _NEW_SPEAKER.match(text)
            start = speaker.end() if speaker else len(text) - len(text.lstrip())
            is_sound = _SOUND.fullmatch(text, start)
            if speaker or is_sound or line.startswith("<v "):
                yield boundary(offset)
            yield from sliced(pieces, start, len(text))
            end = offset + len(line)
            yield boundary(end) if is_sound else Piece(" ", end, end)
            running = 0 if re.search(r"[.?!]", text) else running + len(text)
        elif last_end is None:
            has_text = has_text or not line.startswith("WEBVTT")
    if last_end is None and has_text:
        problem = "no line has a timing such as 00:00:01,000 --> 00:00:03,000; try --from text"
        raise InputError(problem, source)
