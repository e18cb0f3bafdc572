"""Times and weighs whole processes. Peak memory is read as Linux reports it."""

import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from statistics import median
from typing import NamedTuple

import psutil

NCSDP = [sys.executable, "-m", "ncsdp.scripts"]


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def run(command: Sequence[object], *, fails: bool = False) -> Run:
    # GNU time stands between, since a child's peak otherwise starts from its parent's.
    words = ["/usr/bin/time", "-f", "%M", *map(str, command)]
    started = time.perf_counter()
    result = subprocess.run(words, capture_output=True, text=True)
    seconds = time.perf_counter() - started
    assert bool(result.returncode) == fails, result.stderr
    return Run(seconds, int(result.stderr.split()[-1]) / 1024, result.stdout)


def compare(
    title: str,
    commands: Mapping[str, Sequence[object]],
    rounds: int,
    measure: Callable[[Sequence[object]], Run] = run,
) -> None:
    """Runs the commands in turns, and prints each one's medians.

    A ratio is to the first command of the same round, since a shared machine's speed drifts.
    """
    runs = [[measure(command) for command in commands.values()] for _ in range(rounds)]
    print(f"{title}; medians of {rounds}")
    for name, found in zip(commands, zip(*runs, strict=True), strict=True):
        ratios = [one.seconds / turn[0].seconds for one, turn in zip(found, runs, strict=True)]
        print(
            f"  {name}: {median(one.seconds for one in found):.3g} s,",
            f"{median(ratios):.2f}× the time ({min(ratios):.2f} to {max(ratios):.2f}),",
            f"largest process {median(one.megabytes for one in found):.0f} MB",
            flush=True,
        )


def total_megabytes(command: Sequence[object]) -> float:
    """The peak memory of a command with all its workers. Pages that they share count once."""
    peak = 0
    with subprocess.Popen([*map(str, command)]) as process:
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                parent = psutil.Process(process.pid)
                family = parent, *parent.children(recursive=True)
                peak = max(peak, sum(one.memory_full_info().pss for one in family))
            time.sleep(0.05)
    assert not process.returncode, command
    return peak / 2**20
