"""Timing that is fair on a noisy machine: the things compared take turns, and medians count."""

import time
from collections.abc import Callable, Mapping
from statistics import median


def median_seconds(calls: Mapping[str, Callable[[], object]], rounds: int = 7) -> dict[str, float]:
    """Each call's median time, after a first round that warms them up."""
    times: dict[str, list[float]] = {name: [] for name in calls}
    for _ in range(rounds + 1):
        for name, call in calls.items():
            started = time.perf_counter()
            call()
            times[name].append(time.perf_counter() - started)
    return {name: median(found[1:]) for name, found in times.items()}
