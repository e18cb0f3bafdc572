"""Groups sentences. A batch holds sentences of one length, so it has no padding."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ncsdp.data import Graph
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


def chunks(graphs: Iterable[Graph], tokens: int) -> Iterator[list[Graph]]:
    """Consecutive runs of sentences, with about `tokens` tokens each."""
    chunk, size = [], 0
    for graph in graphs:
        chunk.append(graph)
        size += len(graph.tokens) + 1
        if size >= tokens:
            yield chunk
            chunk, size = [], 0
    if chunk:
        yield chunk
