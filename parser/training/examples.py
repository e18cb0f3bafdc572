"""Gold graphs as tensors, in an order that depends only on the seed and the step."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from ncsdp.data import Graph
from ncsdp.parser.inference.batching import FeatureEncoder, length_batches, numbering
from ncsdp.parser.network.model import Network
from ncsdp.parser.vocabulary import token_tags

IGNORED = -100  # the class that cross-entropy skips


class Batch(NamedTuple):
    words: list[list[str]]
    features: Tensor  # (batch, n, features)
    arcs: Tensor  # (arcs, 4): sentence, head, dependent, label
    tops: Tensor  # (batch, n), 0 or 1
    tags: dict[str, Tensor]  # each (batch, n)


class _Example(NamedTuple):
    words: list[str]
    features: NDArray[np.int32]
    arcs: NDArray[np.int64]
    tops: NDArray[np.float32]
    tags: dict[str, NDArray[np.int64]]


class Examples:
    def __init__(self, graphs: Sequence[Graph], network: Network, device: torch.device) -> None:
        self._settings, self._device = network.config.training, device
        self._features = FeatureEncoder(network.vocabulary, network.config.model)
        self._labels = numbering(network.vocabulary.labels)
        self._tags = {kind: numbering(tags) for kind, tags in network.vocabulary.tags.items()}
        self._examples = [self._encode(graph) for graph in graphs]
        self._lengths = [len(graph.tokens) for graph in graphs]
        self._subwords = network.subword_counts(graphs)
        self._epoch, self._order = 0, self._shuffled(0)
        self.batches_per_epoch = len(self._order)

    def _encode(self, graph: Graph) -> _Example:
        arcs = [(0, a.head, a.dependent, self._labels[a.label]) for a in graph.arcs if a[0] != a[1]]
        tops = np.zeros(len(graph.tokens), np.float32)
        tops[graph.tops] = 1
        tags = {}
        for kind, numbers in self._tags.items():
            row = np.array([numbers.get(tag, 0) for tag in token_tags(graph, kind)], np.int64)
            # A sentence without any tag was not annotated for it, and must not teach "no tag".
            tags[kind] = row if row.any() else np.full_like(row, IGNORED)
        table = np.array(arcs, np.int64).reshape(-1, 4)
        return _Example(graph.words, self._features(graph), table, tops, tags)

    def _shuffled(self, epoch: int) -> list[list[int]]:
        random = np.random.default_rng([self._settings.seed, epoch])
        # A shuffle that keeps sentences with about as many subwords near each other.
        order = (self._subwords + 3 * random.random(len(self._lengths))).argsort().tolist()
        batches = length_batches(self._lengths, order, self._settings.batch_tokens)
        return [batches[index] for index in random.permutation(len(batches))]

    def batch(self, epoch: int, position: int) -> Batch:
        if epoch != self._epoch:
            self._epoch, self._order = epoch, self._shuffled(epoch)
        members = [self._examples[index] for index in self._order[position]]

        def tensor(array: NDArray[np.generic]) -> Tensor:
            return torch.from_numpy(array).to(self._device)

        arcs = np.concatenate([member.arcs for member in members])
        arcs[:, 0] = np.repeat(np.arange(len(members)), [len(member.arcs) for member in members])
        return Batch(
            [member.words for member in members],
            tensor(np.stack([member.features for member in members])),
            tensor(arcs),
            tensor(np.stack([member.tops for member in members])),
            {kind: tensor(np.stack([m.tags[kind] for m in members])) for kind in self._tags},
        )
