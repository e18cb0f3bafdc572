"""Finds which words are a predicate's arguments, and in which roles."""

from ncsdp.data.structure import Link
from ncsdp.events.roles import coordination
from ncsdp.events.roles.control import raised_object, subject, with_raised
from ncsdp.events.roles.coordination import shares_subject as shares_subject  # released here
from ncsdp.events.roles.negation import negators
from ncsdp.events.roles.particles import direction, particle
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import rule
from ncsdp.events.syntax.quotations import interrupted_quotation
from ncsdp.events.syntax.word_classes import CORE_ROLES, CORRELATIVES, WHEN_OR_WHERE

_MAX_OPENING = 3  # words from "either" to the head of the first conjunct
_SYMBOLS = {"@": "at"}


def preposition_name(index: Index, token: int) -> str:
    name = index.name(token)
    return _SYMBOLS.get(name, name)


@rule("Ida sold the boat. => asserted: sell (ARG1: Ida; ARG2: the boat)")
def _numbered_roles(index: Index, predicate: int) -> list[Link]:
    """The graph's ARG1 to ARG4 are the predicate's arguments, under the same names."""
    own = particle(index, predicate) if predicate in index.verbs else None
    links = [link for link in index.core(predicate) if link[1] != own]
    if index.next_conjuncts:  # a model may link "either" beside the conjuncts
        return [
            (role, at)
            for role, at in links
            if index.words[at] not in CORRELATIVES or not _joins(index, at)
        ]
    return links


def _joins(index: Index, word: int) -> bool:
    opens_pair = any(word < at <= word + _MAX_OPENING for at in index.next_conjuncts)
    return index.tree.sizes[word] == 1 and opens_pair and index.word_at(word + 1) != ","


def _modifiers(index: Index, token: int) -> list[Link]:
    found = []
    for label, head in index.incoming[token]:
        if label in ("loc", "temp", "manner"):
            found.append((label, head))
        elif label != "ARG1" or head in index.verbs:
            continue
        elif index.target(head, "ARG2") is not None and index.words[head] != "ago":
            found += _objects(index, head)
        elif index.words[head] in WHEN_OR_WHERE:
            found.append(("loc", head))
    return found


def _objects(index: Index, first: int) -> list[Link]:
    """Those of a preposition and its conjuncts. A colon or a dash names no role."""
    found = []
    for role, head in index.conjuncts("", first):
        inner, name = index.target(head, "ARG2"), preposition_name(index, head)
        if inner is not None and index.is_preposition(head) and any(map(str.isalpha, name)):
            found.append((f"{role} {name}".strip(), inner))
    return found


@rule("Tor left Oslo by train yesterday. => asserted: leave (ARG1: Tor; ARG2: Oslo; by: train")
def _circumstances(index: Index, predicate: int, modals: list[int]) -> list[Link]:
    """Prepositional phrases, subordinate clauses, times and places are arguments too."""
    return [link for token in (predicate, *modals) for link in _modifiers(index, token)]


@rule("Ida is more careful than Tor. => asserted: careful (ARG1: Ida; than: Tor)")
def _comparison(index: Index, predicate: int) -> list[Link]:
    """What a predicate is compared with has the role `than`."""
    degrees = [head for label, head in index.incoming[predicate] if label == "comp"]
    found = (index.target(at, "than") for at in (predicate, *degrees))
    return [("than", at) for at in found if at is not None and "than" in index.words[predicate:at]]


@rule("The boy was nine years old. => asserted: old (ARG1: The boy; measure: nine years)")
def _measure(index: Index, predicate: int) -> list[Link]:
    """How much a predicate or its preposition is measured by has the role `measure`."""
    prepositions = (
        at
        for label, at in index.incoming[predicate]
        if label == "ARG1" and index.is_preposition(at)
    )
    links = (link for token in (predicate, *prepositions) for link in index.incoming[token])
    return [link for link in links if link[0] == "measure"]


def _core(index: Index, predicate: int) -> list[Link]:
    links = _numbered_roles(index, predicate)
    if (found := subject(index, predicate)) and all(at != found[1] for _, at in links):
        links = with_raised(links, found) if found[0] in dict(links) else [*links, found]
    if predicate in index.verbs and (raised := raised_object(index, predicate)):
        return with_raised(links, raised[0])
    return links


def _from_conjuncts(index: Index, predicate: int, own: list[Link]) -> list[Link]:
    earlier: list[Link] = []
    current = predicate
    for previous in index.clauses_before(predicate):
        if not shares_subject(index, previous, current):
            break
        current = previous
        if not index.is_noun(current):
            earlier += _modifiers(index, current) + index.core(current)
    return coordination.shared_phrases(index, predicate, own, earlier) if earlier else []


def find_arguments(index: Index, predicate: int, carriers: list[int]) -> list[Link]:
    """(role, head word) pairs. What modifies the `carriers`, its modals, counts as its own."""
    links = _core(index, predicate) + _circumstances(index, predicate, carriers)
    links += direction(index, predicate)
    if "measure" in index.labels:
        links += _measure(index, predicate)
    if "than" in index.labels:
        links += _comparison(index, predicate)
    if index.next_conjuncts:
        links += _from_conjuncts(index, predicate, links)
        if predicate in index.next_conjuncts and predicate in index.verbs:
            links += coordination.shared_object(index, predicate)
        links = [
            one
            for role, at in links
            for one in (
                [(role, at)]
                if interrupted_quotation(index, predicate, at)
                else index.conjuncts(role, at)
            )
        ]
    links = list({link for link in links if link[1] != predicate})
    if "but" in index.words:
        contrast = (
            coordination.correction
            if negators(index, predicate)
            else coordination.rejected_conjunct
        )
        links = contrast(index, predicate, links) or links
    return sorted(set(links), key=_order)


def _order(link: Link) -> tuple[str, int, str]:
    role, head = link
    return role if role in CORE_ROLES else "~", head, role
