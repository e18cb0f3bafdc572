"""Gives each head at most one arc with each label that its corpus never repeats for a head."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

DROPPED = -1
_LEAST_CHANCE = 1e-7  # keeps the odds of a certain arc finite


def _values(
    label_scores: NDArray[np.floating], chances: NDArray[np.floating]
) -> NDArray[np.float64]:
    """(arcs, labels) and (arcs,) to the log odds of each labelled arc against no arc."""
    scores = label_scores.astype(np.float64)
    scores -= np.logaddexp.reduce(scores, axis=1, keepdims=True)
    chances = np.clip(chances.astype(np.float64), _LEAST_CHANCE, 1 - _LEAST_CHANCE)
    return np.asarray(scores + np.log(chances / (1 - chances))[:, None])


def _settle(
    labels: list[int], values: NDArray[np.float64], is_unique: NDArray[np.bool_], floor: float
) -> list[int]:
    """New labels for one head's arcs. An arc is dropped if no free label is worth over `floor`."""

    def second_best(arc: int) -> tuple[float, int]:
        others = values[arc].copy()
        others[labels[arc]] = -np.inf
        best = int(others.argmax())
        return (others[best], best) if others[best] > floor else (floor, DROPPED)

    while True:
        holders = defaultdict(list)
        for arc, label in enumerate(labels):
            if label != DROPPED and is_unique[label]:
                holders[label].append(arc)
        label, rivals = next(((k, arcs) for k, arcs in holders.items() if arcs[1:]), (0, []))
        if not rivals:
            return labels
        # The label stays with the arc that would lose most without it.
        rivals.remove(max(rivals, key=lambda arc: values[arc, label] - second_best(arc)[0]))
        for arc in rivals:
            labels[arc] = second_best(arc)[1]
            values[arc, label] = -np.inf


def one_per_role(
    heads: NDArray[np.intp],
    labels: NDArray[np.int64],
    chances: NDArray[np.floating],
    score_labels: Callable[[NDArray[np.intp]], NDArray[np.floating]],
    is_unique: NDArray[np.bool_],
    *,
    may_drop: bool = True,
) -> NDArray[np.int64]:
    """The labels after the weaker of any rival arcs has got another, or `DROPPED`.

    `heads`, `labels` and `chances` are (arcs,), and `is_unique` is (labels,). `score_labels` takes
    the numbers of some arcs, and gives their scores (some arcs, labels). The choice is greedy.
    """
    roles = np.sort((heads * len(is_unique) + labels)[is_unique[labels]])
    contested = np.unique(roles[1:][roles[1:] == roles[:-1]] // len(is_unique))
    if not len(contested):
        return labels
    arcs, labels = np.flatnonzero(np.isin(heads, contested)), labels.copy()
    values, floor = _values(score_labels(arcs), chances[arcs]), 0.0 if may_drop else -np.inf
    for head in contested:
        own = heads[arcs] == head
        labels[arcs[own]] = _settle(labels[arcs[own]].tolist(), values[own], is_unique, floor)
    return labels
