"""Links the mentions in a stream of graphs, a batch at a time and in constant memory.

`read_batch` needs nothing but the sentences. `Linker` needs all that came before them.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from numbers import Real
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ncsdp.data.boundaries import Place, Places
from ncsdp.data.errors import InputError
from ncsdp.data.files import FilePath
from ncsdp.data.graph import Graph
from ncsdp.data.grouping import chunks, drained
from ncsdp.entities.antecedents import DEFAULT_THRESHOLD
from ncsdp.entities.chains import KINDS, MIN_KIND
from ncsdp.entities.features import FIRST, FORM, HEAD, LAST, Flags, Numbers, Sentence, features_of
from ncsdp.entities.model_file import BUNDLED
from ncsdp.entities.network import Floats, load_network
from ncsdp.entities.pairs import MEMORY, REACH, Table, is_linkable, pairs_of
from ncsdp.entities.resolution import Guess, Resolver
from ncsdp.entities.word_classes import Form
from ncsdp.events.syntax.index import Index
from ncsdp.moved import old_keywords

_BATCH_TOKENS = 2000  # so that its indexes are still in the processor's cache for the events
_MIN_PROBABILITY = 0.01
_MAX_WORDS = 4  # of a description that is linked
_KINDS = np.array([*KINDS, None], object)
Indexed = tuple[Graph, Index | None]  # a graph without tokens has no index


class Linking(NamedTuple):
    """How mentions are linked."""

    threshold: float = DEFAULT_THRESHOLD
    model: Path = BUNDLED

    @classmethod
    def of(cls, threshold: float | None, model: FilePath | None = None) -> "Linking":
        """From what a user gave."""
        threshold = DEFAULT_THRESHOLD if threshold is None else threshold
        if not isinstance(threshold, Real) or not 0 < float(threshold) <= 1:
            problem = "the link threshold is a probability above 0"
            raise InputError(f"{problem}, such as {DEFAULT_THRESHOLD}, not {threshold!r:.40}")
        return cls(float(threshold), Path(model).absolute() if model else BUNDLED)


class Batch(NamedTuple):
    graphs: list[Graph]
    sentences: list[Sentence]  # of the graphs that have tokens
    guesses: list[Guess]  # for each mention, as yet without links
    linkable: Numbers  # the numbers of some of the mentions, to which the rest belongs
    facts: Numbers
    anaphor_rows: Numbers
    antecedents: Floats
    anaphors: Floats

    def indexed(self) -> Iterator[Indexed]:
        indexes = (sentence.layout for sentence in self.sentences)
        return ((graph, next(indexes) if graph.tokens else None) for graph in self.graphs)


def batches(graphs: Iterable[Graph]) -> Iterator[list[Graph]]:
    return chunks(graphs, _BATCH_TOKENS)


def _is_anaphor(facts: Numbers) -> Flags:
    """A long description, such as "the owner of the mill", mostly says by itself who is meant."""
    is_short = (facts[:, HEAD] == facts[:, LAST]) & (facts[:, LAST] - facts[:, FIRST] < _MAX_WORDS)
    return np.asarray(facts[:, FORM] < Form.DESCRIPTION + is_short)


def read_batch(graphs: list[Graph], model: Path) -> Batch:
    network, sentences = load_network(model), [Sentence.of(one) for one in graphs if one.tokens]
    features = features_of(sentences)
    types, feminine, vectors = network.read(features)
    kinds = types[:, : len(KINDS)]
    best = _KINDS[np.where(kinds.max(1) >= MIN_KIND, kinds.argmax(1), -1)]
    guesses = [
        Guess(kind, all_kinds, odds, [])
        for kind, all_kinds, odds in zip(best, kinds.tolist(), feminine.tolist(), strict=True)
    ]
    linkable = np.flatnonzero(is_linkable(features.facts[:, FORM]))
    facts, vectors = features.facts[linkable], vectors[linkable]
    rows = np.flatnonzero(_is_anaphor(facts))
    sides = network.side("antecedent", vectors), network.side("anaphor", vectors[rows])
    return Batch(graphs, sentences, guesses, linkable, facts, rows, *sides)


class Linker:
    """What is remembered from batch to batch. It pickles."""

    @old_keywords(lends_indexes=None)
    def __init__(self, linking: Linking) -> None:
        self._linking = linking
        self._resolver, self._places = Resolver(linking.threshold), Places()
        self._last, self._stretch = Place(-1, 0, 0, 0), 0
        self._memory: tuple[Numbers, Numbers, Floats] | None = None

    def _stretches(self, places: list[Place]) -> Iterator[tuple[int, int, int]]:
        """As a `Table` has them. The model links only within a stretch without a gap."""
        for last, place in pairwise([self._last, *places]):
            self._stretch += place.document != last.document or place.sentence > last.sentence + 1
            yield self._stretch, place.paragraph, place.sentence

    def _add_links(self, batch: Batch, places: Numbers) -> None:
        """`places` is (mentions, 3)."""
        facts, places, antecedents = batch.facts, places[batch.linkable], batch.antecedents
        if self._memory:
            facts = np.concatenate([self._memory[0], facts])
            places = np.concatenate([self._memory[1], places])
            antecedents = np.concatenate([self._memory[2], antecedents])
        self._memory = facts[-MEMORY:], places[-MEMORY:], antecedents[-MEMORY:]
        if not len(batch.anaphors):
            return
        pairs = pairs_of(Table(facts, places), len(facts) - len(batch.facts) + batch.anaphor_rows)
        links = load_network(self._linking.model).links(batch.anaphors, antecedents, pairs)
        rows, slots = np.nonzero(links[..., :-1].max(1) >= _MIN_PROBABILITY)
        owners = batch.linkable[batch.anaphor_rows[rows]].tolist()
        distances = (pairs.anaphors[rows] - pairs.candidates[rows, slots]).tolist()
        found = zip(distances, *links[rows, :, slots].T.tolist(), strict=True)
        for owner, link in zip(owners, found, strict=True):
            batch.guesses[owner].links.append(link)

    def link(self, batch: Batch, places: list[Place] | None = None) -> None:
        """Sets each graph's mentions. With `places`, sentences may have been left out."""
        places = places or list(map(self._places, batch.graphs))
        places = [place for place, graph in zip(places, batch.graphs, strict=True) if graph.tokens]
        stretches = np.array(list(self._stretches(places)), np.int64).reshape(-1, 3)
        self._add_links(batch, stretches.repeat([len(s.phrases) for s in batch.sentences], axis=0))
        guesses = iter(batch.guesses)
        for graph in batch.graphs:
            graph.mentions = []
        for sentence, place in zip(batch.sentences, places, strict=True):
            if place.document != self._last.document:
                self._resolver = Resolver(self._linking.threshold)
            elif (
                place.paragraph != self._last.paragraph or place.sentence > self._last.sentence + 1
            ):
                self._resolver.start_paragraph()
            self._last = place
            sentence.graph.mentions = self._resolver.resolve(sentence, place, guesses)
        del self._resolver.antecedents.recent[:-REACH]

    def indexed(self, graphs: Iterable[Graph]) -> Iterator[Indexed]:
        """Each graph once it is linked, with the index that this took, which events need too."""
        for some in batches(graphs):
            self.link(batch := read_batch(some, self._linking.model))
            pairs = drained(batch.indexed())
            del batch
            yield from pairs

    def stream(self, graphs: Iterable[Graph]) -> Iterator[Graph]:
        return (graph for graph, _ in self.indexed(graphs))
