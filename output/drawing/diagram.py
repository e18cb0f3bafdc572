"""What a picture shows, whatever its format: words, arcs and tops, compared with gold if given."""

from collections import defaultdict
from dataclasses import dataclass, field
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from ncsdp.data.errors import InputError
from ncsdp.data.evaluation.metrics import TOP_HEAD, TOP_LABEL, labeled_arcs
from ncsdp.data.formats.mrp import told_framework
from ncsdp.data.graph import Graph, check_graph
from ncsdp.data.words import printable
from ncsdp.events import explain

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


@lru_cache(1000)
def meaning(label: str) -> str:
    """Of a DM label, if it is known."""
    try:
        return f"{label}: {explain(label)}"
    except InputError:
        return ""


@dataclass
class Diagram:
    title: str
    words: list[str]
    arcs: list[Mark]
    tops: list[Mark]
    # By an arc's ends: its labels and the gold ones, if they are DM's.
    dm_labels: dict[tuple[int, int], list[str]] = field(default_factory=dict)

    def note(self, mark: Mark) -> str:
        """What a reader sees on hover."""
        labels = dict.fromkeys(self.dm_labels.get(mark[:2], ()))
        return "\n".join(filter(None, map(meaning, labels)))


def shown(text: str) -> str:
    cut = len(text) > _MAX_SHOWN_CHARACTERS
    return printable(text[: _MAX_SHOWN_CHARACTERS - 1] + "…" if cut else text)


def _labels(graph: Graph) -> defaultdict[tuple[int, int], list[str]]:
    labels = defaultdict(list)
    for head, dependent, label in sorted(labeled_arcs(graph)):
        labels[head, dependent].append("TOP" if label == TOP_LABEL else shown(label))
    return labels


def check_drawable(graph: Graph, *others: Graph) -> None:
    check_graph(graph)
    graph.check_length()
    for drawn in graph, *others:
        if len(drawn.arcs) > _MAX_ARCS:
            raise drawn.error(
                f"has {len(drawn.arcs):,} arcs, and a picture holds {_MAX_ARCS:,}; draw a part"
            )


def make_diagram(graph: Graph, gold: Graph | None = None) -> Diagram:
    check_drawable(graph, gold or graph)
    labels = _labels(graph), _labels(gold or graph)
    found, expected = ({ends: ", ".join(side[ends]) for ends in side} for side in labels)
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
    diagram = Diagram(title, list(map(shown, graph.words)), arcs, tops)
    # Other schemes use some of DM's names for other things.
    if told_framework(gold or graph) in ("dm", None):
        diagram.dm_labels = {mark[:2]: labels[0][mark[:2]] + labels[1][mark[:2]] for mark in marks}
    return diagram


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
