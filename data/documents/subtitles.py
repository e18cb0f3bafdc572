"""What is said in subtitles and transcripts: once, and without the names of the speakers."""

import html
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ncsdp.data.documents.cues import TIMING as TIMING  # released here
from ncsdp.data.documents.cues import Cue, read_cues
from ncsdp.data.documents.pieces import Piece, boundary, replaced, sliced, text_of
from ncsdp.data.files import Line

_MARKUP = re.compile(r"</?[A-Za-z\d][^<>]{0,200}>|\{\\[^{}]{0,200}\}|&#?\w{2,8};")
_VOICE = re.compile(r"\s*<v[. ]([^<>]*)>")
_OPENING = re.compile(r"\s*(?P<turn>[-–—]|>>)?\s*(?:(?P<label>[^\s:][^:]{0,59}):\s+)?")
_NAME_PARTICLES = frozenset(["van", "von", "de", "da", "del", "der", "di", "la", "bin", "al"])
_MAX_NAME_WORDS = 5
_SOUND = re.compile(r"\[.*\]|\(.*\)|♪.*")
# Captions may have no full stops at all. Then a pause ends a sentence, or else its length does.
_PAUSE_SECONDS, _MAX_CHARACTERS = 3, 400
_INSTANT = 0.1  # seconds; too short to say anything in


class _Speech(NamedTuple):
    """A line of a cue."""

    pieces: list[Piece]
    text: str
    speaker: str | None
    takes_turn: bool  # a dash says that someone else speaks


def _seen(markup: str) -> str:
    return html.unescape(markup) if markup[0] == "&" else ""


def _is_name(label: str) -> bool:
    """ "Ida Lund (she/her)", "Speaker 2" or "ida.lund", but not "He said" or "Well. Look"."""
    words = re.sub(r"\(.*\)", "", label).split()
    if len(words) == 1 and re.search(r"\w[._@]\w", words[0]):
        return True
    is_capitalised = all(not word[0].islower() or word in _NAME_PARTICLES for word in words)
    has_stop = re.search(r"[?!]|\w{5}\. ", label)
    return 0 < len(words) <= _MAX_NAME_WORDS and is_capitalised and not has_stop


def _speech(offset: int, line: str) -> _Speech:
    pieces = replaced(line, offset, _MARKUP, _seen)
    text = text_of(pieces).rstrip()
    opening, voice = _OPENING.match(text), _VOICE.match(line)
    assert opening
    start, speaker = opening.end(), opening["label"]
    if speaker and (voice or not _is_name(speaker)):
        start, speaker = opening.start("label"), None
    speaker = voice[1] if voice else speaker
    return _Speech(sliced(pieces, start, len(text)), text[start:], speaker, bool(opening["turn"]))


def _without_repeats(said: list[_Speech], before: list[_Speech], cue: Cue) -> list[_Speech]:
    """Rolling captions show the last lines again, and live ones let a line grow."""
    for count in range(min(len(before), len(said)), 0, -1):
        *whole, (old, new) = pairs = list(zip(before[-count:], said, strict=False))
        is_same_voice = all(a.speaker == b.speaker for a, b in pairs)
        if not is_same_voice or any(a.text != b.text for a, b in whole):
            continue
        # One line that comes twice, and for as long as it takes to say, was said twice.
        rolls = len(said) > 1 or len(before) > 1 or cue.end - cue.start < _INSTANT
        if new.text == old.text and rolls:
            return said[count:]
        if " " in old.text and new.text.startswith(old.text + " "):
            start = len(old.text) + 1
            rest = _Speech(sliced(new.pieces, start, len(new.text)), new.text[start:], None, False)
            return [rest, *said[count:]]
    return said


def subtitle_pieces(lines: Iterable[Line], source: str) -> Iterator[Piece]:
    """A sentence runs on from one cue to the next, as long as the speaker is the same."""
    before, last_end, speaker, running = list[_Speech](), 0.0, None, 0
    for cue in read_cues(lines, source):
        said = [speech for line in cue.lines if (speech := _speech(*line)).text]
        pause, new = cue.start - last_end, said
        if pause < _INSTANT:
            new = _without_repeats(said, before, cue)
        is_break = pause > _PAUSE_SECONDS or running > _MAX_CHARACTERS
        for speech in new:
            is_sound, end = _SOUND.fullmatch(speech.text), speech.pieces[-1].end
            if is_break or is_sound or speech.takes_turn or speech.speaker not in (None, speaker):
                yield boundary(speech.pieces[0].start)
                is_break, running = False, 0
            yield from speech.pieces
            yield boundary(end) if is_sound else Piece(" ", end, end)
            speaker = speech.speaker or speaker
            running = 0 if re.search(r"[.?!]", speech.text) else running + len(speech.text)
        if said:
            before, last_end = said, cue.end
