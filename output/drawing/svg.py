"""Arc diagrams as SVG, and as one HTML page."""

from bisect import bisect_left, bisect_right, insort
from itertools import groupby, pairwise

from ncsdp.output.drawing.diagram import Diagram, Mark, Status, arc_levels
from ncsdp.output.drawing.shapes import (
    LABEL_SIZE,
    MARGIN,
    WORD_SIZE,
    Picture,
    html_page,
    svg_file,
    text_at,
    text_width,
    title_height,
    titled,
    with_note,
)

_LEVEL_HEIGHT, _PORT_GAP, _WORD_GAP, _CORNER = 20, 8, 14, 5
_MAX_LEGS = 50  # among more, no place for a label is worth looking for
_STROKES = {
    Status.CORRECT: 'stroke-width="1.1"',
    Status.MISSING: 'stroke-width="1.4" stroke-dasharray="6 3"',
    Status.EXTRA: 'stroke-width="1.8" stroke-dasharray="1.5 3"',
    Status.MISLABELLED: 'stroke-width="2.4"',
}


def _label(x: float, y: float, mark: Mark, border: str = "") -> str:
    width = text_width(mark.text, LABEL_SIZE) + 6
    box = f'<rect x="{x - width / 2:.1f}" y="{y - 7}" width="{width:.1f}" height="14" rx="3"'
    return f'{box} fill="white" {border}/>' + text_at(
        x, y + 4, mark.text, LABEL_SIZE, mark.status.value
    )


def _layout(diagram: Diagram, levels: list[int]) -> tuple[list[float], list[list[float]], float]:
    """The x of each word, of each arc's left and right foot, and of the picture's right edge."""
    ports: list[list[tuple[int, int, int, int]]] = [[] for _ in diagram.words]
    for index, arc in enumerate(diagram.arcs):
        start, end = sorted(arc[:2])
        # From left to right: arcs that end here, low to high; arcs that start here, high to low.
        ports[end].append((1 if start == end else 0, levels[index], index, 1))
        ports[start].append((1 if start == end else 2, -levels[index], index, 0))
    tops = {top.dependent: top.text for top in diagram.tops}
    centres, feet, edge = [], [[0.0, 0.0] for _ in diagram.arcs], float(MARGIN)
    for position, word in enumerate(diagram.words):
        here = sorted(ports[position])
        room = {
            index: text_width(diagram.arcs[index].text, LABEL_SIZE) + 22 for *_, index, _ in here
        }
        gap = max([_PORT_GAP, *(room[index] for side, _, index, _ in here if side == 1)])
        offsets = [(slot - (len(here) - 1) / 2) * gap for slot in range(len(here))]
        top_width = text_width(tops.get(position, ""), LABEL_SIZE) + 6
        width = max(text_width(word, WORD_SIZE), top_width, gap * (len(here) - 1))
        centre = edge + width / 2
        for offset, (side, _, index, _) in zip(offsets, here, strict=True):
            if side == 0:  # move the word right until the label fits between the arc's feet
                centre = max(centre, feet[index][0] + room[index] - offset)
        for offset, (_, _, index, foot) in zip(offsets, here, strict=True):
            feet[index][foot] = centre + offset
        centres.append(centre)
        edge = centre + width / 2 + _WORD_GAP
    return centres, feet, edge - _WORD_GAP + MARGIN


def _label_positions(arcs: list[Mark], feet: list[list[float]], levels: list[int]) -> list[float]:
    """For each arc, the middle of the widest stretch that no higher arc's leg cuts, if it fits."""
    positions, legs = [(left + right) / 2 for left, right in feet], list[float]()
    downwards = sorted(range(len(arcs)), key=levels.__getitem__, reverse=True)
    for _, level in groupby(downwards, levels.__getitem__):
        for index in (members := list(level)):
            left, right = feet[index]
            first, last = bisect_right(legs, left), bisect_left(legs, right)
            if last - first <= _MAX_LEGS:
                stretches = pairwise([left, *legs[first:last], right])
                start, end = max(stretches, key=lambda stretch: stretch[1] - stretch[0])
                if end - start > text_width(arcs[index].text, LABEL_SIZE) + 10:
                    positions[index] = (start + end) / 2
        for index in members:
            insort(legs, feet[index][0])
            insort(legs, feet[index][1])
    return positions


def _picture(diagram: Diagram) -> Picture:
    levels = arc_levels(diagram.arcs)
    centres, feet, width = _layout(diagram, levels)
    base = MARGIN + title_height(diagram.title) + _LEVEL_HEIGHT * max(levels, default=0) + 6
    lines, labels, positions = [], [], _label_positions(diagram.arcs, feet, levels)
    for index, arc in enumerate(diagram.arcs):
        (left, right), y = feet[index], base - levels[index] * _LEVEL_HEIGHT
        tip, colour = left if arc.dependent < arc.head else right, arc.status.value
        lines.append(
            f'<path d="M{left:.1f} {base - 2}V{y + _CORNER}q0 -{_CORNER} {_CORNER} -{_CORNER}'
            f'H{right - _CORNER:.1f}q{_CORNER} 0 {_CORNER} {_CORNER}V{base - 2}" fill="none" '
            f'stroke="{colour}" {_STROKES[arc.status]}/>'
            f'<path d="M{tip:.1f} {base + 2}l-3.5 -8h7z" fill="{colour}"/>'
        )
        labels.append(with_note(_label(positions[index], y, arc), diagram.note(arc)))
    for centre, word in zip(centres, diagram.words, strict=True):
        labels.append(text_at(centre, base + 18, word, WORD_SIZE, "black"))
    for top in diagram.tops:
        border = f'stroke="{top.status.value}" {_STROKES[top.status]}'
        labels.append(
            with_note(_label(centres[top.dependent], base + 33, top, border), diagram.note(top))
        )
    return titled(Picture(lines + labels, width, base + 40 + MARGIN), diagram.title)


def to_svg(diagrams: list[Diagram]) -> str:
    return svg_file(list(map(_picture, diagrams)))


def to_html(diagrams: list[Diagram]) -> str:
    return html_page(list(map(_picture, diagrams)), "Semantic graphs")
