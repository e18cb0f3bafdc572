"""Turns tokens into the numbers of their features."""

from array import array
from collections.abc import Iterable, Sequence
from itertools import count

import numpy as np
from numpy.typing import NDArray

from ncsdp.configs import ModelConfig
from ncsdp.data import Graph
from ncsdp.data.memo import WordMemo
from ncsdp.parser.features import column_features, form_features
from ncsdp.parser.vocabulary import Vocabulary


def numbering(entries: Iterable[str]) -> dict[str, int]:
    return dict(zip(entries, count()))


class FeatureEncoder:
    """Maps tokens to the numbers of their features; unknown features are 0."""

    def __init__(self, vocabulary: Vocabulary, config: ModelConfig) -> None:
        numbers = numbering(vocabulary.features)

        def encode(features: list[str]) -> bytes:
            return array("i", [numbers.get(feature, 0) for feature in features]).tobytes()

        self._config, self._encode = config, encode
        self._encoded = WordMemo[str, bytes](lambda form: encode(form_features(form)))

    def __call__(self, graph: Graph) -> NDArray[np.int32]:
        """(n, features per token), for a sentence that is not empty."""
        return self.batch([graph]).reshape(len(graph.tokens), -1)

    def batch(self, graphs: Sequence[Graph]) -> NDArray[np.int32]:
        """(batch, n, features per token), for sentences of one length."""
        forms = [token[0] for graph in graphs for token in graph.tokens]
        shape = len(graphs), len(graphs[0].tokens), -1
        rows = bytearray().join(self._encoded.of(forms))
        features = np.frombuffer(rows, np.int32).reshape(shape)
        if not (self._config.use_lemma or self._config.use_pos):
            return features
        columns = (column for graph in graphs for column in column_features(graph, self._config))
        extra = np.frombuffer(b"".join(map(self._encode, columns)), np.int32)
        by_token = extra.reshape(shape[0], -1, shape[1]).transpose(0, 2, 1)
        return np.concatenate([features, by_token], axis=2)
