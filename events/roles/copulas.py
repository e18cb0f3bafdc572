"""Adjectives, prepositions and places that "be" makes predicates. That "be" has no arcs in DM."""

from ncsdp.data.graph import Arc
from ncsdp.events.roles.coordination import shares_subject
from ncsdp.events.syntax.auxiliaries import is_auxiliary, verb_group
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import once, rule
from ncsdp.events.syntax.word_classes import ADVERB_TAGS, BE, RELATIVE_PRONOUNS


@rule(
    "The soup is not very hot. => denied: not hot (ARG1: The soup)",
    "The key is under the mat. => asserted: be (ARG1: The key; under: the mat)",
    "Is the road safe? => question: safe (ARG1: the road)",
)
def _after_be(index: Index, token: int) -> list[int]:
    """An adjective or a preposition after "be" is the predicate of its clause."""
    group = verb_group(index, token)
    if not group.words or group.words[-1] not in BE:
        return []
    subject = index.target(token, "ARG1")
    if subject is None:
        if not index.outgoing[token] and token not in index.graph.tops:
            return []
    elif subject > token:
        if index.is_noun(subject) and token not in index.graph.tops:
            return []  # "is good news"
        if not index.is_noun(subject) and not index.is_adjective(token):
            return []  # "is in fact leaving"
    return [at for at in group.tokens if index.words[at] in BE][-1:]


@rule("How old is the bridge? => question: old (ARG1: the bridge)")
def _before_be(index: Index, token: int) -> list[int]:
    """An adjective is a predicate too if "be" and its subject follow it."""
    subject = index.target(token, "ARG1")
    if subject is None or subject <= token + 1 or index.words[token + 1] not in BE:
        return []
    return [token + 1] if is_auxiliary(index, token + 1) else []


@rule("The room was small and dark. => asserted: dark (ARG1: The room)")
def _shared_be(index: Index, token: int) -> list[int]:
    """A conjunct shares the "be" of the predicate before it."""
    link = index.previous_clause.get(token)
    if not link or not shares_subject(index, link[1], token):
        return []
    subject = index.target(token, "ARG1")
    if subject is not None and subject > token:
        return []
    found = copula(index, link[1])
    return [] if found is None else [found]


@once(None)
def copula(index: Index, token: int) -> int | None:
    found = _after_be(index, token) or _before_be(index, token) or _shared_be(index, token)
    return found[0] if found else None


def _is_between(index: Index, be: int, place: int, noun: int) -> bool:
    if place < be < noun:  # "where is she?"
        return all(is_auxiliary(index, at) for at in range(place + 1, be))
    if noun < be < place:
        return all(index.tags[at] in ADVERB_TAGS for at in range(be + 1, place))
    return be < noun < place and be == 0 and index.words[-1] == "?"  # "is she here?"


@rule(
    "Tor must not be here. => possible: must not be (ARG1: Tor; loc: here)",
    "Where is the ladder? => question: be (ARG1: the ladder; loc: Where)",
)
def _place(index: Index, be: int) -> bool:
    """In "she is here", DM links the place to the noun; "be" becomes the verb of both.

    What the graph says of the clause moves from the noun to "be", which is then read as any verb.
    """
    arcs = index.graph.arcs
    link = next((a for a in arcs if a.label == "loc" and _is_between(index, be, *a[:2])), None)
    if link is None or not index.is_noun(noun := link.dependent):
        return False
    is_relative = not RELATIVE_PRONOUNS.isdisjoint(index.words[noun + 1 : be])

    def redrawn(arc: Arc) -> Arc:
        head, dependent, label, _ = arc
        if head == noun and dependent in index.previous_conjunct and dependent > max(be, noun):
            return arc._replace(head=be)
        if dependent != noun:
            return arc
        is_own = arc is link or label == "neg" or index.is_modal(head) or noun < be < head
        is_own = is_own or (index.tags[head] in ADVERB_TAGS and label == "ARG1")
        if head in index.verbs and not index.is_modal(head) and head > be:
            is_own = label != "ARG1" and not is_relative  # "she is here, he said"
        is_outer = head < noun and (head in index.verbs or index.is_preposition(head))
        is_outer = is_outer and label != "ARG1" and not is_relative
        return arc._replace(dependent=be) if is_own or is_outer else arc

    tokens = list(index.graph.tokens)
    tokens[be] = tokens[be]._replace(lemma="be", sense="v")
    tops = [be if top in link[:2] and not is_relative else top for top in index.graph.tops]
    subject = Arc(be, noun, "ARG1", link.probability)
    index.redraw([*map(redrawn, arcs), subject], tokens=tokens, tops=tops)
    return True


def link_places(index: Index) -> None:
    if "loc" in index.labels:
        for be in index.places_of(BE):
            if is_auxiliary(index, be):
                _place(index, be)
