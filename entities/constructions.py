"""Links that a sentence's own graph shows."""

from ncsdp.entities.chains import Node, Wording
from ncsdp.entities.rules import rule
from ncsdp.entities.word_classes import REFLEXIVES, Form
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.word_classes import BE, CORE_ROLES

_APPOSED = ({Form.NAME, Form.DESCRIPTION}, {Form.NAME, Form.NOUN})


def _may_be_one(index: Index, nodes: dict[int, Node], head: int, other: int) -> bool:
    if other not in nodes or not index.next_conjuncts.keys().isdisjoint((head, other)):
        return False
    one, two = nodes[head].wording, nodes[other].wording
    return one.is_plural == two.is_plural and one.kind == two.kind not in ("time", "amount")


def _are_neighbours(index: Index, first: Wording, second: Wording) -> bool:
    """Only marks may stand between them. One may be within the other, as a title is."""
    between = index.graph.excerpt(first.end, max(first.end, second.start))
    return first.start <= second.start and not between.strip(' \r\n,(–—-"“')


@rule(
    "The club's treasurer, Ida Lund, resigned. => The club's treasurer = Ida Lund",
    "We met Tor Berg, the owner of the mill. => the owner of the mill = Tor Berg",
)
def apposed_name(index: Index, nodes: dict[int, Node], head: int) -> Node | None:
    """A name and a description in apposition are one entity."""
    for label, other in index.outgoing[head] + index.incoming[head]:
        if label == "appos" and other < head and _may_be_one(index, nodes, head, other):
            forms = {nodes[head].form, nodes[other].form}
            if forms in _APPOSED and _are_neighbours(
                index, nodes[other].wording, nodes[head].wording
            ):
                return nodes[other]
    return None


@rule("Tor Berg blamed himself. => himself = Tor Berg")
def reflexive(index: Index, nodes: dict[int, Node], head: int) -> Node | None:
    """A reflexive pronoun is the subject of its verb, or the noun that it stresses."""
    if index.words[head] not in REFLEXIVES:
        return None
    verbs = (at for label, at in index.incoming[head] if label in CORE_ROLES and at in index.verbs)
    found = [index.target(head, "appos"), *(index.target(verb, "ARG1") for verb in verbs)]
    other = next((at for at in found if at is not None and at < head), None)
    if other is None or other not in nodes or other in index.next_conjuncts:
        return None
    return nodes[other] if nodes[other].form < Form.NUMBER else None


def linking_verb(index: Index, head: int) -> int | None:
    """The "is" of "Ann is a baker", for the baker."""
    verbs = (at for label, at in index.incoming[head] if label == "ARG2" and index.words[at] in BE)
    return next(verbs, None)


@rule("Ida Lund is a baker. She lives in Oslo. => She = Ida Lund")
def predicate_noun(index: Index, nodes: dict[int, Node], verb: int) -> Node | None:
    """After "Ann is a baker", a pronoun that points at the baker means Ann.

    The baker keeps its own name, or the event would say that Ann is Ann.
    """
    other = index.target(verb, "ARG1")
    if other is None or other > verb or other not in nodes or other in index.next_conjuncts:
        return None
    is_denied = "neg" in dict(index.incoming[verb])
    return None if is_denied or nodes[other].form >= Form.NUMBER else nodes[other]
