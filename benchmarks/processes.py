"""Times and weighs whole processes. Peak memory is read as Linux reports it."""

import os
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from typing import NamedTuple

NCSDP = [sys.executable, "-m", "ncsdp.scripts"]


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def run(command: Sequence[object], *, fails: bool = False, **variables: str) -> Run:
    # GNU time stands between, since a child's peak otherwise starts from its parent's.
    words = ["/usr/bin/time", "-f", "%M", *map(str, command)]
    started = time.perf_counter()
    result = subprocess.run(words, capture_output=True, text=True, env=os.environ | variables)
    seconds = time.perf_counter() - started
    assert bool(result.returncode) == fails, result.stderr
    return Run(seconds, int(result.stderr.split()[-1]) / 1024, result.stdout)


def fastest(
    commands: Mapping[str, tuple[Sequence[object], dict[str, str]]], rounds: int
) -> dict[str, Run]:
    """Each command's fastest run, with its variables. The commands take turns."""
    runs: dict[str, list[Run]] = {name: [] for name in commands}
    for _ in range(rounds):
        for name, (command, variables) in commands.items():
            runs[name].append(run(command, **variables))
    return {name: min(found) for name, found in runs.items()}
