"""A sentence in lines, and under each line a row for each event, with a bar under each part."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from typing import NamedTuple

from ncsdp.data.event_types import Event
from ncsdp.data.graph import Graph, Span
from ncsdp.data.mention_types import tells_more
from ncsdp.data.words import printable
from ncsdp.output.drawing.diagram import check_drawable, meaning, shown
from ncsdp.output.drawing.shapes import (
    GREY,
    LABEL_SIZE,
    MARGIN,
    WORD_SIZE,
    Picture,
    text_at,
    text_width,
    title_height,
    titled,
    with_note,
)

_LINE_WIDTH, _LINE_HEIGHT, _ROW_HEIGHT, _BAR_HEIGHT, _GAP = 760, 24, 18, 14, 10
_PREDICATE_COLOUR, _OTHER_COLOUR = "#333333", "#cfe8cf"
_ROLE_COLOURS = {"ARG1": "#c6def5", "ARG2": "#fbd9b5"}


class _Bar(NamedTuple):
    tokens: range
    colour: str
    note: str


class _Row(NamedTuple):
    heading: str
    note: str
    bars: list[_Bar]
    roles: dict[int, str]  # by the argument's head, under which the role is written


def _row(event: Event, starts: list[int], ends: list[int]) -> _Row:
    def tokens(start: int, end: int) -> range:
        return range(bisect_right(ends, start), bisect_left(starts, end))

    bars, roles = [], defaultdict(list)
    # A phrase may hold another, or the predicate, so the shorter ones are drawn on top.
    for argument in sorted(event.arguments, key=lambda argument: argument.start - argument.end):
        role = shown(argument.role)
        # Other roles are prepositions, of which some are labels too, with another meaning.
        note = meaning(role) if role.startswith("ARG") else ""
        if argument.name:
            note = (
                f"{printable(argument.name)}{f' ({argument.kind})' * bool(argument.kind)}\n{note}"
            )
        colour = _ROLE_COLOURS.get(role, _OTHER_COLOUR)
        bars.append(_Bar(tokens(argument.start, argument.end), colour, note.strip()))
        is_new = tells_more(argument.text, argument.name)
        roles[argument.head.token].append(
            f"{role} = {shown(argument.name or '')}" if is_new else role
        )
    heading = shown(event.summary)
    remarks = [event.duty or (event.status != "asserted" and event.status), event.when]
    if any(remarks):
        heading += f" ({', '.join(str(remark) for remark in remarks if remark)})"
    note = f"{printable(str(event))}\n{event.status}"
    if event.confidence is not None:
        note += f", with confidence {event.confidence:.2f}"
    bars.append(_Bar(tokens(event.predicate.start, event.predicate.end), _PREDICATE_COLOUR, note))
    labels = {head: ", ".join(dict.fromkeys(names)) for head, names in roles.items()}
    return _Row(heading, note, bars, labels)


def _lines(widths: list[float], spans: list[Span]) -> list[dict[int, tuple[float, float]]]:
    """For each line, the left and right edge of its tokens. Tokens that touch stay together."""
    lines: list[dict[int, tuple[float, float]]] = [{}]
    x = 0.0
    for token, width in enumerate(widths):
        is_apart = token > 0 and spans[token - 1][1] < spans[token][0]
        x += _GAP if is_apart else 0
        if lines[-1] and x + width > _LINE_WIDTH * (1 if is_apart else 1.2):
            lines.append({})
            x = 0
        lines[-1][token] = x, x + width
        x += width
    return lines


def _bars(row: _Row, edges: dict[int, tuple[float, float]], y: int) -> list[str]:
    """The parts of an event that lie on one line."""
    elements, first, last = [], min(edges), max(edges)
    for tokens, colour, note in row.bars:
        if part := range(max(tokens.start, first), min(tokens.stop, last + 1)):
            left, right = edges[part[0]][0], edges[part[-1]][1]
            box = (
                f'<rect x="{left:.1f}" y="{y}" width="{right - left:.1f}" height="{_BAR_HEIGHT}" '
                f'rx="3" fill="{colour}" stroke="white"/>'
            )
            elements.append(with_note(box, note))
    for head, roles in row.roles.items():
        if head in edges:
            label = text_at(sum(edges[head]) / 2, y + 11, roles, LABEL_SIZE, "black")
            elements.append(f'<g pointer-events="none">{label}</g>')
    return elements


def events_picture(graph: Graph) -> Picture:
    check_drawable(graph)
    graph = graph.located()
    starts, ends = ([span[side] for span in graph.spans or ()] for side in (0, 1))
    rows = [_row(event, starts, ends) for event in graph.events()]
    words, title = list(map(shown, graph.words)), printable(graph.id or "")
    widths = [text_width(word, WORD_SIZE) for word in words]
    for row in rows:
        for head, roles in row.roles.items():
            widths[head] = max(widths[head], text_width(roles, LABEL_SIZE) + 6)
    # The events' names stand in a column on the left.
    indent = MARGIN + max((text_width(row.heading, LABEL_SIZE) + _GAP for row in rows), default=0)
    elements, width, y = [], indent, MARGIN + title_height(title)
    for line in filter(None, _lines(widths, graph.spans_in_text)):
        edges = {token: (indent + left, indent + right) for token, (left, right) in line.items()}
        for token, (left, right) in edges.items():
            elements.append(text_at((left + right) / 2, y + 16, words[token], WORD_SIZE, "black"))
            width = max(width, right)
        y += _LINE_HEIGHT
        for row in rows:
            if bars := _bars(row, edges, y):
                heading = text_at(indent - _GAP, y + 11, row.heading, LABEL_SIZE, GREY, "end")
                rule = f'<path d="M{indent:.1f} {y + 7}H{edges[max(edges)][1]:.1f}" stroke="#eee"/>'
                elements += [rule, with_note(heading, row.note), *bars]
                y += _ROW_HEIGHT
        y += _GAP
    return titled(Picture(elements, width + MARGIN, y), title)
