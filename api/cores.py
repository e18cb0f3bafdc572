"""How many cores this process may use. A container often sees more than its quota pays for."""

import math
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePosixPath

_MEMBERSHIP, _GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")
# The files that hold a quota and its period, in versions 2 and 1 of Linux's control groups.
_QUOTA_FILES = ("cpu.max",), ("cpu.cfs_quota_us", "cpu.cfs_period_us")


def _group_folders() -> Iterator[Path]:
    """Our control group and those above it. In a container, the root may stand for our own."""
    for line in os.fsdecode(_MEMBERSHIP.read_bytes()).splitlines():
        _, controllers, name = line.split(":", 2)
        if not controllers or "cpu" in controllers.split(","):
            group = PurePosixPath(name.lstrip("/"))
            yield from (_GROUPS / controllers / path for path in (group, *group.parents))


@cache
def _quota() -> int:
    """In whole cores, rounded up."""
    cores = sys.maxsize
    with suppress(OSError, ValueError):
        for folder in _group_folders():
            for names in _QUOTA_FILES:
                # No limit is written as "max" or as -1.
                with suppress(OSError, ValueError):
                    numbers = " ".join((folder / name).read_text() for name in names).split()
                    quota, period = map(int, numbers)
                    if quota > 0 and period > 0:
                        cores = min(cores, math.ceil(quota / period))
    return cores


def within_quota(threads: int) -> int:
    return min(threads, _quota())


def within_wait_limit(processes: int) -> int:
    """One wait on Windows takes at most 63 handles, of which Python's pools need up to three."""
    return min(processes, 60) if sys.platform == "win32" else processes


def available_cores() -> int:
    seen = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return within_quota(seen or 1)


def default_threads() -> int:
    """A program that has limited torch or OpenMP means that for us too."""
    if torch := sys.modules.get("torch"):
        return within_quota(torch.get_num_threads())
    if (limit := os.environ.get("OMP_NUM_THREADS", "")).isdecimal() and int(limit):
        return within_quota(int(limit))
    return available_cores()
