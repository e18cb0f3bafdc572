"""How sure the model is of an event, from the probabilities of its arcs."""

from collections.abc import Iterable
from math import prod
from operator import attrgetter

from ncsdp.data.graph import Graph
from ncsdp.events.syntax.index import Index

_PROBABILITY = attrgetter("probability")
_WITHOUT_ARCS = 0.5  # nothing speaks for such an event, or against it


class Confidence:
    def __init__(self, index: Index, graph: Graph) -> None:
        """`graph` is as it was given, before the index located it."""
        self._index = index
        self._probabilities = {(head, other): p for head, other, _, p in index.graph.arcs}
        if graph.arcs:
            self._is_known = None not in map(_PROBABILITY, graph.arcs)
        else:  # "Enjoy!" has no arcs to tell by, but only a model makes graphs of raw text.
            self._is_known = graph.text is not None and not graph.rows and not graph.mrp

    def of(self, words: Iterable[int], heads: Iterable[int]) -> float | None:
        """The product over the arcs at a predicate's `words`, and one that attaches each head."""
        if not self._is_known:
            return None
        index = self._index
        arcs: set[tuple[int, int]] = set()
        for word in words:
            for _, other in index.outgoing[word]:
                arcs.add((word, other))
            for _, other in index.incoming[word]:
                arcs.add((other, word))
        linked = {end for arc in arcs for end in arc}
        for head in heads:
            if head not in linked and (parent := index.tree.parents[head]) >= 0:
                arcs.add(
                    (parent, head) if (parent, head) in self._probabilities else (head, parent)
                )
        if not arcs:
            return _WITHOUT_ARCS
        return prod([self._probabilities[arc] or 0.0 for arc in sorted(arcs)])
