"""Builds output graphs from the network's scores and the chosen arcs."""

from collections.abc import Sequence
from itertools import chain, repeat

import numpy as np
from numpy.typing import NDArray

from ncsdp.data import Arc, Graph, Token
from ncsdp.data.formats.conll import without_graph
from ncsdp.data.formats.mrp import header_only
from ncsdp.moved import forward
from ncsdp.parser.inference import unique_roles
from ncsdp.parser.inference.engine import Engine, Floats, Scored
from ncsdp.parser.inference.tagging import Tagger

__getattr__ = forward(__name__)


def choose_tops(scores: Floats, habit: str) -> list[list[int]]:
    """From scores (batch, n): the best token, and all likely ones if graphs may have several."""
    if habit == "none":
        return [[] for _ in range(len(scores))]
    best = [[top] for top in scores.argmax(1).tolist()]
    if habit == "one":
        return best
    return [np.flatnonzero(row).tolist() or top for row, top in zip(scores > 0, best, strict=True)]


class Assembler:
    def __init__(self, engine: Engine) -> None:
        self._tagger, self._top_habit = Tagger(engine), engine.vocabulary.tops
        self._labels = np.array(engine.vocabulary.labels, object)
        self._is_unique = np.isin(self._labels, engine.vocabulary.unique_labels)

    def tag(self, sentences: Sequence[Graph], scored: Scored) -> list[Token]:
        return self._tagger(list(chain.from_iterable(s.tokens for s in sentences)), scored)

    def __call__(
        self,
        sentences: Sequence[Graph],
        scored: Scored,
        chosen: NDArray[np.bool_],
        probabilities: NDArray[np.floating],
        *,
        one_per_role: bool = False,
        may_drop: bool = True,
        tops: list[list[int]] | None = None,
        tokens: list[Token] | None = None,
    ) -> list[Graph]:
        """Label the `chosen` arcs (batch, n, n), and add `tops` and tagged `tokens` if not given.

        Ids, comments and input columns are kept. Arcs, tops and senses are the model's alone, so
        no gold annotation can leak into a score. With `one_per_role`, the weaker of two rival arcs
        gets another label, or with `may_drop` perhaps none.
        """
        # By sentence, dependent and head: the order in which files list arcs.
        places = np.flatnonzero(chosen.transpose(0, 2, 1))
        owners, dependents, heads = np.unravel_index(places, chosen.shape)
        ends, size = np.column_stack([owners, heads, dependents]), chosen.shape[1]
        labels, chances = scored.label(ends), probabilities[owners, heads, dependents]
        if one_per_role and (score := scored.label_scores):
            labels = unique_roles.one_per_role(
                owners * size + heads,
                labels,
                chances,
                lambda some: score(ends[some]),
                self._is_unique,
                may_drop=may_drop,
            )
            kept = labels != unique_roles.DROPPED
            (owners, heads, dependents), labels, chances = ends[kept].T, labels[kept], chances[kept]
        columns = heads, dependents, self._labels[labels], chances
        rows = zip(*(column.tolist() for column in columns), strict=True)
        arcs = list(map(tuple.__new__, repeat(Arc), rows))
        bounds = np.searchsorted(owners, np.arange(len(sentences) + 1)).tolist()

        tokens = tokens or self.tag(sentences, scored)
        tops = tops or choose_tops(scored.tops, self._top_habit)
        return [
            sentence.changed(
                tokens=tokens[index * size : (index + 1) * size],
                arcs=arcs[bounds[index] : bounds[index + 1]],
                tops=tops[index],
                idle_predicates=[],
                mentions=None,
                mrp=header_only(sentence.mrp),
                rows=sentence.rows and without_graph(sentence.rows),
            )
            for index, sentence in enumerate(sentences)
        ]
