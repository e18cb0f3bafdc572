"""Events as JSON lines, as CSV, and as a table for a terminal. They are written, never read."""

import csv
import io
import json
from typing import Any

from ncsdp.data.event_types import Argument
from ncsdp.data.graph import Graph
from ncsdp.data.words import INVISIBLE, display_width, printable

CSV_HEADER = (
    "sentence,source,event,predicate,lemma,predicate_start,predicate_end,negated,modal,"
    "role,text,start,end,head,head_start,head_end\r\n"
)
_FORMULA_STARTS = tuple("=+-@＝＋－＠")
_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def _argument(argument: Argument) -> dict[str, Any]:
    role, text, start, end, head, appositions = argument
    record: dict[str, Any] = {"role": role, "text": text, "start": start, "end": end}
    record["head"] = {"text": head.text, "lemma": head.lemma, "start": head.start, "end": head.end}
    if appositions:
        record["appositions"] = list(map(_argument, appositions))
    return record


def format_json(graph: Graph, number: int) -> str:
    records = (
        {
            "sentence": graph.id or str(number),
            "source": graph.source,
            "predicate": {
                "text": word.text,
                "lemma": word.lemma,
                "start": word.start,
                "end": word.end,
            },
            "negated": negated,
            "modal": modal,
            "arguments": list(map(_argument, arguments)),
        }
        for word, negated, modal, arguments in graph.events()
    )
    return "".join([_encode(record) + "\n" for record in records])


def _cell(value: object) -> object:
    """A spreadsheet shows a cell that starts with an apostrophe as text."""
    if not isinstance(value, str):
        return value
    text = " ".join(value.split())
    return "'" + text if text.lstrip(INVISIBLE + " ").startswith(_FORMULA_STARTS) else text


def format_csv(graph: Graph, number: int) -> str:
    """A row for each argument, and one for an event that has none."""
    output = io.StringIO()
    writer = csv.writer(output, quoting=csv.QUOTE_NONNUMERIC)
    for count, (word, negated, modal, arguments) in enumerate(graph.events(), 1):
        event = graph.id or str(number), graph.source, count, *word[:4], str(negated).lower(), modal
        tails: list[tuple[object, ...]]
        tails = [(*a[:4], a.head.text, a.head.start, a.head.end) for a in arguments]
        writer.writerows(map(_cell, (*event, *tail)) for tail in tails or [("",) * 7])
    return output.getvalue()


def format_table(graph: Graph, number: int) -> str:
    rows = []
    for event in graph.events():
        cells = [(a.role, " = ".join(b.text for b in (a, *a.appositions))) for a in event.arguments]
        for count, (role, text) in enumerate(cells or [("", "")]):
            rows.append(("" if count else event.summary, role, " ".join(text.split())))
    widths = [max((display_width(row[column]) for row in rows), default=0) for column in (0, 1)]
    lines = [" ".join((graph.located().text or "").split())]
    for *names, text in rows:
        padded = [n + " " * (w - display_width(n)) for n, w in zip(names, widths, strict=True)]
        lines.append("  ".join(["", *padded, text]).rstrip())
    return "\n".join(map(printable, lines)) + "\n\n"
