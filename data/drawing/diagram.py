"""What a picture shows, whatever its format: words, arcs and tops, compared with gold if given."""

from collections import defaultdict
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from ncsdp.data.graph import Graph
from ncsdp.data.metrics import TOP_HEAD, TOP_LABEL, labeled_arcs
from ncsdp.data.words import printable

_MAX_SHOWN_CHARACTERS = 60


class Status(Enum):
    """The values are colours. Labels and line styles tell the cases apart without them."""

    CORRECT = "#222222"
    MISSING = "#0060a8"
    EXTRA = "#c04000"
    MISLABELLED = "#9020a0"


class Mark(NamedTuple):
    """An arc or a top as it is drawn."""

    head: int
    dependent: int
    text: str
    status: Status


@dataclass
class Diagram:
    title: str
    words: list[str]
    arcs: list[Mark]
    tops: list[Mark]


def _shown(text: str) -> str:
    cut = len(text) > _MAX_SHOWN_CHARACTERS
    return printable(text[: _MAX_SHOWN_CHARACTERS - 1] + "…" if cut else text)


def _labels(graph: Graph) -> dict[tuple[int, int], str]:
    labels = defaultdict(list)
    for head, dependent, label in sorted(labeled_arcs(graph)):
        labels[head, dependent].append("TOP" if label == TOP_LABEL else _shown(label))
    return {ends: ", ".join(names) for ends, names in labels.items()}


def make_diagram(graph: Graph, gold: Graph | None = None) -> Diagram:
    graph.check_length()
    found, expected = _labels(graph), _labels(gold or graph)
    marks = []
    for ends in sorted(found.keys() | expected.keys()):
        if ends not in found:
            marks.append(Mark(*ends, f"missing {expected[ends]}", Status.MISSING))
        elif ends not in expected:
            marks.append(Mark(*ends, f"extra {found[ends]}", Status.EXTRA))
        elif found[ends] != expected[ends]:
            marks.append(Mark(*ends, f"{found[ends]} (gold: {expected[ends]})", Status.MISLABELLED))
        else:
            marks.append(Mark(*ends, found[ends], Status.CORRECT))
    arcs = [mark for mark in marks if mark.head != TOP_HEAD]
    tops = [mark for mark in marks if mark.head == TOP_HEAD]
    title = printable(graph.id or "")
    return Diagram(title, list(map(_shown, graph.words)), arcs, tops)


def arc_levels(arcs: list[Mark]) -> list[int]:
    """A height from 1 for each arc: shorter ones lie lower, and overlapping ones differ."""
    levels = [0] * len(arcs)
    highest = defaultdict[int, int](int)  # over each gap between words
    for index in sorted(range(len(arcs)), key=lambda at: abs(arcs[at].head - arcs[at].dependent)):
        start, end = sorted(arcs[index][:2])
        # In half steps, so that a loop takes up the space over its own word.
        covered = range(2 * start + 1, 2 * end) if start < end else [2 * start]
        levels[index] = 1 + max(highest[place] for place in covered)
        highest.update(dict.fromkeys(covered, levels[index]))
    return levels
