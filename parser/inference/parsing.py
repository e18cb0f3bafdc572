"""`Parser`: sentences in, graphs out."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Self

import numpy as np
import torch
from numpy.typing import NDArray

from ncsdp import decoding
from ncsdp.data import Graph, InputError, Token, tokenize
from ncsdp.data.files import FilePath
from ncsdp.parser.features import check_input
from ncsdp.parser.inference.assembly import assemble
from ncsdp.parser.inference.batching import FeatureEncoder, chunks, length_batches
from ncsdp.parser.model_files import BUNDLED_MODEL
from ncsdp.parser.network.hardware import find_device, uses_bfloat16
from ncsdp.parser.network.model import Network, Scores
from ncsdp.parser.network.storage import load_model
from ncsdp.parser.network.workers import side_by_side

Sentence = str | Sequence[str] | Graph
DIRECTED_FAMILIES = tuple(name for name, family in decoding.FAMILIES.items() if family.directed)
# Sentences are read a chunk at a time, which bounds memory, and sorted into batches within it.
_CHUNK_TOKENS, _BATCH_TOKENS = 100_000, 2000


def _check_family(family: str) -> None:
    if family not in DIRECTED_FAMILIES:
        raise InputError(f"cannot parse to {family!r}; choose {', '.join(DIRECTED_FAMILIES)}")


class Parser:
    """A trained model. A sentence is a list of words, one sentence of raw English, or a Graph."""

    def __init__(self, network: Network, *, device: str = "cpu", precision: str = "auto") -> None:
        """Take over `network`, moving it to the device and precision."""
        self._device = find_device(device)
        dtype = torch.bfloat16 if uses_bfloat16(precision, self._device) else torch.float32
        self.network = network.to(self._device, dtype).eval()
        self._features = FeatureEncoder(network.vocabulary, network.config.model)

    @classmethod
    def load(
        cls, path: FilePath | None = None, *, device: str = "cpu", precision: str = "auto"
    ) -> Self:
        """Load the model in the folder `path`; by default, the bundled English one."""
        return cls(
            load_model(BUNDLED_MODEL if path is None else path), device=device, precision=precision
        )

    def parse(
        self, sentences: Iterable[Sentence], *, family: str = "acyclic", crossing: bool = False
    ) -> list[Graph]:
        """The best graph of each sentence, in input order.

        With `crossing`, likely arcs that cross others are added afterwards, which is not exact.
        """
        return list(self.stream(sentences, family=family, crossing=crossing))

    def stream(
        self, sentences: Iterable[Sentence], *, family: str = "acyclic", crossing: bool = False
    ) -> Iterator[Graph]:
        """Like `parse`, but lazily and in constant memory."""
        _check_family(family)
        if isinstance(sentences, str | Graph):
            raise InputError("give a list of sentences: parse([sentence]), not parse(sentence)")
        for chunk in chunks(map(self._as_graph, sentences), _CHUNK_TOKENS):
            self._parse_in_place(chunk, family, crossing)
            yield from chunk

    @torch.inference_mode()
    def kbest(
        self, sentence: Sentence, k: int, *, family: str = "acyclic"
    ) -> list[tuple[float, Graph]]:
        """The `k` best (score, graph) pairs of one sentence. They differ in their arcs."""
        _check_family(family)
        graph = self._as_graph(sentence)
        if not graph.tokens:
            return [(0.0, graph)][:k]
        scores, arcs = self._score([graph])
        probabilities = self._probabilities(arcs, family)
        return [
            (score, assemble(self.network, [graph], scores, chosen[None], probabilities)[0])
            for score, chosen in decoding.kbest(arcs[0], k, family)
        ]

    @torch.inference_mode()
    def arc_probabilities(
        self, sentence: Sentence, *, family: str = "acyclic"
    ) -> NDArray[np.floating]:
        """(n, n): the probability of an arc from each token to each other one."""
        _check_family(family)
        graph = self._as_graph(sentence)
        if not graph.tokens:
            return np.zeros((0, 0))
        probabilities = self._probabilities(self._score([graph])[1], family)[0]
        np.fill_diagonal(probabilities, 0)
        return np.asarray(probabilities)

    def _as_graph(self, sentence: Sentence) -> Graph:
        if not isinstance(sentence, Graph):
            words = tokenize(sentence) if isinstance(sentence, str) else sentence
            words = list(words) if isinstance(words, Iterable) else [""]
            if not all(isinstance(word, str) and word for word in words):
                problem = "a sentence must be a string, a Graph or a list of non-empty strings"
                raise InputError(f"{problem}, not {sentence!r:.60}")
            sentence = Graph(list(map(Token, words)))
        check_input(sentence, self.network.config.model)
        return sentence

    def _score(self, graphs: list[Graph]) -> tuple[Scores, NDArray[np.float32]]:
        """The network's output, and its arc scores as an array (batch, n, n)."""
        features = torch.from_numpy(np.stack([self._features(graph) for graph in graphs]))
        scores: Scores = self.network(features.to(self._device), [graph.words for graph in graphs])
        arcs = scores.arcs.cpu().numpy()
        if not np.isfinite(arcs).all():
            raise InputError("the model's scores are not finite; train it at a lower learning rate")
        return scores, arcs

    def _probabilities(self, arcs: NDArray[np.float32], family: str) -> NDArray[np.floating]:
        """Each loss gives its scores another meaning: a CRF's hold only within a whole graph."""
        if self.network.config.training.loss == "crf":
            return np.asarray(decoding.marginals(arcs, family=family))
        return torch.from_numpy(arcs).sigmoid().numpy()

    def _parse_in_place(self, chunk: list[Graph], family: str, crossing: bool) -> None:
        def parse(batch: list[int]) -> None:
            parsed = self._parse_batch([chunk[index] for index in batch], family, crossing)
            for index, graph in zip(batch, parsed, strict=True):
                chunk[index] = graph

        lengths = [len(graph.tokens) for graph in chunk]
        order = self.network.subword_counts(chunk).argsort(kind="stable").tolist()
        batches = length_batches(lengths, order, _BATCH_TOKENS)
        if self._device.type == "cpu":
            side_by_side(parse, batches)
        else:
            for batch in batches:
                parse(batch)

    @torch.inference_mode()
    def _parse_batch(self, graphs: list[Graph], family: str, crossing: bool) -> list[Graph]:
        scores, arcs = self._score(graphs)
        chosen = decoding.decode(arcs, family=family, threads=torch.get_num_threads())
        if crossing:
            chosen = decoding.add_crossing_arcs(arcs, chosen, family=family)
        return assemble(self.network, graphs, scores, chosen, self._probabilities(arcs, family))
