"""Copies of graphs as documents set them: after a list marker or a timestamp, or in capitals."""

import random
from datetime import datetime, timedelta

from ncsdp.data import Graph, Token
from ncsdp.data.text import tokenize

_MAX_TOKENS = 30
_SHARE_IN_CAPITALS = 0.15
_BULLETS = ("-", "-", "*", "•", "–", ">")
_NUMBERINGS = ("{n}.", "{n})", "({n})", "{n}.{m}", "{n}.{m}.{n}", "({a})", "{a})", "[{n}]")
_DAYS = ("%Y-%m-%d", "%Y/%m/%d", "%m/%d/%Y", "%d.%m.%Y", "%b %d", "%B %d, %Y", "%d %B %Y")
_HOURS = ("%H:%M", "%H:%M", "%H:%M:%S", "%I:%M %p")
_ZONES = ("", "", "", "", " UTC", " GMT", " EST", " PT", " CET")
_FRAMES = ("{}", "{}:", "{}:", "{} -", "{} –", "[{}]", "({})", "{} INFO", "{} ERROR", "{} [WARN]")
_PUNCTUATION_TAGS = {"(": "(", "[": "(", ")": ")", "]": ")", ",": ",", ".": "."}
_EARLIEST, _SECONDS = datetime(1990, 1, 1), 40 * 365 * 24 * 3600


def _timestamp(chance: random.Random) -> str:
    day, hour = chance.choice(_DAYS), chance.choice(_HOURS) + chance.choice(_ZONES)
    layout = chance.choice([hour, hour, f"{day} {hour}", day, "%Y-%m-%dT%H:%M:%SZ"])
    # With nothing after it, a date would be part of the sentence.
    frame = chance.choice(_FRAMES[layout == day :])
    moment = _EARLIEST + timedelta(seconds=chance.randrange(_SECONDS))
    return frame.format(moment.strftime(layout))


def _opening(chance: random.Random) -> str:
    numbers = {"n": chance.randint(1, 15), "m": chance.randint(1, 9), "a": chance.choice("abcdef")}
    numbering, bullet = chance.choice(_NUMBERINGS).format(**numbers), chance.choice(_BULLETS)
    stamp = _timestamp(chance)
    return chance.choice([bullet, numbering, stamp, stamp, f"{bullet} {stamp}"])


def _token(form: str) -> Token:
    if any(map(str.isalnum, form)):
        return Token(form, form, "CD" if form[0].isdigit() else "NNP")
    return Token(form, None, _PUNCTUATION_TAGS.get(form, ":"))


def laid_out(graph: Graph, chance: random.Random) -> Graph | None:
    """None for a long sentence. What is put in front gets no arcs."""
    if len(graph.tokens) > _MAX_TOKENS:
        return None
    if chance.random() < _SHARE_IN_CAPITALS:
        tokens = [token._replace(form=token.form.upper()) for token in graph.tokens]
        return Graph(tokens, graph.arcs, graph.tops)
    opening = list(map(_token, tokenize(_opening(chance))))
    shift = len(opening)
    arcs = [a._replace(head=a.head + shift, dependent=a.dependent + shift) for a in graph.arcs]
    return Graph([*opening, *graph.tokens], arcs, [top + shift for top in graph.tops])
