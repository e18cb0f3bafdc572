"""The baseline: a scalar width-by-width triple loop with backpointers, compiled by Numba.

It already has the four-product factoring, so the comparison measures the tuning alone.
"""

import numba
import numpy as np

FORWARD_PATH, BACKWARD_PATH, NO_PATH, FORWARD_ARC, BACKWARD_ARC = range(5)
# Left operands: each is the best of some of the five items above.
FORWARD, BACKWARD, NOT_BACKWARD, NOT_FORWARD, ANY = range(5, 10)


@numba.njit
def _fill(scores: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Values (10, n, n), and backpointers (10, n, n, 3) of split, left cell and right cell."""
    n = len(scores)
    chart, back = np.empty((10, n, n)), np.empty((10, n, n, 3), np.int32)

    def put(cell: int, i: int, k: int, value: float, j: int, left: int, right: int) -> None:
        chart[cell, i, k] = value
        back[cell, i, k, 0], back[cell, i, k, 1], back[cell, i, k, 2] = j, left, right

    def join(cell: int, i: int, k: int, first: int, second: int, arc: float) -> None:
        best = first if chart[first, i, k] >= chart[second, i, k] else second
        put(cell, i, k, chart[best, i, k] + arc, k, best, -1)

    for width in range(1, n):
        for i in range(n - width):
            k = i + width
            a, b, c, d = -np.inf, -np.inf, -np.inf, -np.inf
            a_at, b_at, c_at, d_at = 0, 0, 0, 0
            for j in range(i + 1, k):
                onward, backward = chart[FORWARD_ARC, j, k], chart[BACKWARD_ARC, j, k]
                value = chart[FORWARD, i, j] + onward
                if value > a:
                    a, a_at = value, j
                value = chart[BACKWARD, i, j] + backward
                if value > b:
                    b, b_at = value, j
                value = chart[NOT_BACKWARD, i, j] + backward
                if value > c:
                    c, c_at = value, j
                value = chart[NOT_FORWARD, i, j] + onward
                if value > d:
                    d, d_at = value, j
            put(FORWARD_PATH, i, k, a, a_at, FORWARD, FORWARD_ARC)
            put(BACKWARD_PATH, i, k, b, b_at, BACKWARD, BACKWARD_ARC)
            if width == 1:
                put(NO_PATH, i, k, 0.0, k, -1, -1)
            elif chart[ANY, i, k - 1] >= max(c, d):
                put(NO_PATH, i, k, chart[ANY, i, k - 1], k - 1, ANY, -1)
            elif c >= d:
                put(NO_PATH, i, k, c, c_at, NOT_BACKWARD, BACKWARD_ARC)
            else:
                put(NO_PATH, i, k, d, d_at, NOT_FORWARD, FORWARD_ARC)
            join(FORWARD_ARC, i, k, FORWARD_PATH, NO_PATH, scores[i, k])
            join(BACKWARD_ARC, i, k, BACKWARD_PATH, NO_PATH, scores[k, i])
            join(FORWARD, i, k, FORWARD_PATH, FORWARD_ARC, 0.0)
            join(BACKWARD, i, k, BACKWARD_PATH, BACKWARD_ARC, 0.0)
            join(NOT_BACKWARD, i, k, FORWARD, NO_PATH, 0.0)
            join(NOT_FORWARD, i, k, BACKWARD, NO_PATH, 0.0)
            join(ANY, i, k, NOT_BACKWARD, BACKWARD, 0.0)
    return chart, back


@numba.njit
def plain_decode(batch: np.ndarray) -> np.ndarray:
    """Scores (batch, n, n) to the best acyclic graphs."""
    graphs = np.zeros(batch.shape, np.bool_)
    for sentence in range(len(batch)):
        _, back = _fill(batch[sentence])
        pending = [(np.int64(ANY), 0, batch.shape[1] - 1)]
        while pending:
            cell, i, k = pending.pop()
            graphs[sentence, i, k] |= cell == FORWARD_ARC
            graphs[sentence, k, i] |= cell == BACKWARD_ARC
            j, left, right = back[cell, i, k, 0], back[cell, i, k, 1], back[cell, i, k, 2]
            if left >= 0:
                pending.append((np.int64(left), i, np.int64(j)))
            if right >= 0:
                pending.append((np.int64(right), np.int64(j), k))
    return graphs
