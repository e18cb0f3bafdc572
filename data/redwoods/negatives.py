"""Gold sentences negated by rule: "The bank lowered rates" as "The bank did not lower rates".

The treebanks negate few verbs, and show many only with an ending. A small model then takes a bare
"lower" or "slow" for an adjective, even after "does not".
"""

from collections import Counter
from collections.abc import Iterable, Iterator

from ncsdp.data.graph import Arc, Graph, Token

_MAX_TOKENS, _COPIES_OF_A_VERB = 25, 3
_AUXILIARIES = {"VBD": "did", "VBP": "do", "VBZ": "does"}


def _can_be_negated(graph: Graph) -> bool:
    if len(graph.tops) != 1 or len(graph.tokens) > _MAX_TOKENS or graph.words[-1] != ".":
        return False
    (top,) = graph.tops
    form, lemma, pos, sense = graph.tokens[top]
    links = [arc for arc in graph.arcs if arc.head == top]
    return (
        pos in _AUXILIARIES
        and form.isalpha()
        and lemma not in (None, "be", "do", "have")
        and (sense or "").startswith("v")
        # A second verb would have to lose its ending too, and "said Ann" would have to turn.
        and all(arc.label.startswith(("ARG", "mwe")) for arc in links)
        and any(arc.label == "ARG1" and arc.dependent < top for arc in links)
        and all(arc.label != "neg" for arc in graph.arcs)
    )


def _negated(graph: Graph) -> Graph:
    (top,) = graph.tops
    _, lemma, pos, sense = graph.tokens[top]
    verb = [
        Token(_AUXILIARIES[str(pos)], "do", pos),
        Token("not", "not", "RB", "neg"),
        Token(str(lemma), lemma, "VB", sense),
    ]
    moved = [at + 2 * (at >= top) for at in range(len(graph.tokens))]
    arcs = [Arc(moved[arc.head], moved[arc.dependent], arc.label) for arc in graph.arcs]
    tokens = [*graph.tokens[:top], *verb, *graph.tokens[top + 1 :]]
    return Graph(tokens, [*arcs, Arc(top + 1, top + 2, "neg")], [top + 1])


def negated_copies(graphs: Iterable[Graph]) -> Iterator[Graph]:
    """A few copies for each main verb, however common it is."""
    made = Counter[str | None]()
    for graph in filter(_can_be_negated, graphs):
        lemma = graph.tokens[graph.tops[0]].lemma
        made[lemma] += 1
        if made[lemma] <= _COPIES_OF_A_VERB:
            yield _negated(graph)
