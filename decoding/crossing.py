"""Adds crossing arcs to a decoded graph. This step is greedy, not exact."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def _reaches(graph: NDArray[np.bool_], source: int, target: int) -> bool:
    seen = np.zeros(len(graph), np.bool_)
    frontier = graph[source]
    while frontier.any() and not seen[target]:
        seen |= frontier
        frontier = graph[frontier].any(axis=0) & ~seen
    return bool(seen[target])


def extend(
    scores: NDArray[np.floating], graphs: NDArray[np.bool_], allows_cycles: bool
) -> NDArray[np.bool_]:
    """`add_crossing_arcs`, unchecked and in place. Both arrays are (batch, n, n)."""
    spare = (scores > 0) & ~graphs
    order = np.argsort(-scores[spare], kind="stable")
    for sentence, head, dependent in np.argwhere(spare)[order].tolist():
        if head != dependent and (allows_cycles or not _reaches(graphs[sentence], dependent, head)):
            graphs[sentence, head, dependent] = True
    return graphs


def add_crossing_arcs(
    scores: Any, graphs: Any, lengths: Any = None, family: str = "acyclic"
) -> Any:
    """`graphs` with the remaining positive arcs, best first, except any that closes a cycle.

    `graphs` is a bool array shaped like `scores`. In a family with cycles, every arc is added.
    """
    from ncsdp.decoding.problem import Problem, as_array  # loads Numba

    problem = Problem(scores, lengths, family)
    extended = as_array(graphs).astype(np.bool_).reshape(problem.scores.shape)
    counted = np.where(problem.arc_mask(), problem.scores, 0)
    return problem.result(extend(counted, extended, problem.family.allows_cycles))
