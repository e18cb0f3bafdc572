"""Gold graphs as tensors, in an order that depends only on the seed and the step."""

from array import array
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from ncsdp.data import Graph
from ncsdp.parser.feature_numbers import FeatureEncoder, numbering
from ncsdp.parser.inference.batching import length_batches
from ncsdp.parser.lemmas import EditScripts
from ncsdp.parser.network.model import Network
from ncsdp.parser.training.spool import Spool
from ncsdp.parser.vocabulary import token_tags

IGNORED = -100  # the class that cross-entropy skips
_CACHED_FORMS = 50_000


class Batch(NamedTuple):
    words: list[list[str]]
    features: Tensor  # (batch, n, features)
    arcs: Tensor  # (arcs, 4): sentence, head, dependent, label
    tops: Tensor  # (batch, n), 0 or 1
    # Each (batch, n); of a restricted kind, (pairs, 3): token among all, tag, whether it is right.
    tags: dict[str, Tensor]
    certainties: Tensor  # (arcs,): 1, or a teacher's probability


class _Example(NamedTuple):
    words: list[str]
    features: NDArray[np.int32]
    arcs: NDArray[np.int64]
    tops: NDArray[np.float32]
    tags: dict[str, NDArray[np.int32]]
    certainties: NDArray[np.float32]


class Examples:
    def __init__(
        self,
        graphs: Iterable[Graph],
        network: Network,
        device: torch.device,
        spool_near: Path | None = None,
    ) -> None:
        self._settings, self._device = network.config.training, device
        self._features = FeatureEncoder(network.vocabulary, network.config.model)
        self._labels = numbering(network.vocabulary.labels)
        self._tags = {kind: numbering(tags) for kind, tags in network.vocabulary.tags.items()}
        self._vocabulary = network.vocabulary
        scripts = EditScripts(network.vocabulary.tags.get("lemma", []))
        self._scripts_of = lru_cache(_CACHED_FORMS)(
            lambda form: list(scripts.lemmas(form).values())
        )
        self._examples, self._lengths, subwords = Spool(spool_near), array("i"), array("i")
        pretrained = network.encoder.pretrained
        for graph in graphs:
            # The spool stores each array as its bytes.
            self._examples.append(tuple(self._encode(graph)))
            self._lengths.append(len(graph.tokens))
            subwords.append(pretrained.count_subwords(graph.words) if pretrained else 0)
        self._subwords = np.array(subwords)
        self._epoch, self._order = 0, self._shuffled(0)
        self.batches_per_epoch = len(self._order)

    def _encode_tags(self, graph: Graph, kind: str) -> NDArray[np.int32]:
        right = [self._tags[kind].get(tag, 0) for tag in token_tags(graph, kind)]
        # A sentence without any tag was not annotated for it, and must not teach "no tag".
        right = right if any(right) else [IGNORED] * len(right)
        if not self._vocabulary.is_restricted(kind):
            return np.array(right, np.int32)
        pairs: list[int] = []
        for position, ((form, lemma, *_), answer) in enumerate(
            zip(graph.tokens, right, strict=True)
        ):
            is_lemma = kind == "lemma"
            choices = (
                self._scripts_of(form) if is_lemma else self._vocabulary.senses_of(form, lemma)
            )
            if len(choices) > 1 and answer in choices:
                for tag in choices:
                    pairs += position, tag, tag == answer
        return np.array(pairs, np.int32).reshape(-1, 3)

    def _encode(self, graph: Graph) -> _Example:
        arcs = [arc for arc in graph.arcs if arc.head != arc.dependent]
        table = [(0, arc.head, arc.dependent, self._labels[arc.label]) for arc in arcs]
        is_soft = self._settings.soft_targets
        certainties = [a.probability if is_soft and a.probability is not None else 1 for a in arcs]
        tops = np.zeros(len(graph.tokens), np.float32)
        tops[graph.tops] = 1
        return _Example(
            graph.words,
            self._features(graph),
            np.array(table, np.int64).reshape(-1, 4),
            tops,
            {kind: self._encode_tags(graph, kind) for kind in self._tags},
            np.array(certainties, np.float32),
        )

    def _restored(self, record: tuple[Any, ...]) -> _Example:
        words, features, arcs, tops, tags, certainties = record
        numbers = {kind: np.frombuffer(tags[kind], np.int32) for kind in tags}
        return _Example(
            words,
            np.frombuffer(features, np.int32).reshape(len(words), -1),
            np.frombuffer(arcs, np.int64).reshape(-1, 4),
            np.frombuffer(tops, np.float32),
            {
                kind: values.reshape(-1, 3) if self._vocabulary.is_restricted(kind) else values
                for kind, values in numbers.items()
            },
            np.frombuffer(certainties, np.float32),
        )

    def _join_tags(self, members: list[_Example], kind: str) -> NDArray[np.int64]:
        parts = [member.tags[kind] for member in members]
        if not self._vocabulary.is_restricted(kind):
            return np.stack(parts, dtype=np.int64)
        pairs = np.concatenate(parts, dtype=np.int64)
        pairs[:, 0] += np.repeat(np.arange(len(parts)), list(map(len, parts))) * len(
            members[0].words
        )
        return pairs

    def _shuffled(self, epoch: int) -> list[list[int]]:
        random = np.random.default_rng([self._settings.seed, epoch])
        # A shuffle that keeps sentences with about as many subwords near each other.
        order = (self._subwords + 3 * random.random(len(self._lengths))).argsort().tolist()
        batches = length_batches(self._lengths, order, self._settings.batch_tokens)
        return [batches[index] for index in random.permutation(len(batches))]

    def batch(self, epoch: int, position: int) -> Batch:
        if epoch != self._epoch:
            self._epoch, self._order = epoch, self._shuffled(epoch)
        members = [self._restored(self._examples[index]) for index in self._order[position]]

        def tensor(array: NDArray[np.generic]) -> Tensor:
            return torch.from_numpy(array).to(self._device)

        arcs = np.concatenate([member.arcs for member in members])
        arcs[:, 0] = np.repeat(np.arange(len(members)), [len(member.arcs) for member in members])
        return Batch(
            [member.words for member in members],
            tensor(np.stack([member.features for member in members])),
            tensor(arcs),
            tensor(np.stack([member.tops for member in members])),
            {kind: tensor(self._join_tags(members, kind)) for kind in self._tags},
            tensor(np.concatenate([member.certainties for member in members])),
        )
