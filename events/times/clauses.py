"""Decides which date is an event's own."""

from ncsdp.data.event_types import Event
from ncsdp.data.structure import Link
from ncsdp.data.time_types import Dates, Relation, Time, When
from ncsdp.data.words import word_set
from ncsdp.events.syntax.auxiliaries import is_finite
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.word_classes import NAME_TAGS

_RELATIONS: dict[str, Relation] = {
    **dict.fromkeys(word_set("on in at during around circa throughout loc temp"), "at"),
    **dict.fromkeys(["before", "prior to", "by"], "before"),
    **dict.fromkeys(["after", "following"], "after"),
    **dict.fromkeys(["since", "as of"], "since"),
    **dict.fromkeys(["until", "till", "through", "up to", "up until"], "until"),
}
_OF_A_RANGE = word_set("from to between until till through for over")
# "Moved from May to June" gives an old date and a new one, and neither is that of the moving.
_RESCHEDULING = word_set("move postpone reschedule change delay defer extend shift")
# What these govern happens, or fails to, as they do.
_AT_ONCE = word_set(
    "manage begin start continue proceed fail refuse decline happen help force cause try attempt "
    "keep go succeed"
)
_FACTUAL = "asserted", "denied", "reported"
_MAX_TERM = 40  # years; a longer range in brackets is a life


def _relation(role: str, time: Time, lemma: str) -> Relation | None:
    if time.to is None:
        return _RELATIONS.get(role)
    is_span = role in _OF_A_RANGE and lemma not in _RESCHEDULING
    return "at" if is_span or _RELATIONS.get(role) == "at" else None


def _most_precise(found: list[When]) -> When | None:
    """A day and a time on it agree. Two other dates leave doubt, unless they bound a range."""
    bounds = {one.relation: one for one in found}
    if len(found) == 2 and set(bounds) == {"since", "until"}:
        return bounds["since"]._replace(to=bounds["until"].value, relation="at")
    best = max(found, key=lambda one: len(one.value))
    agree = all(
        one == best or (one.relation == "at" and best.value.startswith(one.value)) for one in found
    )
    return best if agree else None


def _term(index: Index, verb: int, time: Time) -> bool:
    """A range in brackets after the thing done: "led the choir (1970–1975)"."""
    first, last = time.tokens[0], time.tokens[-1]
    if time.value is None or time.to is None or not (time.value[:4] + time.to[:4]).isdigit():
        return False
    is_bracketed = (index.word_at(first - 1), index.word_at(last + 1)) == ("(", ")")
    if not is_bracketed or first < 2 or index.tags[first - 2] in NAME_TAGS:
        return False
    is_nearest = verb == max((at for at in index.verbs if at < first), default=None)
    is_object = any(at == first - 2 for _, at in index.core(verb))
    return is_nearest and is_object and int(time.to[:4]) - int(time.value[:4]) <= _MAX_TERM


def _is_main(index: Index, token: int, event: Event) -> bool:
    if event.modal or event.status not in _FACTUAL:
        return False
    tops = {index.main_word(top) for top in index.graph.tops}
    # A model may take the timestamp, or the colon after it, for the top.
    if tops.isdisjoint(index.verbs) or all(index.words[top] == ":" for top in tops):
        tops.add(min((at for at in index.verbs if index.words[at] != ":"), default=token))
    return not tops.isdisjoint([token, index.first_clause(token)])


def _dated_links(index: Index, dates: Dates, links: list[Link]) -> list[tuple[str, Time]]:
    return [(role, time) for role, head in links for time in dates.times if head in time.tokens]


def set_times(index: Index, dates: Dates, clauses: list[tuple[int, list[Link], Event]]) -> None:
    """Sets `when` on the events of one sentence, each given after its token and its links."""
    by_token: dict[int, Event] = {}
    for token, links, event in clauses:
        lemma, own = event.predicate.lemma, _dated_links(index, dates, links)
        related = [(how, time) for role, time in own if (how := _relation(role, time, lemma))]
        related += [("at", time) for time in dates.times if _term(index, token, time)]
        governor = event.governor and by_token.get(event.governor.token)
        if related:
            found = [time.as_when(how) for how, time in related]
            event.when = None if None in found else _most_precise(list(filter(None, found)))
        elif governor and governor.predicate.lemma in _AT_ONCE and not is_finite(index, token):
            event.when = governor.when
        elif dates.setting and _is_main(index, token, event):
            event.when = dates.setting
        by_token[token] = event
