"""Learns from gold graphs the labels of which a head has one arc at most."""

from collections import Counter
from collections.abc import Collection

from ncsdp.data import Graph

_MIN_HEADS = 30  # with fewer, a label may be unique by chance
_MAX_SHARE_REPEATED = 0.001  # leaves room for slips of annotation


class LabelUse:
    def __init__(self) -> None:
        self._heads, self._repeats = Counter[str](), Counter[str]()

    def add(self, graph: Graph) -> None:
        """A model's arcs, which have probabilities, are no evidence."""
        roles = Counter((arc.head, arc.label) for arc in graph.arcs if arc.probability is None)
        for (_, label), count in roles.items():
            self._heads[label] += 1
            self._repeats[label] += count > 1

    def unique(self, known: Collection[str] = ()) -> list[str]:
        """A label in `known` stays unique, however rare it is here, unless it is repeated."""
        common = {label for label, heads in self._heads.items() if heads >= _MIN_HEADS}
        return sorted(
            label
            for label in common.union(known)
            if self._repeats[label] <= _MAX_SHARE_REPEATED * self._heads[label]
        )
