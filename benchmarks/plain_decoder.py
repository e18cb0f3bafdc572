"""The baseline: a scalar width-by-width triple loop with backpointers, compiled by Numba.

It already has the four-product factoring, so the comparison measures the tuning alone.
"""

import numba
import numpy as np

FORWARD_PATH, BACKWARD_PATH, NO_PATH, FORWARD_ARC, BACKWARD_ARC = range(5)


@numba.njit
def _fill(scores: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Values (5, n, n), and backpointers (5, n, n, 3) of split, left item and right item."""
    n = len(scores)
    chart = np.full((5, n, n), -np.inf)
    back = np.full((5, n, n, 3), -1, np.int32)

    def offer(item: int, i: int, k: int, value: float, j: int, left: int, right: int) -> None:
        if value > chart[item, i, k]:
            chart[item, i, k] = value
            back[item, i, k, 0], back[item, i, k, 1], back[item, i, k, 2] = j, left, right

    def better(first: int, second: int, i: int, j: int) -> int:
        return first if chart[first, i, j] >= chart[second, i, j] else second

    for width in range(1, n):
        for i in range(n - width):
            k = i + width
            if width == 1:
                chart[NO_PATH, i, k] = 0
            for j in range(i + 1, k):
                onward, backward = chart[FORWARD_ARC, j, k], chart[BACKWARD_ARC, j, k]
                left = better(FORWARD_ARC, FORWARD_PATH, i, j)
                offer(FORWARD_PATH, i, k, chart[left, i, j] + onward, j, left, FORWARD_ARC)
                left = better(left, NO_PATH, i, j)
                offer(NO_PATH, i, k, chart[left, i, j] + backward, j, left, BACKWARD_ARC)
                left = better(BACKWARD_ARC, BACKWARD_PATH, i, j)
                offer(BACKWARD_PATH, i, k, chart[left, i, j] + backward, j, left, BACKWARD_ARC)
                left = better(left, NO_PATH, i, j)
                offer(NO_PATH, i, k, chart[left, i, j] + onward, j, left, FORWARD_ARC)
            for left in range(5):
                offer(NO_PATH, i, k, chart[left, i, k - 1], k - 1, left, -1)
            inner = better(FORWARD_PATH, NO_PATH, i, k)
            offer(FORWARD_ARC, i, k, chart[inner, i, k] + scores[i, k], k, inner, -1)
            inner = better(BACKWARD_PATH, NO_PATH, i, k)
            offer(BACKWARD_ARC, i, k, chart[inner, i, k] + scores[k, i], k, inner, -1)
    return chart, back


@numba.njit
def plain_decode(batch: np.ndarray) -> np.ndarray:
    """Scores (batch, n, n) to the best acyclic graphs."""
    graphs, last = np.zeros(batch.shape, np.bool_), batch.shape[1] - 1
    for sentence in range(len(batch)):
        chart, back = _fill(batch[sentence])
        pending = [(np.argmax(chart[:, 0, last]), 0, last)]
        while pending:
            item, i, k = pending.pop()
            graphs[sentence, i, k] |= item == FORWARD_ARC
            graphs[sentence, k, i] |= item == BACKWARD_ARC
            j, left, right = back[item, i, k]
            if left >= 0:
                pending.append((np.int64(left), i, np.int64(j)))
            if right >= 0:
                pending.append((np.int64(right), np.int64(j), k))
    return graphs
