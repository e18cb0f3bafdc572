"""Timing that is fair on a noisy machine."""

import math
import time
from collections.abc import Callable, Mapping


def best_seconds(calls: Mapping[str, Callable[[], object]], rounds: int = 7) -> dict[str, float]:
    """Each call's fastest time. The calls take turns, after a first round that warms them up."""
    best = dict.fromkeys(calls, math.inf)
    for round_number in range(rounds + 1):
        for name, call in calls.items():
            started = time.perf_counter()
            call()
            if round_number:
                best[name] = min(best[name], time.perf_counter() - started)
    return best
