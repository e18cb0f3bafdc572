"""Structural tests on a graph's arcs."""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

from ncsdp.data.graph import Graph


def is_cyclic(graph: Graph) -> bool:
    heads = defaultdict(list)
    for arc in graph.arcs:
        heads[arc.dependent].append(arc.head)
    try:
        TopologicalSorter(heads).prepare()
    except CycleError:
        return True
    return False


def has_crossing_arcs(graph: Graph) -> bool:
    # Spans in order of their start, longest first, must nest like brackets.
    spans = sorted((min(arc[:2]), -max(arc[:2])) for arc in graph.arcs)
    open_ends: list[int] = []
    for start, negative_end in spans:
        while open_ends and open_ends[-1] <= start:
            open_ends.pop()
        if open_ends and -negative_end > open_ends[-1]:
            return True
        open_ends.append(-negative_end)
    return False
