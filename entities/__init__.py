"""Who is meant: the mentions in DM graphs, their kinds, and the links between them."""

from collections.abc import Iterable, Iterator

from ncsdp.data.boundaries import Places
from ncsdp.data.errors import InputTypeError
from ncsdp.data.files import FilePath
from ncsdp.data.graph import MAX_TOKENS, Graph, check_graph, check_several
from ncsdp.data.mention_types import Entity, Mention
from ncsdp.entities.antecedents import DEFAULT_THRESHOLD
from ncsdp.entities.linking import Linker, Linking
from ncsdp.entities.rules import RULES

__all__ = ["DEFAULT_THRESHOLD", "RULES", "Entity", "Mention", "entities_of", "link"]


def _parsed(graph: Graph) -> Graph:
    check_graph(graph)
    is_bare = not (graph.arcs or graph.tops or any(token.pos for token in graph.tokens))
    if is_bare and 0 < len(graph.tokens) <= MAX_TOKENS:
        raise graph.error("has no graph to find mentions in; parse it first, or call ncsdp.read")
    return graph


def link(
    graphs: Iterable[Graph], *, threshold: float | None = None, model: FilePath | None = None
) -> Iterator[Graph]:
    """The same graphs, each with its `mentions` set; lazily, and in constant memory.

    A pronoun gets a name if the probability of its entity exceeds `threshold`. No link leaves its
    document. `model` is a file that `ncsdp rebuild-names` wrote.
    """
    check_several(graphs)
    if not isinstance(graphs, Iterable):
        raise InputTypeError(f"give a list of graphs, such as document.graphs, not {graphs!r:.60}")
    return Linker(Linking.of(threshold, model)).stream(map(_parsed, graphs))


def entities_of(graphs: Iterable[Graph]) -> list[Entity]:
    """Those of linked graphs, in the order of their first mentions."""
    check_several(graphs)
    found, places = dict[tuple[int, int], list[Mention]](), Places()
    for graph in graphs:
        document = places(graph).document
        for mention in graph.mentions or ():
            found.setdefault((document, mention.entity), []).append(mention)
    entities = []
    for mentions in found.values():
        # A name only grows fuller.
        named = [one for one in mentions if one.has_proper_name][-1:] or mentions
        kinds = [one.kind for one in mentions if one.kind]
        entities.append(Entity(named[0].name, max(kinds, key=kinds.count, default=None), mentions))
    return entities
