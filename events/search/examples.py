"""Turns an example into sentences that can be parsed: choices spelt out, and slots filled."""

import math
import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ncsdp.data.errors import InputError, InputTypeError
from ncsdp.data.graph import Span
from ncsdp.data.words import word_set

HINT = 'write a short sentence with a verb, such as "[who] bought [what]"'
_MAX_CHARACTERS, _MAX_WORDINGS = 500, 64
_SLOT = re.compile(r"\[\s*(\w[\w -]*?)\s*\]")
_CHOICE = re.compile(r"\(([^()|]+(?:\|[^()|]+)+)\)|([^\s|()\[\]]+(?: ?\| ?[^\s|()\[\]]+)+)")
_QUESTION_WORD = re.compile(r"(?i)^(?:who|what)\b|(?<= )(?:whom?|what)$")
TIMES = word_set("when time date year day")
_PLACES = word_set("where place location")
_PERSONS = word_set("who whom person someone")
_NUMBERS = ("n", "number", "count", "many", "how many")
_TIME_AFTER = {"in": "1990", "on": "Monday", "at": "noon", "for": "years"}
_PREPOSITIONS = word_set(
    "in on at for from to by since until before after during near into through with of about"
)
# Each style fills a subject, a person, and a thing. Nothing attaches to a pronoun, but a name can
# own things and stand after a particle, and only a clause can follow "said that".
_STYLES = (
    ("John", "him", "it"),
    ("They", "Mary", "something"),
    ("It", "Mary", "Boeing"),
    ("John", "him", "it rained"),
)


class Filled(NamedTuple):
    text: str
    slots: list[tuple[str, Span]]


def slot_names(example: str) -> list[str]:
    return list(dict.fromkeys(_SLOT.findall(example)))


def tidy(example: str) -> str:
    """Without its final mark, and with the words of a question as slots: "Who bought what?"."""
    if not isinstance(example, str):
        raise InputTypeError(f"the example must be a string, not {example!r:.60}; {HINT}")
    if len(example) > _MAX_CHARACTERS:
        raise InputError(f"an example may have {_MAX_CHARACTERS} characters; {HINT}")
    text = " ".join(example.split()).rstrip(".?! ")
    text = _QUESTION_WORD.sub(lambda match: f"[{match[0].lower()}]", text)
    if re.search(r"[\[\]]", _SLOT.sub("", text)):
        raise InputError(f"a slot is a name in square brackets; {HINT}")
    if "|" in _CHOICE.sub("", text) or any(_SLOT.search(m[0]) for m in _CHOICE.finditer(text)):
        raise InputError("a choice is between words: bought|acquired, or (took over|bought)")
    return text


def wordings(example: str) -> list[str]:
    """The example with each way of making its choices."""
    choices = [re.split(r" ?\| ?", match[1] or match[2]) for match in _CHOICE.finditer(example)]
    if math.prod(map(len, choices)) > _MAX_WORDINGS:
        raise InputError(f"the choices give over {_MAX_WORDINGS} wordings; search in parts")
    between = _CHOICE.split(example)[::3]
    return ["".join(map(str.__add__, between, (*chosen, ""))) for chosen in product(*choices)]


def _filler(name: str, before: str, after: str, style: tuple[str, str, str]) -> str:
    subject, person, thing = style
    previous = before.lower().split()[-1] if before else ""
    if after.startswith(("'s", "’s")):
        return "Mary"
    if name in _NUMBERS:
        return "500"
    if not before:
        return subject
    if name in TIMES:
        return _TIME_AFTER.get(previous, "Monday" if previous in _PREPOSITIONS else "yesterday")
    if name in _PLACES:
        return "London" if previous in _PREPOSITIONS else "there"
    return person if name in _PERSONS else thing


def fillings(wording: str) -> Iterator[Filled]:
    """Sentences with ordinary words in the slots, the likeliest first."""
    opening, *parts = _SLOT.split(wording)
    for style in _STYLES:
        text, slots = opening[:1].upper() + opening[1:], []
        for name, after in zip(parts[::2], parts[1::2], strict=True):
            filler = _filler(name.lower(), text, after, style)
            slots.append((name, (len(text), len(text) + len(filler))))
            text += filler + after
        yield Filled(text + ".", slots)
