"""What a picture shows, whatever its format: words, arcs and tops, compared with gold if given."""

from collections import defaultdict
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from ncsdp.data.evaluation.metrics import TOP_HEAD, TOP_LABEL, labeled_arcs
from ncsdp.data.graph import Graph, check_graph
from ncsdp.data.words import printable

_MAX_SHOWN_CHARACTERS, _MAX_ARCS = 60, 100_000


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
    check_graph(graph)
    graph.check_length()
    for shown in (graph, gold or graph):
        if len(shown.arcs) > _MAX_ARCS:
            raise shown.error(
                f"has {len(shown.arcs):,} arcs, and a picture holds {_MAX_ARCS:,}; draw a part"
            )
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
    # In half steps, so that a loop takes up the space over its own word.
    highest = [0] * (2 * max((max(arc[:2]) for arc in arcs), default=0) + 1)
    for index in sorted(range(len(arcs)), key=lambda at: abs(arcs[at].head - arcs[at].dependent)):
        start, end = sorted(arcs[index][:2])
        first, last = (2 * start + 1, 2 * end) if start < end else (2 * start, 2 * start + 1)
        levels[index] = 1 + max(highest[first:last])
        highest[first:last] = [levels[index]] * (last - first)
    return levels
