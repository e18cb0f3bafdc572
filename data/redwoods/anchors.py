"""Decides which word each predicate of an EDS belongs to."""

from typing import Any

from ncsdp.data.redwoods.tokens import Word

Node = Any  # a delphin.eds.Node

# The grammar's own predicates that can stand for a word. Of several on one word, the first here
# gives its sense.
_WORD_LIKE = (
    *("neg", "pron", "recip_pro", "time_n", "place_n", "person", "thing", "reason", "manner"),
    *("much-many_a", "little-few_a", "part_of", "generic_entity", "times", "plus", "superl"),
    *("ellipsis_ref", "ellipsis_expl", "ellipsis"),
)


def is_coordination(node: Node) -> bool:
    """A conjunction with both conjuncts. One that opens a sentence has only the second."""
    is_conjunction = node.predicate == "implicit_conj" or node.predicate.endswith("_c")
    return bool(is_conjunction) and {"ARG1", "ARG2"}.issubset(node.edges)


def is_comparative(node: Node) -> bool:
    return "comp" in node.predicate.split("_")


def span_of(node: Node, words: list[Word]) -> list[int]:
    """The words under a node, without the punctuation that clings to them."""
    inside = [i for i, word in enumerate(words) if word.start < node.cto and word.end > node.cfrom]
    return [index for index in inside if not words[index].is_punctuation] or inside


def _is_lexical(node: Node) -> bool:
    return node.predicate.startswith("_") or node.carg is not None


def anchor_nodes(nodes: list[Node], words: list[Word]) -> dict[str, int]:
    """The word of each node that has one, lexical nodes first. Constructions have none."""
    anchors = {}
    for node in nodes:
        span = span_of(node, words)
        if span and _is_lexical(node) and not is_coordination(node):
            # A negated auxiliary is one word to the grammar, and two tokens here.
            is_negated = len(span) > 1 and words[span[-1]].form.lower() in ("n’t", "n't", "not")
            anchors[node.id] = span[-2] if is_negated and "+" not in node.predicate else span[-1]
    taken = set(anchors.values())
    word_like = [node for name in _WORD_LIKE for node in nodes if node.predicate == name]
    for node in word_like + [node for node in nodes if is_comparative(node)]:
        span = span_of(node, words)
        if span and (len(span) == 1 or node.predicate == "neg" or taken.isdisjoint(span)):
            anchors.setdefault(node.id, span[-1])
    return anchors
