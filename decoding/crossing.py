"""Adds crossing arcs to a decoded graph. This step is greedy, not exact."""

import numpy as np

from ncsdp.decoding.inference import Array
from ncsdp.decoding.problem import Problem, as_array
from ncsdp.decoding.walk import Booleans


def _reaches(graph: Booleans, source: int, target: int) -> bool:
    seen = np.zeros(len(graph), np.bool_)
    frontier = graph[source]
    while frontier.any() and not seen[target]:
        seen |= frontier
        frontier = graph[frontier].any(axis=0) & ~seen
    return bool(seen[target])


def add_crossing_arcs(
    scores: Array, graphs: Array, lengths: Array = None, family: str = "acyclic"
) -> Array:
    """`graphs` with the remaining positive arcs, best first, except any that closes a cycle.

    `graphs` is a bool array shaped like `scores`. In a family with cycles, every arc is added.
    """
    problem = Problem(scores, lengths, family)
    extended = as_array(graphs).astype(np.bool_).reshape(problem.scores.shape)
    spare = (problem.scores > 0) & ~extended & problem.arc_mask()
    for sentence, head, dependent in np.argwhere(spare)[
        np.argsort(-problem.scores[spare], kind="stable")
    ]:
        if problem.family.allows_cycles or not _reaches(extended[sentence], dependent, head):
            extended[sentence, head, dependent] = True
    return problem.result(extended)
