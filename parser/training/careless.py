"""Copies of graphs as people type them: in lower case, or without their final stop."""

import random
from collections.abc import Iterable, Iterator

from ncsdp.data import Graph

_LOWER_CASE, _NO_STOP = 0.7, 0.6  # the chances for a copy; it has at least one of them


def _without_stop(graph: Graph) -> Graph:
    last = len(graph.tokens) - 1
    is_linked = last in graph.tops or any(last in arc[:2] for arc in graph.arcs)
    if last < 1 or graph.tokens[last].form != "." or is_linked:
        return graph
    return Graph(graph.tokens[:-1], graph.arcs, graph.tops)


def _in_lower_case(graph: Graph) -> Graph:
    tokens = [
        token._replace(form=token.form.lower(), lemma=token.lemma and token.lemma.lower())
        for token in graph.tokens
    ]
    return Graph(tokens, graph.arcs, graph.tops)


def with_careless_copies(graphs: Iterable[Graph], share: float, seed: int) -> Iterator[Graph]:
    """Every graph, and after that `share` of them a copy."""
    chance = random.Random(seed).random
    for graph in graphs:
        yield graph
        if share and chance() < share:
            is_lower = chance() < _LOWER_CASE
            copy = _in_lower_case(graph) if is_lower else graph
            copy = _without_stop(copy) if not is_lower or chance() < _NO_STOP else copy
            if copy.words != graph.words:
                yield copy
