"""Turns an example into sentences that can be parsed: choices spelt out, and slots filled."""

import math
import re
from collections.abc import Iterator, Mapping
from itertools import product
from types import MappingProxyType
from typing import NamedTuple, get_args

from ncsdp.data.errors import InputError, InputTypeError, check_choice
from ncsdp.data.event_types import Kind
from ncsdp.data.graph import Span
from ncsdp.data.words import word_set
from ncsdp.events.syntax.word_classes import MODAL_AUXILIARIES

HINT = 'write a short sentence with a verb, such as "[who] bought [what]"'
_MAX_CHARACTERS, _MAX_WORDINGS = 500, 64
_SLOT = re.compile(r"\[\s*(\w[\w -]*?)\s*(?::\s*(\w+)\s*)?\]")  # a name, and any type
_OPTIONAL = re.compile(r"\(((?:[^()]|\([^()]*\))+)\)\?")
# What other search languages have, and a slot in brackets that are not marked as optional.
_FOREIGN = re.compile(r"[?*{}\\^]|[\])]\+|\([^()]*\[")
VERB = "verb"
_TYPES = (*get_args(Kind), VERB)
_OF_TYPE = {"person": "who", "time": "when", "place": "where"}  # the name that reads alike
_CHOICE = re.compile(r"\(([^()|]+(?:\|[^()|]+)+)\)|([^\s|()\[\]]+(?: ?\| ?[^\s|()\[\]]+)+)")
_QUESTION_WORD = re.compile(r"(?i)^(?:who|what)\b|(?<= )(?:whom?|what)$")
TIMES = word_set("when time date year day")
PLACES = word_set("where place location")
_PERSONS = word_set("who whom person someone")
_NUMBERS = ("n", "number", "count", "many", "how many")
_TIME_AFTER = {"in": "1990", "on": "Monday", "at": "noon", "for": "years"}
_PREPOSITIONS = word_set(
    "in on at for from to by since until before after during near into through with of about"
)
_BASE_FORM_AFTER = MODAL_AUXILIARIES | word_set("to not do does did")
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
    verbs: frozenset[str] = frozenset()  # the slots that stand for one


def slot_names(example: str) -> list[str]:
    return list(dict.fromkeys(name for name, _ in _SLOT.findall(example)))


def slot_types(example: str) -> dict[str, str]:
    """Of the slots that have one."""
    types: dict[str, str] = {}
    for name, given in _SLOT.findall(example):
        check_choice("type of a slot", given.lower() or None, _TYPES)
        if given and types.setdefault(name, given.lower()) != given.lower():
            raise InputError(f"the slot [{name}] has two types; give the other slot another name")
    return types


def tidy(example: str) -> str:
    """Without its final mark, and with the words of a question as slots: "Who bought what?"."""
    if not isinstance(example, str):
        raise InputTypeError(f"the example must be a string, not {example!r:.60}; {HINT}")
    if len(example) > _MAX_CHARACTERS:
        raise InputError(f"an example may have {_MAX_CHARACTERS} characters; {HINT}")
    text = re.sub(r"(\)\?)?[.?! ]*$", r"\1", " ".join(example.split()), count=1)
    text = _QUESTION_WORD.sub(lambda match: f"[{match[0].lower()}]", text)
    if re.search(r"[\[\]]", _SLOT.sub("", text)):
        raise InputError(f"a slot is a name in square brackets; {HINT}")
    for whole in _with_and_without(text):
        if "|" in _CHOICE.sub("", whole) or any(
            _SLOT.search(m[0]) for m in _CHOICE.finditer(whole)
        ):
            raise InputError("a choice is between words: bought|acquired, or (took over|bought)")
        if foreign := _FOREIGN.search(whole):
            known = "it knows [slots], choices such as buy|rent, and optional parts: (for [price])?"
            raise InputError(f"a search does not know {foreign[0]!r:.40} in an example; {known}")
    return text


def _ways(pattern: re.Pattern[str], text: str, options: list[list[str]]) -> list[str]:
    """`text` with each way of putting one of its `options` for each match of `pattern`."""
    _check_count(math.prod(map(len, options)))
    between = pattern.split(text)[:: pattern.groups + 1]
    ways = ("".join(map(str.__add__, between, (*chosen, ""))) for chosen in product(*options))
    return [" ".join(way.split()) for way in ways]


def _check_count(count: int) -> None:
    if count > _MAX_WORDINGS:
        raise InputError(f"the choices give over {_MAX_WORDINGS} wordings; search in parts")


def _with_and_without(example: str) -> list[str]:
    """Its optional parts. The brackets of one may be those of a choice too: (at once|soon)?"""
    parts = _OPTIONAL.findall(example)
    whole = (
        f"({part})" if "|" in part and not re.search(r"[(\[]", part) else part for part in parts
    )
    return _ways(_OPTIONAL, example, [[part, ""] for part in whole])


def wordings(example: str) -> list[str]:
    """The example with each way of making its choices, the fullest first."""
    found = []
    for whole in _with_and_without(example):
        choices = [re.split(r" ?\| ?", match[1] or match[2]) for match in _CHOICE.finditer(whole)]
        found += _ways(_CHOICE, whole, choices)
        _check_count(len(found))
    return found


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
    if name in PLACES:
        return "London" if previous in _PREPOSITIONS else "there"
    return person if name in _PERSONS else thing


def _typed_filler(kind: str, before: str, after: str, style: tuple[str, str, str]) -> str:
    if kind == VERB:
        is_bare = not _BASE_FORM_AFTER.isdisjoint(before.lower().split()[-1:]) or before.endswith(
            "n't "
        )
        return "sing" if is_bare else "sang"
    if kind in ("organization", "amount"):
        return "Boeing" if kind == "organization" else "$500"
    return _filler(_OF_TYPE[kind], before, after, style)


def fillings(wording: str, types: Mapping[str, str] = MappingProxyType({})) -> Iterator[Filled]:
    """Sentences with ordinary words in the slots, the likeliest first."""
    opening, *parts = _SLOT.split(wording)
    verbs = frozenset(name for name, kind in types.items() if kind == VERB)
    for style in _STYLES:
        text, slots = opening[:1].upper() + opening[1:], []
        for name, after in zip(parts[::3], parts[2::3], strict=True):
            fill = _typed_filler if name in types else _filler
            filler = fill(types.get(name, name.lower()), text, after, style)
            slots.append((name, (len(text), len(text) + len(filler))))
            text += filler + after
        yield Filled(text + ".", slots, verbs)
