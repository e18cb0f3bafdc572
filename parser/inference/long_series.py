"""Parses a long series, such as "a, b, c, … and z", a few items at a time.

The model has seen no series of thirty, and loses the arcs between its items. So the sentence is
parsed with only the ends of the series, and then with each few of the other items between those.
"""

import logging
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby, pairwise

from ncsdp.data import MAX_TOKENS, Arc, Graph
from ncsdp.data.words import word_set
from ncsdp.parser.inference.batching import regrouped

logger = logging.getLogger(__name__)
_LEAST_ITEMS, _MAX_ITEM_TOKENS = 12, 8
_AT_EACH_END, _AT_A_TIME = 2, 3  # items
_NO_ITEM = word_set('; : ( ) " “ ”')
_Chain = tuple[Arc, Arc]  # the arcs into some items, and out of them


def _inner_items(words: list[str]) -> list[int]:
    """Where each starts, and where the last one ends, in the longest series. Each has its comma."""

    def is_item(ends: tuple[int, int]) -> bool:
        item = words[ends[0] : ends[1] - 1]
        is_short = 0 < len(item) <= _MAX_ITEM_TOKENS and item[0] not in ("and", "or")
        return is_short and _NO_ITEM.isdisjoint(item)

    starts = [at for at, word in enumerate(words, 1) if word == ","]
    runs = (list(run) for fits, run in groupby(pairwise(starts), is_item) if fits)
    items = max(runs, key=len, default=[])
    inner = items[_AT_EACH_END:-_AT_EACH_END] if len(items) >= _LEAST_ITEMS else []
    return [start for start, _ in inner] + [end for _, end in inner[-1:]]


def _chain(arcs: list[Arc], start: int, end: int) -> _Chain | None:
    links = [arc for arc in arcs if arc.label == "conj"]
    into = next((arc for arc in links if arc.head < start <= arc.dependent < end), None)
    out = next((arc for arc in reversed(links) if start <= arc.head < end <= arc.dependent), None)
    return into and out and (into, out)


def crosses(one: Arc, other: Arc) -> bool:
    (a, b), (c, d) = sorted((sorted(one[:2]), sorted(other[:2])))
    return a < c < b < d


class _Series:
    def __init__(self, graph: Graph, cuts: list[int]) -> None:
        self._graph, self._start, self._end = graph, cuts[0], cuts[-1]
        self._items = len(cuts) + 2 * _AT_EACH_END + 1
        self._windows = list(pairwise([*cuts[:-1:_AT_A_TIME], cuts[-1]]))

    def _places(self, window: tuple[int, int]) -> list[int]:
        return [*range(self._start), *range(*window), *range(self._end, len(self._graph.tokens))]

    def sentences(self) -> list[Graph]:
        """The whole one first."""
        tokens = self._graph.tokens
        shorter = ([tokens[at] for at in self._places(window)] for window in self._windows)
        return [self._graph, *map(Graph, shorter)]

    def graph(self, parsed: list[Graph], *, crossing: bool) -> Graph:
        """The rest of the sentence has the arcs that it has with the first items."""
        whole, *parts = parsed
        tokens, arcs, shared = list(whole.tokens), list[Arc](), list[Arc]()
        chains, tops = list[_Chain](), list[int]()
        for window, part in zip(self._windows, parts, strict=True):
            places = self._places(window)
            found = [Arc(places[arc.head], places[arc.dependent], *arc[2:]) for arc in part.arcs]
            own = set(range(*window) if chains else places)
            if not (chain := _chain(found, *window)):
                problem = f"has about {self._items} items in a row, of which events may lack some."
                logger.warning("%s", self._graph.error(problem))
                return whole
            others = [arc for arc in found if arc not in chain]
            arcs += [arc for arc in others if own.issuperset(arc[:2])]
            # Each of a series of verbs has an arc to their subject.
            shared += [arc for arc in others if arc.head in own and arc.dependent not in own]
            tops += [places[top] for top in part.tops if not chains]
            for at, token in zip(places, part.tokens, strict=True):
                tokens[at] = token if at in own else tokens[at]
            chains.append(chain)
        links = [out._replace(dependent=into.dependent) for (_, out), (into, _) in pairwise(chains)]
        links += [chains[0][0], chains[-1][1]._replace(dependent=chains[0][1].dependent)]
        arcs += [arc for arc in shared if arc.dependent < self._start and arc.label != "conj"]
        kept = list(links)
        for arc in arcs:
            if crossing or not any(crosses(arc, other) for other in kept):
                kept.append(arc)
        kept.sort(key=lambda arc: (arc.dependent, arc.head))
        return whole.changed(tokens=tokens, arcs=kept, tops=tops, idle_predicates=[])


def _divided(graph: Graph) -> tuple[_Series | None, list[Graph]]:
    may_have_one = graph.text and graph.text.count(",") > _LEAST_ITEMS
    is_raw = may_have_one and not (graph.rows or graph.mrp) and len(graph.tokens) <= MAX_TOKENS
    if is_raw and (cuts := _inner_items(graph.words)):
        return (series := _Series(graph, cuts)), series.sentences()
    return None, [graph]


def by_few_items(
    graphs: Iterable[Graph], parse: Callable[[Iterable[Graph]], Iterator[Graph]], *, crossing: bool
) -> Iterator[Graph]:
    """`parse(graphs)`, but with the longest series of each sentence of raw text divided first."""
    for series, parsed in regrouped(map(_divided, graphs), parse):
        yield series.graph(parsed, crossing=crossing) if series else parsed[0]
