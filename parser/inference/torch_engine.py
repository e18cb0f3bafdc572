"""Runs a network on torch: the reference, and the engine for GPUs and pretrained encoders."""

import zlib
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from ncsdp.cores import default_threads
from ncsdp.data import Graph
from ncsdp.parser.inference.assembly import Assembler
from ncsdp.parser.inference.engine import Floats, Scored, Work
from ncsdp.parser.network.hardware import (
    cast_weights,
    explaining_memory,
    find_device,
    uses_bfloat16,
)
from ncsdp.parser.network.model import Network, Scores
from ncsdp.parser.network.scorers import ChoiceScorer
from ncsdp.parser.network.storage import load_model
from ncsdp.parser.network.workers import side_by_side

_COLUMNS = 4099  # a prime, so that weights that change places seldom stay in their column


def ordinary_tensors() -> torch.inference_mode:
    """What is made under a caller's `inference_mode` could never be changed or trained."""
    return torch.inference_mode(False)


def load_network(folder: Path) -> Network:
    with ordinary_tensors():
        return load_model(folder)


def checksum(network: Network) -> int:
    """Changes with the weights and the hooks. torch's own counters miss what goes through `.data`.

    It is taken at each call of a parser, so columns are summed first: that is faster than a hash.
    """
    total = sum(len(m._forward_hooks) + len(m._forward_pre_hooks) for m in network.modules())
    for weights in network.parameters():
        raw = weights.detach().cpu().contiguous().view(-1).view(torch.uint8).numpy()
        whole = len(raw) - len(raw) % (4 * _COLUMNS)
        if whole:
            rows = raw[:whole].view(np.uint32).reshape(-1, _COLUMNS)
            total = zlib.crc32(rows.sum(0, np.uint32).data, total)
        total = zlib.crc32(raw[whole:].data, total)
    return total


def _array(tensor: Tensor) -> Floats:
    return tensor.detach().float().cpu().numpy()


class TorchEngine:
    def __init__(self, network: Network, device: str, precision: str, threads: int | None) -> None:
        """Take over `network`, moving it to the device and precision."""
        self._device, self._threads = find_device(device), threads
        is_half = uses_bfloat16(precision, self._device)
        self.precision = "bfloat16" if is_half else "float32"
        is_inference = network.top_scorer.weight.is_inference()
        with torch.inference_mode(is_inference), explaining_memory("use --device cpu"):
            cast_weights(network, torch.bfloat16 if is_half else torch.float32)
            self.network = network.to(self._device).eval()
            network.encoder.flatten_weights()
        self.config, self.vocabulary = network.config, network.vocabulary
        self.tag_keys = {
            kind: (_array(tagger.keys), _array(tagger.bias))
            for kind, tagger in network.taggers.items()
            if isinstance(tagger, ChoiceScorer)
        }

    @torch.inference_mode()
    def score(self, features: NDArray[np.int32], graphs: Sequence[Graph]) -> Scored:
        with explaining_memory("split long sentences, or use --device cpu"):
            on_device = torch.from_numpy(features).to(self._device)
            scores: Scores = self.network(on_device, [graph.words for graph in graphs])
        return self.read(scores)

    @torch.inference_mode()
    def read(self, scores: Scores) -> Scored:
        tags = {}
        for kind, tagger in self.network.taggers.items():
            if isinstance(tagger, ChoiceScorer):
                tags[kind] = _array(tagger.project(scores.states).flatten(0, 1))
            elif kind != "role":
                tags[kind] = tagger(scores.states).argmax(-1).flatten().cpu().numpy()
        label_scores = partial(self._label_scores, scores.states)
        arcs, tops = _array(scores.arcs), _array(scores.tops)
        return Scored(arcs, tops, tags, lambda some: label_scores(some).argmax(1), label_scores)

    @torch.inference_mode()
    def _label_scores(self, states: Tensor, arcs: NDArray[np.intp]) -> Floats:
        return _array(self.network.label_scorer(states, torch.from_numpy(arcs).to(self._device)))

    def order(self, graphs: Sequence[Graph]) -> Sequence[int]:
        return list(self.network.subword_counts(graphs).argsort(kind="stable").tolist())

    def start(self, work: Callable[[Work], None], batches: list[Work]) -> Callable[[], None]:
        # torch's thread settings belong to the caller's thread, so the work waits for it.
        def finish() -> None:
            threads = (self._threads or default_threads()) if self._device.type == "cpu" else 1
            side_by_side(work, batches, threads)

        return finish


def assemble(
    network: Network,
    sentences: Sequence[Graph],
    scores: Scores,
    chosen: NDArray[np.bool_],
    probabilities: NDArray[np.floating],
) -> list[Graph]:
    """Graphs from the output of a network that the caller has run itself."""
    weights = network.top_scorer.weight
    precision = "bfloat16" if weights.dtype == torch.bfloat16 else "float32"
    engine = TorchEngine(network, str(weights.device), precision, None)
    return Assembler(engine)(sentences, engine.read(scores), chosen, probabilities)
