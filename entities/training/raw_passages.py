"""Chooses the passages of raw text that the teacher is to label."""

import random
import re
from collections.abc import Iterable, Iterator, Sequence

from ncsdp.data.files import FilePath, read_lines
from ncsdp.entities.training.corpora import Text

_PASSAGE_WORDS, _MAX_PASSAGE_WORDS = 220, 600
_RUN = 8  # words in a row by which a passage is known to repeat a held-out text
_WORD = re.compile(r"[^\W_]+")
# A passage teaches by its pronouns. Feminine ones are rare, and so count for more.
_WORTH = {
    re.compile(r"\b(?:she|her|herself)\b", re.IGNORECASE): 3.0,
    re.compile(r"\b(?:he|him|his|it|its|they|them|their)\b", re.IGNORECASE): 1.0,
}
_MAX_WORTH = 14.0  # or novels would crowd out all else


def _runs(text: str) -> Iterator[int]:
    words = _WORD.findall(text.lower())
    return map(hash, zip(*(words[at:] for at in range(_RUN)), strict=False))


def _passages(path: FilePath) -> Iterator[str]:
    lines, size = [], 0
    for _, line in read_lines(path):
        lines.append(line)
        size += len(line.split())
        if size >= _PASSAGE_WORDS:
            if size <= _MAX_PASSAGE_WORDS:
                yield "\n".join(lines).strip()
            lines, size = [], 0


def choose_passages(
    paths: Sequence[FilePath], held_out: Iterable[FilePath], words: int
) -> list[Text]:
    """About so many `words`, drawn at random by their worth. More words only add passages."""
    banned = {run for path in held_out for _, line in read_lines(path) for run in _runs(line)}
    drawn = []
    for passage in dict.fromkeys(one for path in paths for one in _passages(path)):
        worth = sum(weight * len(pronoun.findall(passage)) for pronoun, weight in _WORTH.items())
        if banned.isdisjoint(_runs(passage)):
            rate = (1 + min(worth, _MAX_WORTH)) ** 1.5
            drawn.append((random.Random(passage).expovariate(rate), passage))
    chosen = []
    for _, passage in sorted(drawn):
        if words <= 0:
            break
        chosen.append(Text("raw", passage))
        words -= len(passage.split())
    return chosen
