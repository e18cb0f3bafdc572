"""What `Parser` needs of the code that runs a network."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from ncsdp.configs import Config
from ncsdp.data import Graph
from ncsdp.parser.vocabulary import Vocabulary

Floats = NDArray[np.float32]
Batch = list[int]  # positions in a chunk of sentences
Work = TypeVar("Work")  # a batch, or several


class Scored(NamedTuple):
    """A network's output for a batch of sentences of one length."""

    arcs: Floats  # (batch, head, dependent)
    tops: Floats  # (batch, n)
    # For each kind of tag, the best one of each token, (batch * n,). For a restricted kind, each
    # token's query instead, (batch * n, size).
    tags: dict[str, NDArray[Any]]
    # From arcs (arcs, 3) of sentence, head and dependent to their labels' numbers.
    label: Callable[[NDArray[np.intp]], NDArray[np.int64]]
    # From such arcs to the scores of all labels, (arcs, labels).
    label_scores: Callable[[NDArray[np.intp]], Floats] | None = None


class Engine(Protocol):
    config: Config
    vocabulary: Vocabulary
    precision: str
    # For each restricted kind of tag, keys (tags, size) and biases (tags,) that score a query.
    tag_keys: dict[str, tuple[Floats, Floats]]

    def score(self, features: NDArray[np.int32], graphs: Sequence[Graph]) -> Scored:
        """`features` is (batch, n, features). Several threads may call this at once."""

    def order(self, graphs: Sequence[Graph]) -> Sequence[int]:
        """An order in which neighbours of one length make a good batch."""

    def start(self, work: Callable[[Work], None], batches: list[Work]) -> Callable[[], None]:
        """Begin `work` on every batch. The function returned waits until all are done."""
