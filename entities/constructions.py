"""Links that a sentence's own graph shows."""

from ncsdp.entities.chains import Chain, Node, Wording
from ncsdp.entities.mentions import Phrase
from ncsdp.entities.rules import rule
from ncsdp.entities.word_classes import REFLEXIVES, Form
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.word_classes import BE, CORE_ROLES

_DOUBTING = frozenset(["?", "according", "if", "unless", "neither"])
_PLAIN_BE = ("is", "was")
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


def described(index: Index, nodes: dict[int, Node], head: int) -> Node | None:
    """The earlier noun of an apposition, even of one that is too unsure to give a name."""
    links = index.outgoing[head] + index.incoming[head]
    found = (at for label, at in links if label == "appos" and at < head and at in nodes)
    other = next((at for at in found if _may_be_one(index, nodes, head, at)), None)
    return None if other is None or nodes[other].form >= Form.NUMBER else nodes[other]


def linking_verb(index: Index, head: int) -> int | None:
    """The "is" of "Ann is a baker and a poet", for the baker and for the poet."""
    while link := index.previous_conjunct.get(head):
        head = link[1]
    verbs = (at for label, at in index.incoming[head] if label == "ARG2" and index.words[at] in BE)
    return next(verbs, None)


@rule("Ida Lund is a baker. She lives in Oslo. => She = Ida Lund")
def predicate_noun(index: Index, nodes: dict[int, Node], verb: int) -> Node | None:
    """After "Ann is a baker", a pronoun that points at the baker means Ann."""
    other = index.target(verb, "ARG1")
    if other is None or other > verb or other not in nodes or other in index.next_conjuncts:
        return None
    is_denied = "neg" in dict(index.incoming[verb])
    return None if is_denied or nodes[other].form >= Form.NUMBER else nodes[other]


@rule(
    "Ida Lund is the owner of the mill. => the owner of the mill = Ida Lund",
    "Ida Lund may be the thief. => the thief = the thief",
    "Police think that Ida Lund is the thief. => the thief = the thief",
    "Ida Lund is allegedly the thief. => the thief = the thief",
)
def identity(index: Index, phrase: Phrase, verb: int, noun: Node, subject: Node) -> bool:
    """Where a main clause plainly says that Ann is the baker, the baker is Ann."""
    if phrase.form != Form.DESCRIPTION or not subject.chain.name or phrase.first != verb + 1:
        return False
    if noun.wording.kind != subject.wording.kind:  # "Ann is the opposite of Tor"
        return False
    is_plain = index.words[verb] in _PLAIN_BE and not index.adverbs(verb)
    is_claimed = verb in index.graph.tops and not index.has_any(_DOUBTING)
    return is_plain and is_claimed and index.target(phrase.head, "_or_c") is None


@rule(
    "Norvik Corp. bought the company. => the company = the company",
    "Norvik Corp. merged with the company. => the company = the company",
    "Tor Berg thanked him. => him = ?",
)
def co_argument(index: Index, nodes: dict[int, Node], head: int) -> list[Chain]:
    """A pronoun or a description is not another argument of its own verb, as a reflexive is."""
    verbs = [at for label, at in index.incoming[head] if label in CORE_ROLES]
    if nodes[head].form == Form.DESCRIPTION:  # but "Ida took it with her"
        above = (index.target(at, "ARG1") for at in verbs if index.is_preposition(at))
        verbs += [at for at in above if at is not None]
    elif index.words[head] in REFLEXIVES:
        return []
    return [
        nodes[other].chain
        for verb in verbs
        if verb in index.verbs and index.words[verb] not in BE
        for _, other in index.core(verb)
        if other < head and other in nodes
    ]
