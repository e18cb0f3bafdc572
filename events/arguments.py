"""Finds which words are a predicate's arguments, and in which roles."""

from ncsdp.data.structure import Link
from ncsdp.data.words import word_set
from ncsdp.events.index import Index

_CORE = ("ARG1", "ARG2", "ARG3", "ARG4")
_FINITE = ("VBD", "VBZ", "VBP", "MD")
_MAX_DEPTH = 4
_NOMINATIVES, _COMPLEMENTISERS = word_set("i he she we they"), word_set("that if whether")
_SAME_SUBJECT = word_set("by without after before while when")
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


def _own_subject(index: Index, verb: int) -> Link | None:
    """The core argument before the verb: ARG1, or in a passive another."""
    return min((link for link in _core(index, verb) if link[1] < verb), default=None)


def _controller(index: Index, verb: int, depth: int) -> int | None:
    """The understood subject of a verb, where the graph lacks it: "Ann left without paying"."""
    for label, head in index.incoming[verb]:
        if label not in ("ARG2", "ARG3") or head > verb:
            continue
        above: int | None = head
        if index.is_preposition(head):
            # A purpose with "to" is as often someone else's: "We built it to last".
            above = index.target(head, "ARG1") if index.words[head] in _SAME_SUBJECT else None
        elif (inner := index.target(head, "ARG2")) is not None and head < inner < verb:
            # "She asked him to go" is about him, and "she tried to go" about her.
            return inner if index.is_noun(inner) else None
        if above is not None and not index.is_noun(above):
            subject = _subject(index, index.main_word(above), depth + 1)
            return subject and subject[1]
    # "Ann left, waving a flag."
    main = index.target(verb, "subord")
    subject = None if main is None else _subject(index, index.main_word(main), depth + 1)
    return subject and subject[1]


def _subject(index: Index, verb: int, depth: int = 0) -> Link | None:
    """A predicate's own subject, or one that it takes from a conjunct or a clause around it."""
    if (own := _own_subject(index, verb)) or depth > _MAX_DEPTH:
        return own
    inner = index.target(verb, "ARG1")
    if inner is not None:  # "Ann began to sing", or "said Ann"
        return (
            ("ARG1", inner)
            if index.is_noun(inner)
            else _subject(index, index.main_word(inner), depth + 1)
        )
    if link := index.previous_conjunct.get(verb):
        if not (subject := _subject(index, link[1], depth + 1)):
            return None
        is_passive = subject[0] != "ARG1" and index.tags[verb] == "VBN"
        return (subject[0] if is_passive else "ARG1"), subject[1]
    before = index.words[max(verb - 2, 0) : verb]
    is_infinite = index.tags[verb] == "VBG" or "to" in before or "having" in before
    controller = _controller(index, verb, depth) if is_infinite else None
    return None if controller is None else ("ARG1", controller)


def _with_raised(index: Index, verb: int, links: list[Link]) -> list[Link]:
    """In DM, "Ann began to sing" and "let Ann sing" give Ann to "sing" alone.

    She becomes the first verb's argument too, and the clause moves on to the next role.
    """
    if not links:
        return links
    role, clause = max(links)
    if clause < verb or role not in ("ARG1", "ARG2") or index.is_noun(clause):
        return links
    inner = index.main_word(clause)
    # "Let" takes no finite clause, whatever the tag says.
    is_finite = index.tags[inner] in _FINITE and index.lemma(verb) != "let"
    is_finite = is_finite or any(map(index.is_modal, index.carriers(clause)))
    if is_finite or not (own := _own_subject(index, inner)):
        return links
    noun = own[1]
    if role == "ARG1":
        is_raised = noun < verb
    else:
        between = (at for at in range(verb + 1, inner) if index.is_loose[at])
        is_finite = (noun > verb and index.words[noun] in _NOMINATIVES) or any(
            index.tags[at] in _FINITE or index.words[at] in _COMPLEMENTISERS for at in between
        )
        # In "we were made to wait", the raised object is a passive's subject.
        is_passive = index.tags[verb] == "VBN" and len(links) == 1
        is_raised = (noun > verb or is_passive) and not is_finite
    if not is_raised or any(other == noun for _, other in links):
        return links
    return [link for link in links if link != (role, clause)] + [
        (role, noun),
        (_CORE[int(role[3])], clause),
    ]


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
        # What stands after both, or before their subject, belongs to both.
        opening = subject[1] if (subject := _own_subject(index, previous)) else -1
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
    links = _with_raised(index, predicate, _core(index, predicate))
    roles = dict(links)
    if "ARG1" not in roles and (subject := _subject(index, predicate)):
        links += [subject] * (subject[0] not in roles and subject[1] not in roles.values())
    if predicate in index.previous_conjunct:
        links += _from_conjunct(index, predicate, links)
    if predicate in index.next_conjuncts:
        links += _from_next_conjunct(index, predicate, links)
    if (standard := index.target(predicate, "than")) is not None:
        links.append(("than", standard))
    for token in (predicate, *carriers):
        links += _modifiers(index, token)
    if index.next_conjuncts:
        links = [one for link in links for one in index.conjuncts(*link)]
    distinct = {link for link in links if link[1] != predicate}
    return sorted(
        distinct, key=lambda link: (link[0] if link[0] in _CORE else "~", link[1], link[0])
    )
