"""From checked sentences to graphs, on one engine: chunks, batches, scores, arcs and assembly."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ncsdp import decoding
from ncsdp.data import MAX_TOKENS, Graph, InputError
from ncsdp.data.errors import check_choice
from ncsdp.data.formats.conll import without_empty_nodes
from ncsdp.data.grouping import drained, grouped
from ncsdp.data.text.contractions import with_apostrophes, with_forms_of
from ncsdp.decoding.crossing import extend
from ncsdp.decoding.sparse import decode_sparse
from ncsdp.forking import unforked
from ncsdp.parser.feature_numbers import FeatureEncoder
from ncsdp.parser.features import check_columns
from ncsdp.parser.inference.assembly import Assembler, choose_tops
from ncsdp.parser.inference.batching import chunks, length_batches
from ncsdp.parser.inference.engine import Batch, Engine, Floats, Scored
from ncsdp.parser.inference.rooting import attach_unreached

# Sentences are read a chunk at a time, which bounds memory, and sorted into batches within it.
# torch compiles kernels for each shape of batch, so it wants few and full ones.
_CHUNK_TOKENS, _BATCH_TOKENS = 100_000, 2000
_INT8_CHUNK_TOKENS, _INT8_BATCH_TOKENS = 60_000, 800
_PRETRAINED_BATCH_TOKENS = 1000  # smaller batches pad their subwords less
# A run of the network empties the processor's cache. So a group of batches goes through each stage
# together. There are enough groups for all threads.
_GROUP_TOKENS, _MIN_GROUPS = 6000, 8
DECODERS = "chart", "threshold"
_THRESHOLD = 0.5


class Decoding(NamedTuple):
    """How arcs are chosen. With `min_probability`, all that reach it are, and no chart runs."""

    family: str = "acyclic"
    crossing: bool = False
    min_probability: float | None = None
    one_per_role: bool = False
    rooted: bool = False

    @classmethod
    def of(
        cls, family: str, crossing: bool, one_per_role: bool, decoder: str, rooted: bool
    ) -> "Decoding":
        check_choice("decoder", decoder, DECODERS)
        if decoder == "chart":
            return cls(family, crossing, None, one_per_role, rooted)
        if not decoding.FAMILIES[family].hereditary:
            raise InputError(f"a threshold cannot make graphs {family}; use the chart for that")
        return cls(family, True, _THRESHOLD, one_per_role, rooted)


class _Decoded(NamedTuple):
    arcs: NDArray[np.bool_]  # (batch, head, dependent)
    probabilities: NDArray[np.floating]
    tops: list[list[int]]


class Pipeline:
    def __init__(self, engine: Engine) -> None:
        self.engine, self.assemble = engine, Assembler(engine)
        self._features = FeatureEncoder(engine.vocabulary, engine.config.model)
        is_int8 = engine.precision == "int8"
        self._chunk_tokens = _INT8_CHUNK_TOKENS if is_int8 else _CHUNK_TOKENS
        self._batch_tokens = _INT8_BATCH_TOKENS if is_int8 else _BATCH_TOKENS
        self._group_tokens = _GROUP_TOKENS if is_int8 else 0
        if engine.config.model.pretrained:
            self._batch_tokens, self._group_tokens = _PRETRAINED_BATCH_TOKENS, 0

    @property
    def reads_words_alone(self) -> bool:
        model = self.engine.config.model
        return not (model.use_lemma or model.use_pos)

    def checked(self, graph: Graph) -> Graph:
        check_columns(graph, self.engine.config.model)
        return graph

    def score(self, graphs: list[Graph]) -> Scored:
        return self.score_batches([list(map(with_apostrophes, graphs))])[0]

    def score_batches(self, batches: list[list[Graph]]) -> list[Scored]:
        """Of sentences that have their apostrophes."""
        features = list(map(self._features.batch, batches))
        scores = list(map(self.engine.score, features, batches))
        if not all(np.isfinite(scored.arcs).all() for scored in scores):
            raise InputError("the model's scores are not finite; train it at a lower learning rate")
        return scores

    def probabilities(self, arcs: Floats, family: str) -> NDArray[np.floating]:
        """Each loss gives its scores another meaning: a CRF's hold only within a whole graph."""
        if self.engine.config.training.loss == "crf":
            return np.asarray(decoding.marginals(arcs, family=family, threads=1))
        return np.asarray(1 / (1 + np.exp(-np.maximum(arcs, -80))))

    def _decode(self, scored: Scored, how: Decoding) -> _Decoded:
        probabilities = self.probabilities(scored.arcs, how.family)
        family, uses_chart = decoding.FAMILIES[how.family], how.min_probability is None
        if how.min_probability is not None:
            is_loop = np.eye(scored.arcs.shape[1], dtype=bool)
            chosen = (probabilities >= how.min_probability) & ~is_loop
        else:
            chosen = decode_sparse(scored.arcs, how.family)
        if how.crossing and uses_chart:
            extend(scored.arcs, chosen, family.allows_cycles)
        tops = choose_tops(scored.tops, self.engine.vocabulary.tops)
        if how.rooted:
            for sentence in zip(scored.arcs, scored.tops, chosen, tops, strict=True):
                attach_unreached(*sentence, allows_cycles=family.allows_cycles or not uses_chart)
        return _Decoded(chosen, probabilities, tops)

    def _parse_batches(self, batches: list[list[Graph]], how: Decoding) -> Iterator[Graph]:
        scores = self.score_batches(batches)
        decoded = [self._decode(scored, how) for scored in scores]
        tagged = list(map(self.assemble.tag, batches, scores))
        for graphs, scored, found, tokens in zip(batches, scores, decoded, tagged, strict=True):
            if how.rooted:  # no arc of ours can reach an empty node
                graphs = [g.changed(rows=g.rows and without_empty_nodes(g.rows)) for g in graphs]
            yield from self.assemble(
                graphs,
                scored,
                found.arcs,
                found.probabilities,
                one_per_role=how.one_per_role,
                may_drop=decoding.FAMILIES[how.family].hereditary and not how.rooted,
                tops=found.tops,
                tokens=tokens,
            )

    def _start(self, chunk: list[Graph], how: Decoding) -> Callable[[], Iterable[Graph]]:
        @unforked()
        def parse(group: list[Batch]) -> None:
            shown = [[with_apostrophes(chunk[index]) for index in batch] for batch in group]
            parsed = self._parse_batches(shown, how)
            for index, seen, graph in zip(chain(*group), chain(*shown), parsed, strict=True):
                chunk[index] = graph if seen is chunk[index] else with_forms_of(chunk[index], graph)

        # Empty sentences, and those that are to be skipped, get no batch.
        lengths = [len(graph.tokens) if len(graph.tokens) <= MAX_TOKENS else 0 for graph in chunk]
        batches = length_batches(lengths, self.engine.order(chunk), self._batch_tokens)
        size = min(self._group_tokens, sum(lengths) // _MIN_GROUPS)
        groups = grouped(batches, lambda batch: len(batch) * lengths[batch[0]], size)
        wait = self.engine.start(parse, list(groups))

        def finish() -> Iterable[Graph]:
            wait()
            parsed = drained(chunk)
            chunk.clear()
            return parsed

        return finish

    def stream(self, graphs: Iterable[Graph], how: Decoding) -> Iterator[Graph]:
        """The engine works on one chunk while the caller takes the last and gives the next."""
        if how.rooted and self.engine.vocabulary.tops == "none":
            raise InputError("this model's corpus had no tops to start from; leave out --rooted")
        finish: Callable[[], Iterable[Graph]] = list
        for chunk in chunks(graphs, self._chunk_tokens):
            previous, finish = finish, self._start(chunk, how)
            yield from previous()
        yield from finish()
