"""Where a system errs, and whether it differs from another by more than chance."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from ncsdp.data.errors import InputError
from ncsdp.data.evaluation.metrics import (
    TOP_HEAD,
    TOP_LABEL,
    LabeledArc,
    Tally,
    align,
    labeled_arcs,
)
from ncsdp.data.graph import Graph

_LENGTH_BINS = {"0": 0, "1": 1, "2": 2, "3-4": 4, "5-9": 9, "10-19": 19, "20+": float("inf")}
MAX_RESAMPLES = 1_000_000


def _length_bin(arc: LabeledArc) -> str:
    if arc[0] == TOP_HEAD:
        return TOP_LABEL
    return next(name for name, longest in _LENGTH_BINS.items() if abs(arc[0] - arc[1]) <= longest)


_GROUPINGS: dict[str, Callable[[LabeledArc], str]] = {
    "label": lambda arc: arc[2],
    "length": _length_bin,
}


def _arc_sets(
    gold: Iterable[Graph], system: Iterable[Graph], exclude_punctuation: bool
) -> Iterator[list[set[LabeledArc]]]:
    for pair in align(gold, system):
        yield [labeled_arcs(graph, exclude_punctuation=exclude_punctuation) for graph in pair]


def breakdown(
    gold: Iterable[Graph], system: Iterable[Graph], by: str, *, exclude_punctuation: bool = False
) -> dict[str, dict[str, float]]:
    """Counts and LP, LR and LF for each arc "label" (commonest first) or "length"."""
    if by not in _GROUPINGS:
        raise InputError(f"cannot break scores down by {by!r}; choose label or length")
    group, tallies = _GROUPINGS[by], defaultdict[str, Tally](Tally)
    for expected, found in _arc_sets(gold, system, exclude_punctuation):
        for arc in expected | found:
            tallies[group(arc)].add(expected & {arc}, found & {arc})
    if by == "label":
        order = sorted(tallies, key=lambda label: (-tallies[label].gold, label))
    else:
        order = [name for name in (*_LENGTH_BINS, TOP_LABEL) if name in tallies]
    return {
        name: {"gold": tallies[name].gold, "system": tallies[name].system}
        | tallies[name].figures("L")
        for name in order
    }


def paired_bootstrap(
    gold: Sequence[Graph],
    first: Iterable[Graph],
    second: Iterable[Graph],
    *,
    resamples: int = 10_000,
    seed: int = 0,
    exclude_punctuation: bool = False,
) -> dict[str, float]:
    """Resample sentences to test the difference in LF with tops, first minus second.

    The p-value is two-sided: the share of resampled differences that lie at least as far from
    the observed one as that lies from zero. `low` and `high` bound the middle 95%.
    """
    if not gold or not 1 <= resamples <= MAX_RESAMPLES:
        raise InputError(f"the test needs some sentences, and 1 to {MAX_RESAMPLES:,} resamples")
    # (systems, sentences, the numerator and denominator of F)
    counts = np.array(
        [
            [
                (2 * len(a & b), len(a) + len(b))
                for a, b in _arc_sets(gold, system, exclude_punctuation)
            ]
            for system in (first, second)
        ],
        dtype=float,
    )

    def scores(sample: np.ndarray) -> np.ndarray:
        totals = np.bincount(sample, minlength=len(gold)) @ counts
        return np.asarray(totals[:, 0] / np.maximum(totals[:, 1], 1))

    random = np.random.default_rng(seed)
    observed = scores(np.arange(len(gold)))
    difference = observed[0] - observed[1]
    resampled = np.array(
        [scores(random.integers(len(gold), size=len(gold))) for _ in range(resamples)]
    )
    differences = resampled[:, 0] - resampled[:, 1]
    extreme = np.count_nonzero(abs(differences - difference) >= abs(difference))
    low, high = np.percentile(differences, [2.5, 97.5])
    return {
        "first_LF": float(observed[0]),
        "second_LF": float(observed[1]),
        "difference": float(difference),
        "low": float(low),
        "high": float(high),
        "p_value": float((extreme + 1) / (resamples + 1)),
    }
