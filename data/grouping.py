"""Cuts a stream into runs of about one size."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from ncsdp.data.graph import Graph

_Item = TypeVar("_Item")


def grouped(
    items: Iterable[_Item], size_of: Callable[[_Item], int], limit: int
) -> Iterator[list[_Item]]:
    """Runs of items whose sizes add up to at least `limit`, but for the last."""
    group, total = [], 0
    for item in items:
        group.append(item)
        if (total := total + size_of(item)) >= limit:
            yield group
            group, total = [], 0
    if group:
        yield group


def drained(items: Iterable[_Item]) -> Iterator[_Item]:
    """Takes all `items` now, and lets go of each as it is given out, to free its memory early."""
    held = deque(items)
    return (held.popleft() for _ in range(len(held)))


def chunks(graphs: Iterable[Graph], tokens: int) -> Iterator[list[Graph]]:
    """Consecutive runs of sentences, with about `tokens` tokens each."""
    return grouped(graphs, lambda graph: len(graph.tokens) + 1, tokens)
