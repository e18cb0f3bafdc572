"""Reads graphs out of a filled chart, top down: the best one, a sample, or the k best."""

import heapq
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ncsdp.decoding.jit import compiled, inlined
from ncsdp.decoding.recurrence import BACKWARD_ARC, FORWARD_ARC, Kind

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Booleans = NDArray[np.bool_]

# A derivation makes fewer choices than this per vertex; `test_recurrence` checks the bound.
CHOICES_PER_VERTEX = 16
_EXTEND, _AXIOM, _PRODUCT, _SAME_SPAN = map(
    int, (Kind.EXTEND, Kind.AXIOM, Kind.PRODUCT, Kind.SAME_SPAN)
)


@inlined
def _choose(
    terms: Integers, chart: Floats, lane: int, stack: Integers, depth: int, values: Floats
) -> tuple[int, int]:
    """Put the value of each way to build the entry `stack[depth]` in `values`.

    Returns the best way's number, and how many there are.
    The terms of one cell add the same arcs, so their weights make no difference here.
    """
    cell, start, end = stack[depth, 0], stack[depth, 1], stack[depth, 2]
    best, peak, count = 0, -np.inf, 0
    for index in range(terms.shape[1]):
        kind, first = terms[cell, index, 0], np.uint64(terms[cell, index, 1])
        row, column, at = np.uint64(start), np.uint64(end), np.uint64(lane)
        if kind == _PRODUCT:
            second = np.uint64(terms[cell, index, 2])
            for split in range(start + 1, end):
                middle = np.uint64(split)
                value = chart[first, row, middle, at] + chart[second, column, middle, at]
                values[np.uint64(count)] = value
                best, peak = (count, value) if value > peak else (best, peak)
                count += 1
            continue
        if kind == _SAME_SPAN:
            value = chart[first, row, column, at]
        elif kind == _EXTEND:
            value = chart[first, row, np.uint64(end - 1), at] if end > start + 1 else -np.inf
        elif kind == _AXIOM:
            value = 0.0 if end == start + 1 else -np.inf
        else:
            break
        values[np.uint64(count)] = value
        best, peak = (count, value) if value > peak else (best, peak)
        count += 1
    return best, count


@inlined
def _follow(
    terms: Integers, stack: Integers, depth: int, choice: int, vertices: Integers, graph: Booleans
) -> int:
    """Replace the entry at `stack[depth]` with the antecedents of `choice`; return the new size."""
    cell, start, end = stack[depth, 0], stack[depth, 1], stack[depth, 2]
    index = 0
    while True:
        options = end - start - 1 if terms[cell, index, 0] == _PRODUCT else 1
        if choice < options:
            break
        choice -= options
        index += 1
    kind, second = terms[cell, index, 0], terms[cell, index, 2]
    stack[depth, 0] = terms[cell, index, 1]
    if kind == _PRODUCT:
        stack[depth, 2] = stack[depth + 1, 1] = start + 1 + choice
        stack[depth + 1, 0], stack[depth + 1, 2] = second, end
        return depth + 2
    if kind == _EXTEND:
        stack[depth, 2] = end - 1
    left, right = vertices[start], vertices[end]
    graph[left, right] |= (second & FORWARD_ARC) != 0
    graph[right, left] |= (second & BACKWARD_ARC) != 0
    return depth if kind == _AXIOM else depth + 1


@compiled
def _begin(terms: Integers, size: int) -> tuple[Integers, Floats]:
    """A stack of (cell, start, end) that holds the goal, and room for one entry's choices."""
    stack = np.empty((size + 1, 3), np.int64)
    stack[0, 0], stack[0, 1], stack[0, 2] = len(terms) - 1, 0, size - 1
    return stack, np.empty(terms.shape[1] * size)


@inlined
def _best_part(terms: Integers, chart: Floats, cell: Any, row: Any, column: Any, at: Any) -> int:
    """For a cell that only sums others of its span, the number of its best term."""
    best, peak = 0, chart[np.uint64(terms[cell, 0, 1]), row, column, at]
    for index in range(1, terms.shape[1]):
        if terms[cell, index, 0] != _SAME_SPAN:
            break
        # Without a branch, since which term wins cannot be predicted.
        value = chart[np.uint64(terms[cell, index, 1]), row, column, at]
        best, peak = max(best, index * (value > peak)), max(peak, value)
    return best


@inlined
def _follow_best(
    terms: Integers,
    chart: Floats,
    lane: int,
    stack: Integers,
    depth: int,
    vertices: Integers,
    graph: Booleans,
) -> int:
    """`_choose` and `_follow` in one, for a max chart, where they would take most of the time.

    The chart holds the best value, so the search stops at the first way that gives it.
    """
    cell, start, end = stack[depth, 0], stack[depth, 1], stack[depth, 2]
    row, column, at = np.uint64(start), np.uint64(end), np.uint64(lane)
    arcs = 0
    while terms[np.uint64(cell), 0, 0] == _SAME_SPAN:
        part = np.uint64(_best_part(terms, chart, np.uint64(cell), row, column, at))
        arcs, cell = arcs | terms[np.uint64(cell), part, 2], terms[np.uint64(cell), part, 1]
    left, right = np.uint64(vertices[row]), np.uint64(vertices[column])
    graph[left, right] |= (arcs & FORWARD_ARC) != 0
    graph[right, left] |= (arcs & BACKWARD_ARC) != 0
    if end == start + 1:  # only the axiom is left
        return depth
    best = chart[np.uint64(cell), row, column, at]
    for index in range(terms.shape[1]):
        kind, first = terms[cell, index, 0], np.uint64(terms[cell, index, 1])
        if kind == _EXTEND and chart[first, row, np.uint64(end - 1), at] == best:
            stack[depth, 0], stack[depth, 2] = first, end - 1
            return depth + 1
        if kind == _PRODUCT:
            second = np.uint64(terms[cell, index, 2])
            for split in range(start + 1, end):
                middle = np.uint64(split)
                if chart[first, row, middle, at] + chart[second, column, middle, at] == best:
                    stack[depth, 0], stack[depth, 2] = first, split
                    stack[depth + 1, 0], stack[depth + 1, 1], stack[depth + 1, 2] = (
                        second,
                        split,
                        end,
                    )
                    return depth + 2
    return depth


@compiled
def best_graph(
    terms: Integers, chart: Floats, lane: int, vertices: Integers, graph: Booleans
) -> None:
    """Set the best arcs among `vertices` in `graph` (n, n). The first of equal choices wins."""
    stack, _ = _begin(terms, len(vertices))
    size = 1
    while size:
        size = _follow_best(terms, chart, lane, stack, size - 1, vertices, graph)


@compiled
def random_graph(
    terms: Integers, chart: Floats, lane: int, vertices: Integers, graph: Booleans, dice: Floats
) -> None:
    """Draw a graph from a log chart, using one number of `dice`, from [0, 1), per choice."""
    stack, values = _begin(terms, len(vertices))
    size, step = 1, 0
    while size:
        best, count = _choose(terms, chart, lane, stack, size - 1, values)
        peak, total = values[best], 0.0
        for option in range(count):
            total += np.exp(values[option] - peak)
            values[option] = total
        choice = 0
        while values[choice] <= dice[step] * total and values[choice] < total:
            choice += 1
        size = _follow(terms, stack, size - 1, choice, vertices, graph)
        step += 1


@compiled
def best_graphs(
    terms: Integers, chart: Floats, lane: int, vertices: Integers, graphs: Booleans
) -> int:
    """Fill `graphs` (k, n, n) from a max-plus chart, best first; return how many exist.

    A derivation is the rank of each choice in turn. Its successors each lower one choice by a
    rank, at or after its last lowered one, so every derivation is queued exactly once.
    """
    ranks = np.zeros((len(graphs), CHOICES_PER_VERTEX * len(vertices)), np.int32)
    queue = [(0.0, -1, 0)]  # (score lost, parent derivation, the choice to lower)
    found = 0
    while queue and found < len(graphs):
        lost, parent, lowered = heapq.heappop(queue)
        if parent >= 0:
            for step in range(lowered + 1):
                ranks[found, step] = ranks[parent, step]
            ranks[found, lowered] += 1
        stack, values = _begin(terms, len(vertices))
        size, step = 1, 0
        while size:
            _, count = _choose(terms, chart, lane, stack, size - 1, values)
            choice = int(values[:count].argmax())
            for _ in range(ranks[found, step]):
                values[choice] = -np.inf
                choice = int(values[:count].argmax())
            chosen, values[choice] = values[choice], -np.inf
            runner_up = values[int(values[:count].argmax())]
            if step >= lowered and runner_up > -np.inf:
                heapq.heappush(queue, (lost + (chosen - runner_up), found, step))
            size = _follow(terms, stack, size - 1, choice, vertices, graphs[found])
            step += 1
        found += 1
    return found
