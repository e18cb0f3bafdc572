"""Finds which words are a predicate's arguments, and in which roles."""

from ncsdp.data.events.index import Index, Link
from ncsdp.data.words import word_set

_CORE = ("ARG1", "ARG2", "ARG3", "ARG4")
_WHEN_OR_WHERE = word_set(
    "now then today yesterday tomorrow tonight soon later earlier recently ago here there home "
    "abroad overseas outside inside upstairs downstairs nearby everywhere somewhere anywhere "
    "elsewhere afterwards overnight"
)


def preposition_name(index: Index, token: int) -> str:
    parts = [other for label, other in index.outgoing[token] if label == "mwe"]
    return " ".join(index.words[at] for at in sorted([*parts, token]))


def _modifiers(index: Index, token: int) -> list[Link]:
    """Prepositional phrases, subordinate clauses, and phrases of time and place."""
    found = []
    for label, head in index.incoming[token]:
        if label in ("loc", "temp", "manner"):
            found.append((label, head))
        elif label != "ARG1" or index.is_verb(head):
            continue
        elif (inner := index.target(head, "ARG2")) is not None and index.words[head] != "ago":
            if index.is_preposition(head):
                found.append((preposition_name(index, head), inner))
        elif index.words[head] in _WHEN_OR_WHERE:
            found.append(("loc", head))
    return found


def _core(index: Index, token: int) -> list[Link]:
    return [link for link in index.outgoing[token] if link[0] in _CORE]


def _subject(index: Index, verb: int) -> Link | None:
    """The core argument before the verb: ARG1, or in a passive another."""
    before = [link for link in _core(index, verb) if link[1] < verb]
    return min(before, default=None)


def shares_subject(index: Index, first: int, second: int) -> bool:
    """Whether the second of two coordinated predicates has no subject of its own."""
    return not any(first < other < second for _, other in _core(index, second))


def _from_conjunct(index: Index, verb: int, own: list[Link]) -> list[Link]:
    """What a later conjunct shares with those before it, and the graph does not repeat."""
    shared, current = list[Link](), verb
    while link := index.previous_conjunct.get(current):
        previous = link[1]
        if not shares_subject(index, previous, current):
            break
        subject = _subject(index, previous)
        if subject and not any(other < verb for _, other in own + shared):
            is_passive = subject[0] != "ARG1" and index.tags[verb] == "VBN"
            role = subject[0] if is_passive else "ARG1"
            if role not in dict(own):
                shared.append((role, subject[1]))
        # What stands after both, or before their subject, belongs to both.
        opening = subject[1] if subject else -1
        around = _modifiers(index, previous) + _core(index, previous)
        shared += [
            (role, other)
            for role, other in around
            if (other > verb and role not in dict(own)) or (other < opening and role not in _CORE)
        ]
        current = previous
    return shared


def _from_next_conjunct(index: Index, verb: int, own: list[Link]) -> list[Link]:
    """The object in "washed and dried the cups", where only the second verb has it."""
    if "ARG2" in dict(own):
        return []
    return [
        ("ARG2", inner)
        for second in index.next_conjuncts.get(verb, ())
        if second == verb + 2 and index.senses[verb].startswith(("v_cause", "v:e-i-p"))
        if (inner := index.target(second, "ARG2")) is not None and inner > second
    ]


def find_arguments(index: Index, predicate: int, carriers: list[int]) -> list[Link]:
    """(role, head word) pairs. What modifies the `carriers`, its modals, counts as its own."""
    links = _core(index, predicate)
    if predicate in index.previous_conjunct:
        links += _from_conjunct(index, predicate, links)
    if predicate in index.next_conjuncts:
        links += _from_next_conjunct(index, predicate, links)
    for token in (predicate, *carriers):
        links += _modifiers(index, token)
    if index.next_conjuncts:
        links = [(role, one) for role, first in links for one in index.conjuncts(first)]
    distinct = {link for link in links if link[1] != predicate}
    return sorted(
        distinct, key=lambda link: (link[0] if link[0] in _CORE else "~", link[1], link[0])
    )
