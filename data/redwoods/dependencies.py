"""Reduces an EDS, whose nodes are predicates, to DM-style arcs between words."""

from collections.abc import Iterator
from typing import Any

from ncsdp.data.graph import Arc
from ncsdp.data.redwoods.anchors import Node, anchor_nodes, is_comparative, is_coordination, span_of
from ncsdp.data.redwoods.tokens import Word

Link = tuple[int | None, int | None, str]  # an arc whose ends may have found no word

# Constructions that relate two words become an arc from ARG2 to ARG1.
_RELATIONS = {
    "compound": "compound",
    "appos": "appos",
    "poss": "poss",
    "loc_nonsp": "loc",
    "measure": "measure",
    "subord": "subord",
    "of_p": "of",
    "parenthetical": "paren",
    "unspec_manner": "manner",
}
# The roles, by preference, for whose word a node without a word of its own stands.
_STANDS_FOR = {
    "unknown": ("ARG",),
    "subord": ("ARG2", "ARG1"),
    "times": ("ARG3",),
    "plus": ("ARG3",),
}
_RENAMED_ROLES = {("neg", "ARG1"): "neg", ("part_of", "ARG1"): "part"}


class Reduction:
    def __init__(self, eds: Any, words: list[Word]) -> None:
        self._eds, self._words = eds, words
        self._nodes = {node.id: node for node in eds.nodes}
        self._anchors = anchor_nodes(eds.nodes, words)

    def nodes_at(self, position: int) -> list[Node]:
        return [self._nodes[name] for name, word in self._anchors.items() if word == position]

    def _word(self, node_id: str | None, seen: frozenset[str] = frozenset()) -> int | None:
        if node_id is None or node_id in seen:
            return None
        if node_id in self._anchors:
            return self._anchors[node_id]
        node = self._nodes[node_id]
        candidates = [
            node.edges.get(role) for role in _STANDS_FOR.get(node.predicate, ("ARG1", "ARG2"))
        ]
        if node.predicate == "generic_entity":  # as in "more than three": only modifiers say what
            candidates = [n.id for n in self._eds.nodes if n.edges.get("ARG1") == node_id]
        found = (self._word(candidate, seen | {node_id}) for candidate in candidates)
        return next((word for word in found if word is not None), None)

    def tops(self) -> list[int]:
        top = self._eds.top
        for node in self._eds.nodes:
            # A conjunction that opens the sentence is above the clause that follows it.
            if node.predicate.endswith("_c") and node.edges == {"ARG2": top}:
                top = node.id
        word = self._word(top)
        return [] if word is None else [word]

    def _links(self, node: Node) -> Iterator[Link]:
        own, predicate = self._anchors.get(node.id), node.predicate
        first, second, third = (self._word(node.edges.get(f"ARG{n}")) for n in (1, 2, 3))
        if predicate in ("times", "plus"):
            yield second, third, predicate
            yield third, first, "ARG1"
        elif is_comparative(node):
            degree = next(
                (kind for kind in ("so", "too", "enough") if kind in predicate.split("_")), None
            )
            yield own, first, f"comp_{degree}" if degree else "comp"
            yield own, second, "than"
        elif own is not None:
            for role, target in node.edges.items():
                yield own, self._word(target), _RENAMED_ROLES.get((predicate, role), role)
        elif is_coordination(node):
            yield first, second, predicate.removeprefix("implicit_")
        elif predicate in _RELATIONS:
            yield second, first, _RELATIONS[predicate]
        if own is not None and "+" in predicate and node.edges:
            # The last word of a fixed expression holds its others.
            yield from ((own, part, "mwe") for part in span_of(node, self._words))

    def arcs(self) -> list[Arc]:
        labels: dict[tuple[int, int], str] = {}
        for node in self._eds.nodes:
            for head, dependent, label in self._links(node):
                if head is not None and dependent is not None and head != dependent:
                    labels.setdefault((dependent, head), label)
        return [Arc(head, dependent, label) for (dependent, head), label in sorted(labels.items())]
