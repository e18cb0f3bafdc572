"""Turns sentences into tensors. A batch holds sentences of one length, so it has no padding."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ncsdp.configs import ModelConfig
from ncsdp.data import Graph
from ncsdp.parser.features import column_features, form_features
from ncsdp.parser.vocabulary import Vocabulary

_CACHED_FORMS = 100_000


def numbering(entries: Iterable[str]) -> dict[str, int]:
    return {entry: number for number, entry in enumerate(entries)}


class FeatureEncoder:
    """Maps tokens to the numbers of their features; unknown features are 0."""

    def __init__(self, vocabulary: Vocabulary, config: ModelConfig) -> None:
        numbers = numbering(vocabulary.features)

        def encode(features: list[str]) -> bytes:
            return np.array([numbers.get(feature, 0) for feature in features], np.int32).tobytes()

        self._config, self._encode = config, encode
        self._encode_form = lru_cache(_CACHED_FORMS)(lambda form: encode(form_features(form)))

    def __call__(self, graph: Graph) -> NDArray[np.int32]:
        """(n, features per token), for a sentence that is not empty."""
        rows = b"".join([self._encode_form(token.form) for token in graph.tokens])
        features = np.frombuffer(rows, np.int32).reshape(len(graph.tokens), -1)
        columns = column_features(graph, self._config)
        extra = [np.frombuffer(self._encode(column), np.int32) for column in columns]
        return np.column_stack([features, *extra]) if extra else features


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
        count = min(len(members), -(-len(members) * length // tokens))
        batches += [part.tolist() for part in np.array_split(members, count)]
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
