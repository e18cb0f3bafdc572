"""Finds the part of a sentence that needs the chart.

In a hereditary family only positive arcs help. One that crosses no other and lies on no cycle is
in every best graph, so the chart has to see only the ends of the remaining ones.
"""

import numpy as np

from ncsdp.decoding.jit import compiled, inlined
from ncsdp.decoding.walk import Booleans, Floats, Integers

# Beyond this density nearly every vertex is in conflict, and looking costs more than it saves.
_MAX_ARCS_PER_VERTEX = 3


@inlined
def _mark_crossings(arcs: Integers, contested: Booleans) -> None:
    for one in range(len(arcs)):
        start, end = min(arcs[one, 0], arcs[one, 1]), max(arcs[one, 0], arcs[one, 1])
        if end - start < 2:
            continue
        for other in range(len(arcs)):
            left, right = min(arcs[other, 0], arcs[other, 1]), max(arcs[other, 0], arcs[other, 1])
            if start < left < end < right:
                contested[one] = contested[other] = True


@compiled
def _mark_cycles(arcs: Integers, size: int, contested: Booleans) -> None:
    """Peel off arcs that leave a source or enter a sink. Every arc on a cycle remains."""
    degrees = np.zeros((2, size), np.int64)  # outgoing, incoming
    peeled = np.zeros(len(arcs), np.bool_)
    for arc in range(len(arcs)):
        degrees[0, arcs[arc, 0]] += 1
        degrees[1, arcs[arc, 1]] += 1
    changed = True
    while changed:
        changed = False
        for arc in range(len(arcs)):
            head, dependent = arcs[arc, 0], arcs[arc, 1]
            if not peeled[arc] and (degrees[1, head] == 0 or degrees[0, dependent] == 0):
                peeled[arc] = changed = True
                degrees[0, head] -= 1
                degrees[1, dependent] -= 1
    for arc in range(len(arcs)):
        contested[arc] |= not peeled[arc]


@compiled
def settle_free_arcs(
    scores: Floats,
    directed: bool,
    allows_cycles: bool,
    positives: Integers,
    sizes: Integers,
    vertices: Integers,
    graphs: Booleans,
) -> None:
    """Set the free arcs in `graphs`, and cut `vertices` and `sizes` down to the conflicts.

    `scores` and `graphs` are (batch, n, n), `vertices` is (batch, n), the others are (batch,).
    """
    for sentence in range(len(scores)):
        size = sizes[sentence]
        if positives[sentence] > _MAX_ARCS_PER_VERTEX * size:
            continue
        room = np.empty((positives[sentence] + 1, 2), np.int64)
        count = 0
        for head in range(size):
            for dependent in range(0 if directed else head + 1, size):
                if scores[sentence, head, dependent] > 0 and head != dependent:
                    room[count, 0], room[count, 1] = head, dependent
                    count += 1
        arcs, contested = room[:count], np.zeros(count, np.bool_)
        _mark_crossings(arcs, contested)
        if not allows_cycles:
            _mark_cycles(arcs, size, contested)
        involved = np.zeros(size, np.bool_)
        for arc in range(count):
            if contested[arc]:
                involved[arcs[arc, 0]] = involved[arcs[arc, 1]] = True
            else:
                graphs[sentence, arcs[arc, 0], arcs[arc, 1]] = True
        sizes[sentence] = 0
        for vertex in range(size):
            if involved[vertex]:
                vertices[sentence, sizes[sentence]] = vertex
                sizes[sentence] += 1
