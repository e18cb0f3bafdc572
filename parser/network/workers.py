"""Runs batches side by side on a CPU's cores."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import torch

Item = TypeVar("Item")
Result = TypeVar("Result")

# More workers would mostly wait for the interpreter's lock, and each costs memory.
_MAX_WORKERS = 4
_is_forked = False


def _after_fork() -> None:
    """OpenMP's threads do not survive a fork, and the thread that led them would wait for ever.

    So it works alone from here on, as in torch's own data loaders. New threads get new teams.
    """
    global _is_forked
    _is_forked = True
    torch.set_num_threads(1)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


def _use_threads(count: int) -> None:
    # A thread's first call to torch takes over the latest setting, so that call must come first.
    torch.get_num_threads()
    torch.set_num_threads(count)


def count_workers(items: int) -> int:
    return min(torch.get_num_threads(), items, _MAX_WORKERS)


def side_by_side(
    work: Callable[[Item], Result], items: Sequence[Item], threads: int | None = None
) -> list[Result]:
    """`work` on each item, in order, by workers that share out `threads`, or the caller's.

    Threads on one batch wait for each other at every operation, so one busy core stalls them all.
    Workers with a batch each do not. They also overlap a batch's serial part: Python, and the
    kernels that torch compiles for each new shape.
    """
    before = torch.get_num_threads()
    try:
        torch.set_num_threads(threads := threads or before)
        workers = max(count_workers(len(items)), 1)
        if threads == 1 or (workers == 1 and not _is_forked):
            return list(map(work, items))
        with ThreadPoolExecutor(workers, "ncsdp", _use_threads, (threads // workers,)) as pool:
            return list(pool.map(work, items))
    finally:
        # With OpenMP the setting is a thread's own, but threads that start later inherit it.
        torch.set_num_threads(before)
