"""`Parser`: sentences in, graphs out."""

import copy
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import NDArray

from ncsdp import decoding
from ncsdp.data import Graph, InputError
from ncsdp.data.files import FilePath
from ncsdp.data.long_sentences import within_limit
from ncsdp.data.text import text_graphs
from ncsdp.parser.features import check_columns
from ncsdp.parser.inference import pickling
from ncsdp.parser.inference.loading import Hardware, engine_for_network, stored_int8_engine
from ncsdp.parser.inference.pipeline import Decoding, Pipeline
from ncsdp.parser.inference.sentences import Sentence, as_graph, as_graphs, check_text
from ncsdp.parser.model_files import find_model

if TYPE_CHECKING:
    from ncsdp.parser.network.model import Network

DIRECTED_FAMILIES = tuple(name for name, family in decoding.FAMILIES.items() if family.directed)


def _check_family(family: str) -> None:
    if family not in DIRECTED_FAMILIES:
        raise InputError(f"cannot parse to {family!r}; choose {', '.join(DIRECTED_FAMILIES)}")


def _load_network(folder: Path) -> "Network":
    from ncsdp.parser.network.storage import load_model

    return load_model(folder)


def _edits(network: "Network") -> int:
    """A number that grows whenever torch changes one of the weights in place."""
    return sum(weights._version for weights in network.parameters())


class Parser:
    """A trained model. A sentence is a list of words, one sentence of raw English, or a Graph."""

    _folder: Path | None = None
    _network: "Network | None" = None
    _edits_seen: int | None = None  # of a network that the engine does not run

    def __init__(
        self,
        network: "Network",
        *,
        device: str = "cpu",
        precision: str = "auto",
        threads: int | None = None,
    ) -> None:
        """Take over `network`, moving it to the device and precision. Here "auto" means torch."""
        if not hasattr(network, "state_dict"):
            problem = f"Parser() takes a network, not {type(network).__name__}"
            raise TypeError(f"{problem}; for a model's folder, call ncsdp.load(folder)")
        self._hardware = Hardware(device, precision, threads)
        self._hardware.check()
        self.network = network

    @classmethod
    def load(
        cls,
        path: FilePath | None = None,
        *,
        device: str = "cpu",
        precision: str = "auto",
        threads: int | None = None,
    ) -> Self:
        """Load the model in the folder `path`; by default, or for "english", the bundled one."""
        folder, hardware = find_model(path), Hardware(device, precision, threads)
        hardware.check()
        if engine := stored_int8_engine(folder, hardware):
            parser = cls.__new__(cls)
            parser._hardware, parser._pipeline = hardware, Pipeline(engine)
        else:
            # A subclass written against an earlier release takes no `threads`.
            options: dict[str, Any] = {"threads": threads} if threads else {}
            parser = cls(_load_network(folder), device=device, precision=precision, **options)
        parser._folder = folder.absolute()
        return parser

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        """Unlike an unpickled parser, a deep copy shares no network with another."""
        parser = object.__new__(type(self))
        parser.__dict__ = dict(vars(self))
        if self._network:
            parser.network = copy.deepcopy(self._network, memo)
        return parser

    @property
    def precision(self) -> str:
        """What the network runs in: "int8", "bfloat16" or "float32"."""
        return self._current().engine.precision

    @property
    def network(self) -> "Network":
        """The torch module. On the int8 engine it is loaded only now."""
        if self._network is None:
            assert self._folder is not None
            self._network = _load_network(self._folder).eval()
            self._edits_seen = _edits(self._network)
        return self._network

    @network.setter
    def network(self, network: "Network") -> None:
        self._pipeline = Pipeline(engine_for_network(network, self._hardware))
        self._network, self._folder = network, None
        self._edits_seen = _edits(network) if self._hardware.precision == "int8" else None

    def _current(self) -> Pipeline:
        """A program that changes the weights of `network` expects to parse with the new ones."""
        if self._network and self._edits_seen not in (None, _edits(self._network)):
            self.network = self._network
        return self._pipeline

    def __reduce__(self) -> tuple[Any, ...]:
        precision = self.precision
        is_exported = precision == "int8" and self._folder is not None
        model = pickling.pack(self._folder if is_exported and self._folder else self.network)
        # "auto" may mean another precision on another machine, but never another engine.
        is_portable = precision != "int8" and self._hardware.precision == "auto"
        hardware = self._hardware if is_portable else self._hardware._replace(precision=precision)
        return pickling.unpack, (type(self), model, hardware)

    def parse(
        self,
        sentences: Iterable[Sentence],
        *,
        family: str = "acyclic",
        crossing: bool = False,
        long_sentences: str = "refuse",
    ) -> list[Graph]:
        """The best graph of each sentence, in input order.

        With `crossing`, likely arcs that cross others are added afterwards, which is not exact.
        A sentence over the limit is refused, or with "skip" gets no arcs, or is "split".
        """
        return list(
            self.stream(sentences, family=family, crossing=crossing, long_sentences=long_sentences)
        )

    def stream(
        self,
        sentences: Iterable[Sentence],
        *,
        family: str = "acyclic",
        crossing: bool = False,
        long_sentences: str = "refuse",
    ) -> Iterator[Graph]:
        """Like `parse`, but lazily and in constant memory."""
        _check_family(family)
        graphs = map(self._checked, within_limit(as_graphs(sentences), long_sentences))
        yield from self._current().stream(graphs, Decoding(family, crossing))

    def parse_text(
        self,
        text: str,
        *,
        family: str = "acyclic",
        crossing: bool = False,
        long_sentences: str = "refuse",
        source: FilePath | None = None,
    ) -> list[Graph]:
        """A graph for each sentence of a whole English document, with `spans` into `text`."""
        sentences = text_graphs(check_text(text), source)
        return self.parse(
            sentences, family=family, crossing=crossing, long_sentences=long_sentences
        )

    def kbest(
        self, sentence: Sentence, k: int, *, family: str = "acyclic"
    ) -> list[tuple[float, Graph]]:
        """The `k` best (score, graph) pairs of one sentence. They differ in their arcs."""
        graph, pipeline = self._single(sentence, family), self._current()
        if not graph.tokens:
            return [(0.0, graph)][:k]
        scored = pipeline.score([graph])
        probabilities = pipeline.probabilities(scored.arcs, family)
        return [
            (score, pipeline.assemble([graph], scored, chosen[None], probabilities)[0])
            for score, chosen in decoding.kbest(scored.arcs[0], k, family)
        ]

    def arc_probabilities(
        self, sentence: Sentence, *, family: str = "acyclic"
    ) -> NDArray[np.floating]:
        """(n, n): the probability of an arc from each token to each other one."""
        graph, pipeline = self._single(sentence, family), self._current()
        if not graph.tokens:
            return np.zeros((0, 0))
        probabilities = pipeline.probabilities(pipeline.score([graph]).arcs, family)[0]
        np.fill_diagonal(probabilities, 0)
        return np.asarray(probabilities)

    def _single(self, sentence: Sentence, family: str) -> Graph:
        _check_family(family)
        graph = as_graph(sentence)
        graph.check_length()
        return self._checked(graph)

    def _checked(self, graph: Graph) -> Graph:
        check_columns(graph, self._pipeline.engine.config.model)
        return graph
