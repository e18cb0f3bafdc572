"""Groups sentences. A batch holds sentences of one length, so it has no padding."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from ncsdp.data import Graph
from ncsdp.data.grouping import chunks as chunks  # released here
from ncsdp.moved import forward

__getattr__ = forward(__name__)


def length_batches(lengths: Sequence[int], order: Iterable[int], tokens: int) -> list[list[int]]:
    """Cut the sentences in `order` into batches of at most about `tokens` tokens.

    A longer sentence gets a batch of its own, and an empty one gets none. How many batches there
    are does not depend on the order.
    """
    by_length = defaultdict(list)
    for index in order:
        if lengths[index]:
            by_length[lengths[index]].append(index)
    batches = []
    for length, members in sorted(by_length.items()):
        parts = min(len(members), -(-len(members) * length // tokens))
        batches += (
            [part.tolist() for part in np.array_split(members, parts)] if parts > 1 else [members]
        )
    return batches


def regrouped(
    groups: Iterable[tuple[Any, Iterable[Graph]]],
    parse: Callable[[Iterable[Graph]], Iterator[Graph]],
) -> Iterator[tuple[Any, list[Graph]]]:
    """Parse the sentences of all groups as one stream, and give each key its own again."""
    waiting = deque[tuple[Any, int]]()

    def sentences() -> Iterator[Graph]:
        for key, graphs in groups:
            group = list(graphs)
            waiting.append((key, len(group)))
            # An empty group sends an empty sentence, so that a run of them fills a chunk too.
            yield from group or [Graph([])]

    parsed = parse(sentences())
    for first in parsed:
        key, count = waiting.popleft()
        yield key, [first, *islice(parsed, count - 1)] if count else []
