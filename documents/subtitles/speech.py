"""What is said in subtitles and transcripts: once, and without the names of the speakers."""

import html
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise
from typing import NamedTuple

from ncsdp.data.files import Line
from ncsdp.documents.pieces import Piece, boundary, replaced, sliced, text_of
from ncsdp.documents.subtitles.cues import TIMING as TIMING  # released here
from ncsdp.documents.subtitles.cues import Cue, read_cues

_MARKUP = re.compile(
    r"(?i)<rt\b.{0,200}?(?:</rt>|(?=</ruby>)|$)"  # a word's reading, which stands above it
    r"|<(s|del|rp)>.{0,200}?</\1>|</?[a-z\d][^<>]{0,200}>|\{\\[^{}]{0,200}\}|&#?\w{2,8};|\t"
)
_BREAK = re.compile(r"(?i)</?br\b|\t")
_VOICE = re.compile(r"\s*<v[. \t]([^<>]*)>")
_TURN = re.compile(r"\s*(?:([-–—]|>>)\s*)?")
_LABEL = re.compile(r"([^\s:][^:]{0,99}):\s+")
_SAMPLE_CUES, _MAX_NAME_WORDS = 200, 4
_NEARLY_ALL = 0.9
_ROLLING_SHARE = 0.3  # of cues that repeat the one before
_SOUND = re.compile(r"\[.*\]|\(.*\)|♪.*")
# Captions may have no full stops at all. Then a pause ends a sentence, or else its length does.
_PAUSE_SECONDS, _MAX_CHARACTERS = 3, 400


class _Speech(NamedTuple):
    """A line of a cue."""

    pieces: list[Piece]
    text: str
    speaker: str | None
    takes_turn: bool  # a dash says that someone else speaks


def _seen(markup: str) -> str:
    return html.unescape(markup) if markup[0] == "&" else " " * bool(_BREAK.match(markup))


def _after(speech: _Speech, start: int, speaker: str | None) -> _Speech:
    pieces = sliced(speech.pieces, start, len(speech.text))
    return _Speech(pieces, speech.text[start:], speaker, speech.takes_turn)


def _said(cue: Cue) -> list[_Speech]:
    said = []
    for offset, line in cue.lines:
        pieces = replaced(line, offset, _MARKUP, _seen)
        text, voice = text_of(pieces).rstrip(), _VOICE.match(line)
        if (turn := _TURN.match(text)) and turn.end() < len(text):
            whole = _Speech(pieces, text, None, bool(turn[1]))
            said.append(_after(whole, turn.end(), voice[1] if voice else None))
    return said


def _is_name(text: str) -> bool:
    words = text.split()
    return len(words) <= _MAX_NAME_WORDS and text[0].isupper() and not words[-1][0].islower()


class _Speakers:
    """How a file names its speakers, as its first cues show. One colon proves nothing."""

    def __init__(self, sample: list[list[_Speech]]) -> None:
        firsts = [said[0] for said in sample if not said[0].speaker]
        labels = Counter(label[1] for one in firsts if (label := _LABEL.match(one.text)))
        share = 0.5 if labels.total() > len(labels) else _NEARLY_ALL  # by whether any recurs
        self._labels_all = labels.total() > max(share * len(sample), 1)
        self._known = {label for label, count in labels.items() if count > 1 and _is_name(label)}
        names = [said[0].text for said in sample if len(said) > 1 and _is_name(said[0].text)]
        has_stop = any(name.endswith(tuple(".?!,")) for name in names)
        self._has_name_lines = len(names) > max(_NEARLY_ALL * len(sample), 1) and not has_stop

    def named(self, said: list[_Speech]) -> list[_Speech]:
        """With the names taken out of the speech."""
        if self._has_name_lines and len(said) > 1:
            return [said[1]._replace(speaker=said[0].text), *said[2:]]
        found = []
        for at, speech in enumerate(said):
            if not speech.speaker and (label := _LABEL.match(speech.text)):
                # Captions for the deaf write "JOHN:".
                is_caption = label[1].isupper() and len(label[1].split()) <= 2
                if is_caption or label[1] in self._known or (self._labels_all and not at):
                    speech = _after(speech, label.end(), " ".join(label[1].split()))
            found.append(speech)
        return found


def _without_repeats(said: list[_Speech], before: list[_Speech]) -> list[_Speech]:
    """Rolling captions show the last lines again, and live ones let a line grow."""
    for count in range(min(len(before), len(said)), 0, -1):
        *whole, (old, new) = pairs = list(zip(before[-count:], said, strict=False))
        is_same_voice = all(a.speaker == b.speaker for a, b in pairs)
        if is_same_voice and all(a.text == b.text for a, b in whole):
            if new.text == old.text:
                return said[count:]
            if new.text.startswith(old.text + " "):
                rest = _after(new._replace(takes_turn=False), len(old.text) + 1, None)
                return [rest, *said[count:]]
    return said


def _rolls(sample: list[list[_Speech]]) -> bool:
    """People repeat themselves too, but not in cue after cue."""
    repeats = sum(_without_repeats(said, before) != said for before, said in pairwise(sample))
    return repeats > max(_ROLLING_SHARE * len(sample), 1)


def subtitle_pieces(lines: Iterable[Line], source: str) -> Iterator[Piece]:
    """A sentence runs on from one cue to the next, as long as the speaker is the same."""
    cues = ((cue, said) for cue in read_cues(lines, source) if (said := _said(cue)))
    first = list(islice(cues, _SAMPLE_CUES))
    speakers = _Speakers([said for _, said in first])
    rolls = _rolls([speakers.named(said) for _, said in first])
    before, last_end, speaker, running = list[_Speech](), 0.0, None, 0
    for cue, written in chain(first, cues):
        said = speakers.named(written)
        is_break = cue.start - last_end > _PAUSE_SECONDS or running > _MAX_CHARACTERS
        for speech in _without_repeats(said, before) if rolls else said:
            is_sound, end = _SOUND.fullmatch(speech.text), speech.pieces[-1].end
            if is_break or is_sound or speech.takes_turn or speech.speaker not in (None, speaker):
                yield boundary(speech.pieces[0].start)
                is_break, running = False, 0
            yield from speech.pieces
            yield boundary(end) if is_sound else Piece(" ", end, end)
            speaker = speech.speaker or speaker
            running = 0 if re.search(r"[.?!]", speech.text) else running + len(speech.text)
        before, last_end = said, cue.end
