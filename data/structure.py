"""Structural tests on a graph's arcs."""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from itertools import islice

from ncsdp.data.graph import Graph

Link = tuple[str, int]  # a label, and the token at the arc's other end
Links = list[list[Link]]  # by token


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


def links_of(graph: Graph) -> tuple[Links, Links]:
    """Each token's outgoing arcs, and its incoming ones."""
    outgoing: Links = [[] for _ in graph.tokens]
    incoming: Links = [[] for _ in graph.tokens]
    for head, dependent, label, _ in graph.arcs:
        outgoing[head].append((label, dependent))
        incoming[dependent].append((label, head))
    return outgoing, incoming


def spanning_forest(
    graph: Graph, links: tuple[Links, Links] | None = None
) -> tuple[list[int], list[int]]:
    """Each token's parent, or -1, and the connected tokens with parents before their children.

    From the top, a token's arguments are claimed before anything that points at it. So a
    determiner or a relative clause hangs below its noun, and a subject below its highest verb.
    """
    size = len(graph.tokens)
    outgoing, incoming = links or links_of(graph)
    parents, seen, order = [-1] * size, [False] * size, list[int]()

    def claim(token: int, parent: int) -> None:
        seen[token], parents[token] = True, parent
        claimed = [token]
        for head in claimed:
            for _, dependent in outgoing[head]:
                if not seen[dependent]:
                    seen[dependent], parents[dependent] = True, head
                    claimed.append(dependent)
        order.extend(claimed)

    def grow(root: int) -> None:
        visited = len(order)
        claim(root, -1)
        # The list grows while it is read.
        for token in islice(order, visited, None):
            for _, head in incoming[token]:
                if not seen[head]:
                    claim(head, token)

    for top in graph.tops:
        if not seen[top]:
            grow(top)
    # Of a part without a top, the token with the most arguments is the likeliest root.
    left = [token for token, dependents in enumerate(outgoing) if dependents and not seen[token]]
    for token in sorted(left, key=lambda token: -len(outgoing[token])):
        if not seen[token]:
            grow(token)
    return parents, order
