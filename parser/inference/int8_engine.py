"""Runs an exported network on ONNX Runtime, in int8, without torch."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ncsdp.configs import Config
from ncsdp.cores import default_threads
from ncsdp.data import Graph
from ncsdp.parser.engine_file import TABLE, EncoderParts, EngineGraphs
from ncsdp.parser.inference.engine import Floats, Scored, Work
from ncsdp.parser.inference.int8_encoder import Int8Encoder
from ncsdp.parser.vocabulary import Vocabulary
from ncsdp.sessions import open_session
from ncsdp.telemetry import import_runtime

onnxruntime = import_runtime()
# More workers would only wait for the interpreter's lock.
_MAX_WORKERS = 8
_LABEL_LAYER = "label_scorer.output.weight", "label_scorer.output.bias"


def weights_needed(vocabulary: Vocabulary) -> list[str]:
    """The names of the network's weights that the graphs do not hold."""
    kinds = filter(vocabulary.is_restricted, vocabulary.tags)
    tag_keys = (f"taggers.{kind}.{part}" for kind in kinds for part in ("keys", "bias"))
    return [TABLE, *_LABEL_LAYER, *tag_keys]


class Int8Engine:
    precision = "int8"

    def __init__(
        self,
        config: Config,
        vocabulary: Vocabulary,
        graphs: EngineGraphs,
        weights: Mapping[str, NDArray[Any]],
        threads: int | None,
        encoder: EncoderParts | None = None,
    ) -> None:
        self.config, self.vocabulary, self._threads = config, vocabulary, threads
        self._table = weights[TABLE]
        self._label_layer = [weights[name].astype(np.float32) for name in _LABEL_LAYER]
        self._scorer, self._labeller = map(open_session, graphs)
        self._encoder = Int8Encoder(encoder, open_session) if encoder else None
        self._outputs = [output.name for output in self._scorer.get_outputs()]
        self.tag_keys = {
            kind: (
                weights[f"taggers.{kind}.keys"].astype(np.float32),
                weights[f"taggers.{kind}.bias"].astype(np.float32),
            )
            for kind in filter(vocabulary.is_restricted, vocabulary.tags)
        }

    def score(self, features: NDArray[np.int32], graphs: Sequence[Graph]) -> Scored:
        inputs = {"table": self._table, "features": features}
        if self._encoder:
            inputs["encoded"] = self._encoder([graph.words for graph in graphs])
        values = self._scorer.run(self._outputs, inputs)
        outputs = dict(zip(self._outputs, values, strict=True))
        ends = outputs.pop("as_head"), outputs.pop("as_dependent")
        label, label_scores = partial(self._label, *ends), partial(self._label_scores, *ends)
        return Scored(outputs.pop("arcs"), outputs.pop("tops"), outputs, label, label_scores)

    def _label(
        self, as_head: Floats, as_dependent: Floats, arcs: NDArray[np.intp]
    ) -> NDArray[np.int64]:
        if not len(arcs):
            return np.zeros(0, np.int64)
        owners, heads, dependents = arcs.T
        ends = {"heads": as_head[owners, heads], "dependents": as_dependent[owners, dependents]}
        return np.asarray(self._labeller.run(None, ends)[0])

    def _label_scores(
        self, as_head: Floats, as_dependent: Floats, arcs: NDArray[np.intp]
    ) -> Floats:
        """The exported labeller gives only the best label. Few arcs need more, so NumPy will do."""
        (owners, heads, dependents), (weights, bias) = arcs.T, self._label_layer
        ends = as_head[owners, heads], as_dependent[owners, dependents]
        rows = np.concatenate([*ends, ends[0] * ends[1]], axis=1)
        # Unlike a matrix product, einsum sums each row in the same order, whatever the batch.
        return np.asarray(np.einsum("af,lf->al", rows, weights) + bias)

    def order(self, graphs: Sequence[Graph]) -> Sequence[int]:
        return range(len(graphs))

    def start(self, work: Callable[[Work], None], batches: list[Work]) -> Callable[[], None]:
        workers = min(len(batches), _MAX_WORKERS)
        if workers > 1:
            workers = min(workers, self._threads or default_threads())
        pool = ThreadPoolExecutor(workers, "ncsdp") if workers > 1 else None
        results = (pool.map if pool else map)(work, batches)
        if pool:
            pool.shutdown(wait=False)

        def finish() -> None:
            for _ in results:
                pass

        return finish
