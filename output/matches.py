"""Matches as JSON lines, as CSV, and as lines for a terminal."""

from collections.abc import Sequence

from ncsdp.data.mention_types import tells_more
from ncsdp.data.words import printable
from ncsdp.events.search.matching import Match, Slot
from ncsdp.output.events import csv_lines, json_lines, when_cells

_FIRST = ("sentence", "document", "source", "line", "predicate", "lemma", "status", "confidence")
_LAST = "sentence_text"
_OF_THE_EVENT = "negated", "modal", "when", "when_to", "when_relation", "duty"
_EMPTY = Slot("", None, None)  # type: ignore[arg-type]
_PLACE, _SLOT, _FAINT, _RESET = "\x1b[35m", "\x1b[1;31m", "\x1b[2m", "\x1b[0m"


def format_json(match: Match, number: int) -> str:
    return json_lines([match.to_dict() | {"sentence": match.event.sentence or str(number)}])


def csv_header(slots: Sequence[str]) -> str:
    names = [f"slot_{name}" if name in (*_FIRST, _LAST) else name for name in slots]
    offsets = [f"{name}_{side}" for name in names for side in ("start", "end")]
    namings = [f"{name}_{part}" for name in names for part in ("name", "kind", "entity")]
    page = "source_page" if "page" in names else "page"
    later = [f"event_{name}" if name in names else name for name in _OF_THE_EVENT]
    return ",".join([*_FIRST, *names, *offsets, _LAST, *namings, page, *later]) + "\r\n"


def format_csv(match: Match, number: int, *, guards: bool = True) -> str:
    event, slots = match.event, [slot or _EMPTY for slot in match.slots.values()]
    place = event.sentence or str(number), event.document, event.source, match.graph.line
    verdict = event.status, event.confidence and round(event.confidence, 4)
    texts, offsets = [slot.text for slot in slots], [at for slot in slots for at in slot[1:]]
    namings = [part for slot in slots for part in (slot.name, slot.kind, slot.entity)]
    row = *place, *event.predicate[:2], *verdict, *texts, *offsets, event.sentence_text, *namings
    later = event.page, event.negated, event.modal, *when_cells(event), event.duty
    return csv_lines([(*row, *later)], guards=guards)


def format_line(match: Match, number: int, *, in_colour: bool = False) -> str:
    """As grep would, with each slot in brackets. The user's text has no control characters."""

    def styled(text: str, style: str) -> str:
        return f"{style}{text}{_RESET}" if in_colour else text

    def safe(text: str) -> str:
        return printable(" ".join(f".{text}.".split())[1:-1])

    graph = match.graph
    # At one place, slots close before others open, and outer ones open first.
    marks = []
    for name, slot in match.filled.items():
        _, start, end = slot
        called = safe(f" = {slot.name}") if tells_more(slot.text, slot.name) else ""
        opening = styled(f"[{name}: ", _FAINT) + (_SLOT if in_colour else "")
        marks.append((graph.place_in_text(start), 1, -end, opening))
        marks.append((graph.place_in_text(end), 0, -start, styled(f"{called}]", _RESET + _FAINT)))
    text, parts, reached = graph.text or "", [], 0
    for at, *_, mark in sorted(marks):
        parts += [safe(text[reached:at]), mark]
        reached = at
    where = f"page {graph.page}" if graph.page else graph.line or graph.id or number
    place = f"{graph.source}:{where}:"
    document = "" if graph.document is None else f" {graph.document}:"
    event = match.event
    is_negated = event.negated and event.status != "denied"
    verdict = event.duty or event.status + ", negated" * is_negated
    status = "" if verdict == "asserted" else f" ({verdict})"
    sentence = "".join([*parts, safe(text[reached:])])
    return f"{styled(safe(place + document), _PLACE)} {sentence}{status}\n"
