"""Parses a sentence that holds a list part by part, and joins the items as conjuncts."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from ncsdp.data import MAX_TOKENS, Arc, Graph, Token
from ncsdp.data.text.outlines import MARK_TAG
from ncsdp.parser.inference.batching import regrouped
from ncsdp.parser.inference.list_parts import Division, Part, divide
from ncsdp.parser.inference.long_series import LIST_LABELS as LIST_LABELS  # released here
from ncsdp.parser.inference.long_series import by_few_items, crosses

_CONJUNCTIONS = {"and": "_and_c", "or": "_or_c", "and/or": "_or_c", "nor": "_or_c"}
_Tie = tuple[int, str, bool]  # a token of the lead-in, a label, and whether the lead-in heads it


def _head(
    part: Part, parsed: Graph, cut: int, model: set[_Tie]
) -> tuple[int, set[_Tie], float] | None:
    """The item's word whose ties to the lead-in are most like the first item's.

    With it come those ties, and the probability of the surest.
    """
    ties: dict[int, dict[_Tie, float]] = {}
    for head, dependent, label, probability in parsed.arcs:
        if (head < cut) != (dependent < cut):
            inner, outer = max(head, dependent), min(head, dependent)
            ties.setdefault(inner, {})[part.words[outer][0], label, head < cut] = probability or 0.0
    tops = [top for top in parsed.tops if top >= cut]  # "Do not" and "will" may have no arcs
    if not ties and not tops:
        return None
    best = min(
        ties or tops,
        key=lambda at: (-len(model & set(ties.get(at, ()))), -len(ties.get(at, ())), at),
    )
    own = ties.get(best, {})
    return part.words[best][0], set(own), max(own.values(), default=1.0)


class _Joiner:
    def __init__(self, graph: Graph, division: Division) -> None:
        self._graph, self._division = graph, division
        self._tokens: dict[int, Token] = {}
        self._arcs: list[Arc] = []
        self._chain: list[Arc] = []
        self._tops: list[int] = []
        # Of each list, its latest head and first ties.
        self._last: dict[int, tuple[int, set[_Tie]]] = {}
        self._spare = set(range(len(graph.tokens))).difference(
            at for part in division.parts for at, _ in part.words
        )

    def _label(self, previous: int, head: int) -> str:
        words = (
            self._graph.tokens[at].form.lower()
            for at in range(head, previous, -1)
            if at in self._spare
        )
        return next((_CONJUNCTIONS[word] for word in words if word in _CONJUNCTIONS), "conj")

    def _add(self, part: Part, parsed: Graph) -> None:
        """The lead-in keeps the arcs and tags that it has with the first item."""
        places = [at for at, _ in part.words]
        new = {at for at in places if at not in self._tokens}
        self._tokens.update(
            (at, token) for at, token in zip(places, parsed.tokens, strict=True) if at in new
        )
        arcs = (
            arc._replace(head=places[arc.head], dependent=places[arc.dependent])
            for arc in parsed.arcs
        )
        self._arcs += [arc for arc in arcs if new.issuperset(arc[:2])]
        is_joined = False
        for name, cut in part.joints:
            previous, model = self._last.get(name, (None, set()))
            if found := _head(part, parsed, cut, model):
                head, ties, sureness = found
                self._last[name] = head, model or ties
                if previous is not None and previous < head:
                    self._chain.append(Arc(previous, head, self._label(previous, head), sureness))
                    is_joined = True
        if not is_joined:
            self._tops += [places[top] for top in parsed.tops if places[top] in new]

    def graph(self, parsed: list[Graph], *, crossing: bool) -> Graph:
        """`parsed` are the graphs of `sentences()`. The spare tokens keep only their tags."""
        *found, spare = parsed
        for part, graph in zip(self._division.parts, found, strict=True):
            self._add(part, graph)
        for at, token in zip(sorted(self._spare), spare.tokens, strict=True):
            is_mark = at in self._division.marks
            self._tokens[at] = token._replace(pos=MARK_TAG if is_mark else token.pos, sense=None)
        tokens = [
            Token(form, lemma or ours.lemma, pos or ours.pos, ours.sense)
            if ours.form.lower() == form.lower()
            else Token(form, lemma, pos or ours.pos)
            for at, (form, lemma, pos, _) in enumerate(self._graph.tokens)
            for ours in [self._tokens[at]]
        ]
        kept = (
            arc
            for arc in self._arcs
            if crossing or not any(crosses(arc, link) for link in self._chain)
        )
        arcs = sorted([*kept, *self._chain], key=lambda arc: (arc.dependent, arc.head))
        return self._graph.changed(
            tokens=tokens, arcs=arcs, tops=sorted(self._tops), idle_predicates=[], mentions=None
        )

    def sentences(self) -> list[Graph]:
        """Each part, and last the spare tokens."""
        source, line = self._graph.source, self._graph.line
        forms = [[form for _, form in part.words] for part in self._division.parts]
        forms.append([self._graph.tokens[at].form for at in sorted(self._spare)])
        return [
            Graph(list(map(Token, some)), text=" ".join(some), source=source, line=line)
            for some in forms
        ]


def by_parts(
    graphs: Iterable[Graph], parse: Callable[[Iterable[Graph]], Iterator[Graph]], *, crossing: bool
) -> Iterator[Graph]:
    """`parse(graphs)`, but with each list and each long series divided first."""

    def divided(graph: Graph) -> tuple[_Joiner | None, list[Graph]]:
        if len(graph.tokens) > MAX_TOKENS or not (division := divide(graph)):
            return None, [graph]
        return (joiner := _Joiner(graph, division)), joiner.sentences()

    for joiner, parsed in regrouped(
        map(divided, graphs), partial(by_few_items, parse=parse, crossing=crossing)
    ):
        yield joiner.graph(parsed, crossing=crossing) if joiner else parsed[0]
