"""Parses a long series, such as "a, b, c, … and z", a few items at a time.

The model has seen no series of thirty, and loses the arcs between its items. So the sentence is
parsed with only the ends of the series, and then with each few of the other items between those.
"""

import logging
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby, pairwise

from ncsdp.data import MAX_TOKENS, Arc, Graph, Token
from ncsdp.parser.inference.batching import regrouped

logger = logging.getLogger(__name__)
_LEAST_ITEMS, _MAX_ITEM_TOKENS = 10, 14
_AT_EACH_END, _AT_A_TIME = 2, 3  # items
_SEPARATORS = ",", ";", "and", "or"
LIST_LABELS = ("conj", "_and_c", "_or_c")  # a model without them follows another scheme
_Chain = tuple[Arc, Arc]  # the arcs into some items, and out of them


def _is_item(words: list[str]) -> bool:
    is_short = 0 < len(words) <= _MAX_ITEM_TOKENS and words[0] not in ("and", "or")
    quotes = sum(word in ('"', "“", "”") for word in words)
    return (
        is_short and words.count("(") == words.count(")") and ":" not in words and quotes % 2 == 0
    )


def _items(words: list[str], separator: str) -> list[tuple[int, int]]:
    """Of the longest series, each with the separator after it, and any quote that closes there."""
    ends = (at for at, word in enumerate(words, 1) if word == separator)
    starts = [at + (words[at : at + 1] == ["”"]) for at in ends]
    runs = groupby(pairwise(starts), lambda item: _is_item(words[slice(*item)]))
    return max((list(run) for fits, run in runs if fits), key=len, default=[])


def _chain(arcs: list[Arc], start: int, end: int) -> _Chain | None:
    """None unless its links lead from the first of these items to the last."""
    links = [arc for arc in arcs if arc.label in LIST_LABELS]
    into = next((arc for arc in links if arc.head < start <= arc.dependent < end), None)
    reached = {into.dependent} if into else set()
    for arc in sorted(links):
        if arc.head in reached and arc.dependent < end:
            reached.add(arc.dependent)
    out = next(
        (arc for arc in reversed(links) if arc.head in reached and arc.dependent >= end), None
    )
    return into and out and (into, out)


def crosses(one: Arc, other: Arc) -> bool:
    (a, b), (c, d) = sorted((sorted(one[:2]), sorted(other[:2])))
    return a < c < b < d


class _Series:
    def __init__(self, graph: Graph, separator: str, items: list[tuple[int, int]]) -> None:
        """`items` lack the first and the last one, which are part of what stands around them."""
        inner, self._graph, self._count = items[_AT_EACH_END:-_AT_EACH_END], graph, len(items) + 2
        self._start, self._end = inner[0][0], inner[-1][1]
        self._windows = list(pairwise([*(start for start, _ in inner[::_AT_A_TIME]), self._end]))
        # The model knows commas best. The last "and" stays, and holds for all.
        places = range(items[0][0] - 1, items[-1][1] - (separator != ";"))
        self._shown = [
            Token(",") if at in places and token.form == separator != "," else token
            for at, token in enumerate(graph.tokens)
        ]

    def _places(self, window: tuple[int, int]) -> list[int]:
        return [*range(self._start), *range(*window), *range(self._end, len(self._graph.tokens))]

    def sentences(self) -> list[Graph]:
        """The whole one first."""
        tokens = self._shown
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
                problem = f"has about {self._count} items in a row, of which events may lack some."
                logger.warning("%s", self._graph.error(problem))
                return whole
            others = [arc for arc in found if arc not in chain]
            arcs += [arc for arc in others if own.issuperset(arc[:2])]
            # Each of a series of verbs has an arc to their subject.
            shared += [arc for arc in others if arc.head in own and arc.dependent not in own]
            tops += [places[top] for top in part.tops if not chains]
            for at, token in zip(places, part.tokens, strict=True):
                tokens[at] = token if at in own and token.form == tokens[at].form else tokens[at]
            chains.append(chain)
        links = [out._replace(dependent=into.dependent) for (_, out), (into, _) in pairwise(chains)]
        links += [chains[0][0], chains[-1][1]._replace(dependent=chains[0][1].dependent)]
        arcs += [
            arc for arc in shared if arc.dependent < self._start and arc.label not in LIST_LABELS
        ]
        kept = list(links)
        for arc in arcs:
            if crossing or not any(crosses(arc, other) for other in kept):
                kept.append(arc)
        kept.sort(key=lambda arc: (arc.dependent, arc.head))
        return whole.changed(tokens=tokens, arcs=kept, tops=tops, idle_predicates=[])


def _divided(graph: Graph) -> tuple[_Series | None, list[Graph]]:
    is_raw = graph.text and not (graph.rows or graph.mrp)
    if is_raw and 2 * _LEAST_ITEMS < len(graph.tokens) <= MAX_TOKENS:
        words = graph.words
        for separator in (one for one in _SEPARATORS if words.count(one) > _LEAST_ITEMS):
            if len(items := _items(words, separator)) >= _LEAST_ITEMS:
                return (series := _Series(graph, separator, items)), series.sentences()
    return None, [graph]


def by_few_items(
    graphs: Iterable[Graph], parse: Callable[[Iterable[Graph]], Iterator[Graph]], *, crossing: bool
) -> Iterator[Graph]:
    """`parse(graphs)`, but with a long series of each sentence of raw text divided first."""
    for series, parsed in regrouped(map(_divided, graphs), parse):
        yield series.graph(parsed, crossing=crossing) if series else parsed[0]
