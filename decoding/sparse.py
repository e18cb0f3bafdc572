"""Decodes a trained parser's scores exactly, and nearly always without loading the chart.

Loading the compiled chart takes longer than parsing a thousand sentences. As in `conflicts.py`,
only positive arcs that cross or lie on a cycle need deciding. A parser leaves so few of them that
trying their subsets is quicker. Any sentence with more goes to the chart.
"""

import numpy as np
from numpy.typing import NDArray

from ncsdp import decoding
from ncsdp.decoding.rules import find_family

Indices = NDArray[np.intp]
_MAX_ARCS_PER_VERTEX, _MAX_VERTICES = 3, 512
_MAX_CONTESTED_ARCS, _MAX_SEARCH_STEPS = 48, 5000


class _TooHardError(Exception):
    """The chart will be quicker."""


def _crosses(owners: Indices, heads: Indices, dependents: Indices) -> NDArray[np.bool_]:
    """Whether each arc crosses another of its sentence. `owners`, the sentences, is sorted."""
    slots = np.arange(len(owners)) - np.searchsorted(owners, owners)
    starts, ends = np.zeros((2, owners[-1] + 1, slots.max() + 1, 1), np.int16)
    starts[owners, slots, 0] = np.minimum(heads, dependents)
    ends[owners, slots, 0] = np.maximum(heads, dependents)
    later_starts = starts.transpose(0, 2, 1)
    pairs = (starts < later_starts) & (later_starts < ends) & (ends < ends.transpose(0, 2, 1))
    return np.asarray((pairs.any(1) | pairs.any(2))[owners, slots])


def _near_cycles(heads: Indices, dependents: Indices, vertices: int) -> Indices:
    """The arcs left after peeling off those that leave a source or enter a sink."""
    left = np.arange(len(heads))
    while len(left):
        has_outgoing, has_incoming = np.zeros((2, vertices), np.bool_)
        has_outgoing[heads] = has_incoming[dependents] = True
        stays = has_incoming[heads] & has_outgoing[dependents]
        if stays.all():
            break
        left, heads, dependents = left[stays], heads[stays], dependents[stays]
    return left


def _best_subset(arcs: list[tuple[float, int, int]], allows_cycles: bool) -> list[tuple[int, int]]:
    """Branch and bound over (score, head, dependent) triples. Sets of arcs are bit sets."""
    if len(arcs) > _MAX_CONTESTED_ARCS:
        raise _TooHardError
    arcs.sort(reverse=True)
    spans = [(head, end) if head < end else (end, head) for _, head, end in arcs]
    rivals = [
        [at for at, (c, d) in enumerate(spans) if a < c < b < d or c < a < d < b] for a, b in spans
    ]
    best_loss, best, steps = float("inf"), 0, 0

    def closes_cycle(taken: int, head: int, dependent: int) -> bool:
        reached, size = {dependent}, 0
        while size < len(reached):
            size = len(reached)
            reached |= {b for at, (_, a, b) in enumerate(arcs) if a in reached and taken >> at & 1}
        return head in reached

    waiting = [(0, 0, 0, 0.0)]  # depth first, and taking an arc before dropping it
    while waiting:
        at, taken, dropped, loss = waiting.pop()
        if loss >= best_loss:
            continue
        if (steps := steps + 1) > _MAX_SEARCH_STEPS:
            raise _TooHardError
        while dropped >> at & 1:
            at += 1
        if at == len(arcs):
            best_loss, best = loss, taken
            continue
        score, head, dependent = arcs[at]
        waiting.append((at + 1, taken, dropped | 1 << at, loss + score))
        if allows_cycles or not closes_cycle(taken, head, dependent):
            for rival in rivals[at]:
                if not dropped >> rival & 1:
                    dropped, loss = dropped | 1 << rival, loss + arcs[rival][0]
            waiting.append((at + 1, taken | 1 << at, dropped, loss))
    return [arc[1:] for at, arc in enumerate(arcs) if best >> at & 1]


def decode_sparse(scores: NDArray[np.float32], family: str) -> NDArray[np.bool_]:
    """The best graphs (batch, n, n) for finite scores. Each depends on its own scores alone."""
    traits, size = find_family(family), scores.shape[1]
    if not (traits.hereditary and traits.directed) or size > _MAX_VERTICES:
        return np.asarray(decoding.decode(scores, family=family, threads=1))
    graphs = scores > 0
    graphs.reshape(len(graphs), -1)[:, :: size + 1] = False
    is_dense = np.count_nonzero(graphs, axis=(1, 2)) > _MAX_ARCS_PER_VERTEX * size
    hard, graphs[is_dense] = np.flatnonzero(is_dense).tolist(), False
    owners, heads, dependents = np.unravel_index(np.flatnonzero(graphs), graphs.shape)
    if len(owners):
        contested = _crosses(owners, heads, dependents)
        if not traits.allows_cycles:
            first = owners * size
            contested[_near_cycles(first + heads, first + dependents, len(graphs) * size)] = True
        places = owners[contested], heads[contested], dependents[contested]
        graphs[places] = False
        conflicts: dict[int, list[tuple[float, int, int]]] = {}
        columns = (column.tolist() for column in (scores[places], *places))
        for score, owner, head, dependent in zip(*columns, strict=True):
            conflicts.setdefault(owner, []).append((score, head, dependent))
        for owner, arcs in conflicts.items():
            try:
                for head, dependent in _best_subset(arcs, traits.allows_cycles):
                    graphs[owner, head, dependent] = True
            except _TooHardError:
                hard.append(owner)
    if hard:
        graphs[hard] = decoding.decode(scores[hard], family=family, threads=1)
    return graphs
