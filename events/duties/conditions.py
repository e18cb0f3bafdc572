"""Finds the conditions and exceptions of a sentence, and the events that they hold for."""

from collections.abc import Iterator
from typing import NamedTuple

from ncsdp.data.event_types import Condition
from ncsdp.data.words import word_set
from ncsdp.events.duties.word_lists import LEAVE
from ncsdp.events.roles.coordination import shares_subject
from ncsdp.events.syntax.clauses import governor
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.lists import item_start
from ncsdp.events.syntax.phrases import extent

_ALWAYS = (
    "if, unless, provided that, provided however, provided further, providing that, as long as, "
    "so long as, on condition that, in the event that, in the event of, in the event, in case, "
    "except, to the extent, subject to"
)
# Without a duty, these mostly give a time or a manner.
_OF_A_DUTY = "when, whenever, where, until, upon, once, without, only after, only with"
_OPENINGS = sorted(
    (
        (phrase.split(), phrases is _OF_A_DUTY)
        for phrases in (_ALWAYS, _OF_A_DUTY)
        for phrase in phrases.split(", ")
    ),
    key=lambda opening: -len(opening[0]),
)
_SIGNS = word_set("if unless provided providing long condition event case except extent subject")
_SIGNS_WITH_DUTY = _SIGNS | word_set("when whenever where until upon once without only")
_ASKING = word_set("ask wonder know see check determine decide tell verify sure")
_NO_CONDITION = word_set("any applicable limitation limiting prejudice delay notice regard")
_BEFORE_UPON = word_set("agreed based rely relied depending depends binding")
_MAX_TO_LEAVE = 8
_CLOSING = word_set(", ; : . and or then")


class _Stretch(NamedTuple):
    first: int
    last: int
    needs_duty: bool


def _opening(index: Index, at: int) -> tuple[int, bool] | None:
    """The end of the conjunction that starts at `at`, and whether it needs a duty."""
    words = [word for word in index.words[at : at + 5] if word != ","]
    before = index.word_at(at - 1)
    found = next((one for one in _OPENINGS if words[: len(one[0])] == one[0]), None)
    if found is None:
        is_proviso = words[:1] == ["provided"] and before in (",", ";")
        return (
            (at, False) if is_proviso and index.word_at(at + 1) not in ("by", "in", "to") else None
        )
    is_asked = words[0] == "if" and at > 0 and index.lemma(at - 1) in _ASKING
    is_idle = index.word_at(at + 1) in _NO_CONDITION and words[0] in ("without", "if")
    is_idle = is_idle and (words[0] == "without" or index.word_at(at + 2) in (",", ")", "."))
    is_verb = words[0] in ("provided", "providing") and before in ("has", "have", "is", "be", "by")
    if is_asked or is_idle or is_verb or before in ("as", "even", "be", "is", "are"):
        return None
    if words[0] == "upon" and before in _BEFORE_UPON:
        return None
    is_leave = words[0] == "without" and not LEAVE.isdisjoint(index.words[at : at + _MAX_TO_LEAVE])
    return at + len(found[0]) - 1, found[1] and not is_leave


def _end(index: Index, first: int, conjunction: int) -> int:
    """By the graph where it links the conjunction, and at least up to the next pause."""
    last = conjunction + 1
    while last + 1 < index.size and index.words[last + 1] not in (",", ";", ")", ":", "then"):
        last += 1
        if index.is_modal_auxiliary(last) and not _follows_a_clause(index, first):
            last = conjunction + 1  # "If it rains we must stop" has no pause to go by
            break
    for word in range(first, conjunction + 1):
        for _, inner in index.outgoing[word]:
            if inner > conjunction and index.target(word, "ARG1") != inner:
                conjuncts = (at for _, at in index.conjuncts("", inner))
                last = max(last, *(extent(index, at, word)[1] for at in conjuncts))
    last = min(last, index.size - 1)
    while last > conjunction and index.words[last] in _CLOSING:
        last -= 1
    return last


def _follows_a_clause(index: Index, first: int) -> bool:
    start = max((at for at in range(first) if index.words[at] == ";"), default=0)
    return any(start <= at < first for at in index.verbs) or index.word_at(first - 1) == ";"


def _stretches(index: Index, signs: frozenset[str]) -> Iterator[_Stretch]:
    reached = -1
    for sign in index.places_of(signs):
        for at in range(max(sign - 2, reached + 1), sign + 1):
            if index.words[at] != "," and (found := _opening(index, at)) and found[0] >= sign:
                if (last := _end(index, at, found[0])) > found[0]:
                    yield _Stretch(at - (index.word_at(at - 1) == "only"), last, found[1])
                reached = found[0]
                break


def _linked_owner(index: Index, stretch: _Stretch) -> int | None:
    for word in range(stretch.first, stretch.last + 1):
        target = index.target(word, "ARG1")
        if target is not None and not stretch.first <= target <= stretch.last:
            return index.main_word(target)
    return None


def _sharers(index: Index, stretch: _Stretch, owner: int, events: list[int]) -> set[int]:
    """The owner's conjuncts, unless the condition stands within one of them."""
    first = index.first_clause(owner)
    family = sorted(at for at in events if index.first_clause(at) == first)
    if not family or stretch.last < family[0]:
        return {owner, *family}
    if (own_item := item_start(index, stretch.first)) != item_start(index, family[0]) or own_item:
        # One that stands in an item holds for that item. One in the lead-in was dealt with above.
        return {at for at in family if item_start(index, at) == own_item} or {owner}
    is_after_all = stretch.first > family[-1]
    return {owner, *(at for at in family if is_after_all and shares_subject(index, first, at))}


def _owners(index: Index, stretch: _Stretch, events: list[int], bound: list[int]) -> set[int]:
    """One of the events with a duty, in `bound`, gets a condition wherever the graph hangs it."""
    events = [at for at in events if not stretch.first <= at <= stretch.last]
    bound = [at for at in bound if at in events]
    owner = _linked_owner(index, stretch)
    owners = _sharers(index, stretch, owner, events) if owner in events else set()
    # "Agrees to pay" is one duty, whichever of its verbs has the condition.
    owners.update(
        at
        for at in bound
        if (link := governor(index, index.first_clause(at))) and link[1] in owners
    )
    if stretch.needs_duty:
        return owners.intersection(bound)
    if owners.isdisjoint(bound) and (others := bound or [at for at in events if not owners]):
        earlier = [at for at in others if at < stretch.first]
        is_trailing = earlier and (_follows_a_clause(index, stretch.first) or earlier == others)
        nearest = earlier[-1] if is_trailing else others[len(earlier)]
        owners |= _sharers(index, stretch, nearest, events)
    return owners


def find_conditions(
    index: Index, events: list[int], bound: list[int]
) -> dict[int, list[Condition]]:
    """For each of the `events` that has any. `bound` are those of them that have a duty."""
    found: dict[int, list[Condition]] = {}
    for stretch in _stretches(index, _SIGNS_WITH_DUTY if bound else _SIGNS):
        start, end = index.spans[stretch.first][0], index.spans[stretch.last][1]
        for owner in _owners(index, stretch, events, bound):
            own = found.setdefault(owner, [])
            if not any(other.start <= start and end <= other.end for other in own):
                own.append(Condition(index.graph.excerpt(start, end), start, end))
    return found
