"""Divides an event's words among a triple's subject, relation, object and further phrases."""

from collections.abc import Iterator
from typing import NamedTuple

from ncsdp.data.event_types import Status
from ncsdp.data.words import word_set
from ncsdp.events.auxiliaries import is_finite, is_gerund, is_infinitive, verb_group
from ncsdp.events.control import subject
from ncsdp.events.coordination import lender
from ncsdp.events.index import Index
from ncsdp.events.negation import negators
from ncsdp.events.particles import particle
from ncsdp.events.phrases import Extent, extent
from ncsdp.events.reading import Clause, Reading
from ncsdp.events.rules import rule
from ncsdp.events.word_classes import ADVERB_TAGS, CORE_ROLES, NAME_TAGS

_TAKING_A_NOUN = word_set("be become remain")


class Statement(NamedTuple):
    """A triple, in tokens."""

    subject: Extent
    relation: tuple[int, ...]
    object: Extent | None
    extra: tuple[Extent, ...]
    token: int  # whose rules made it
    status: Status
    confidence: float | None
    is_implied: bool = False  # the relation starts with an "is" that the sentence lacks


class Phrase(NamedTuple):
    role: str
    head: int
    preposition: tuple[int, ...]
    extent: Extent  # without the preposition

    @property
    def whole(self) -> Extent:
        """With the preposition, unless other words stand between."""
        is_joined = self.preposition and self.preposition[-1] + 1 >= self.extent[0] - 1
        is_before = is_joined and self.preposition[0] < self.extent[0]
        return (self.preposition[0], self.extent[1]) if is_before else self.extent


def _phrase(index: Index, clause: Clause, role: str, head: int) -> Phrase:
    verb = clause.predicate.token
    first, last = extent(index, head, verb, clause.links)
    inner = index.target(head, "ARG2")
    has_object = inner is not None and first <= head < inner <= last and index.is_noun(inner)
    if role in CORE_ROLES and index.is_preposition(head) and inner is not None and has_object:
        return Phrase(role, inner, tuple(range(first, head + 1)), (head + 1, last))
    lead = head
    while link := index.previous_conjunct.get(lead):
        if (role, link[1]) not in clause.links:
            break
        lead = link[1]
    if role not in CORE_ROLES:
        for label, other in index.incoming[head] + index.incoming[lead]:
            if label == "ARG2" and index.is_preposition(other):
                return Phrase(role, head, tuple(index.expression(other)), (first, last))
    # The "by" of a passive and a preposition that the verb selects have no arcs.
    before = (first if lead == head else extent(index, lead, verb, clause.links)[0]) - 1
    before -= index.word_at(before) == '"'
    is_selected = before > verb and index.is_loose[before] and index.is_preposition(before)
    is_selected = is_selected or (
        before > verb and index.is_loose[before] and index.words[before] == "as"
    )
    if is_selected and before != particle(index, verb) and index.words[before] != "that":
        return Phrase(role, head, (before,), (first, last))
    return Phrase(role, head, (), (first, last))


def _auxiliaries(index: Index, predicate: int) -> list[int]:
    """With those that it shares, its negation, and the adverbs among them."""
    group, previous = verb_group(index, predicate), lender(index, predicate)
    own = list(group.tokens)
    start = own[1 if group.is_inverted and len(own) > 1 else 0] if own else predicate
    if not own:
        while (
            start and index.tags[start - 1] in ADVERB_TAGS and start - 1 in index.adverbs(predicate)
        ):
            start -= 1
    if not group.is_inverted:
        own += [at for at in range(start, predicate) if index.tags[at] in ADVERB_TAGS]
    negation = negators(index, predicate)
    while previous is not None:
        shared = verb_group(index, previous).tokens
        own += [at for at in shared if at not in negators(index, previous)]
        previous = lender(index, previous)
    return sorted({*own, *negation})


@rule(
    "The mill was not sold. => The mill / was not sold",
    "Ida has already given up the lease. => Ida / has already given up / the lease",
    "The soup is too hot. => The soup / is / too hot",
)
def _verb_relation(index: Index, predicate: int) -> list[int]:
    """A relation is the verb with its auxiliaries, negation, adverbs and particle."""
    found = particle(index, predicate) if predicate in index.verbs else None
    return [*_auxiliaries(index, predicate), predicate, *([] if found is None else [found])]


@rule(
    "Tor lives in Oslo. => Tor / lives in / Oslo",
    "The mill was built by monks in 1900. => The mill / was built by / monks / in 1900",
)
def _joined_preposition(index: Index, predicate: int, phrases: list[Phrase]) -> list[Phrase]:
    """Without a direct object, the next phrase is the object; its preposition joins the verb."""
    later = [phrase for phrase in phrases if phrase.head > predicate]
    core = [phrase for phrase in phrases if phrase.role in CORE_ROLES]
    nouns = [p for p in later if p.preposition and index.is_noun(p.head)]
    return (core or nouns or later)[:1]


def noun_relation(index: Index, head: int, phrase: Extent) -> tuple[range, Extent] | None:
    """Cuts "the editor of the paper" after its preposition."""
    if not index.is_noun(head) or (
        index.tags[head] in NAME_TAGS and not index.words[phrase[0]].islower()
    ):
        return None
    word = head + 1
    if word >= phrase[1] or index.tags[word] not in ("IN", "TO") or index.words[word] == "that":
        return None
    inner = index.target(word, "ARG2") if index.outgoing[word] else index.target(head, "ARG1")
    if inner is None or not index.is_noun(inner) or not word < inner <= phrase[1]:
        return None
    return range(phrase[0], word + 1), (word + 1, phrase[1])


@rule("Ida was the head of the school. => Ida / was the head of / the school")
def _noun_in_relation(index: Index, verb: int, target: Phrase) -> tuple[range, Extent] | None:
    """After "be" or "become", a noun with a preposition is part of the relation."""
    if index.lemma(verb) not in _TAKING_A_NOUN or target.preposition:
        return None
    return noun_relation(index, target.head, target.extent)


@rule("Tor refused to sell the farm. => Tor / refused to sell / the farm")
def _verb_chain(index: Index, inner: int, outer: Clause) -> bool:
    """An infinitive or gerund with the same subject continues the relation of the verb before."""
    token = outer.predicate.token
    is_marked = inner in index.verbs and (is_infinitive(index, inner) or is_gerund(index, inner))
    if not is_marked and (lender(index, inner) is None or is_finite(index, inner)):
        return False
    own, shared = subject(index, inner), subject(index, token)
    if not own or not shared or own[1] != shared[1]:
        return False
    return not any(token < at < inner and index.is_noun(at) for _, at in outer.links)


def _subjects(index: Index, clause: Clause) -> list[tuple[str, int]]:
    found = subject(index, clause.predicate.token)
    return [link for link in clause.links if found and link[0] == found[0]]


class _Divider:
    def __init__(self, reading: Reading) -> None:
        self._index = index = reading.index
        self._clauses = reading.clauses
        tokens = {clause.predicate.token for clause in reading.clauses}
        # For each predicate that continues another's relation, that other's clause.
        self._outer = {
            inner: clause
            for clause in reading.clauses
            for role, head in clause.links
            if role in CORE_ROLES and (inner := index.main_word(head)) in tokens
            if inner > clause.predicate.token and _verb_chain(index, inner, clause)
        }

    def _parts(self, clause: Clause) -> tuple[list[int], list[Phrase]]:
        """The relation, and the phrases other than subjects."""
        index, token = self._index, clause.predicate.token
        subjects, relation = _subjects(index, clause), _verb_relation(index, token)
        phrases = [
            _phrase(index, clause, role, head)
            for role, head in clause.links
            if (role, head) not in subjects and self._outer.get(index.main_word(head)) is not clause
        ]
        if outer := self._outer.get(token):
            before, around = self._parts(outer)
            link = before[-1] + 1  # the "in" of "succeeded in buying"
            if link < token and index.is_loose[link] and index.tags[link] in ("IN", "TO"):
                before.append(link)
            relation, phrases = sorted({*before, *relation}), phrases + around
        return relation, sorted(set(phrases), key=lambda phrase: phrase.head)

    def _objects(self, clause: Clause, phrases: list[Phrase]) -> list[Phrase]:
        """The object and its conjuncts."""
        index, token = self._index, clause.predicate.token
        direct = [p for p in phrases if p.role in CORE_ROLES and not p.preposition]
        direct = [p for p in direct if p.role == "ARG2"] or direct
        for first in direct[:1] or _joined_preposition(index, token, phrases):
            heads = {head for _, head in index.conjuncts(first.role, first.head)}
            return [p for p in phrases if p.role == first.role and p.head in heads]
        return []

    def _statements(self, clause: Clause) -> Iterator[Statement]:
        index, token, event = self._index, clause.predicate.token, clause.event
        relation, phrases = self._parts(clause)
        objects = self._objects(clause, phrases)
        endings: list[tuple[list[int], Extent | None]] = []
        is_adjective = token not in index.verbs and clause.predicate.shown == token
        if is_adjective and not (
            objects and objects[0].extent[0] <= token + 3 and objects[0].head > token
        ):
            start = token
            while start - 1 in relation and index.tags[start - 1] in ADVERB_TAGS:
                if start - 1 in negators(index, token):
                    break
                start -= 1
            objects, endings = [], [([at for at in relation if at < start], (start, token))]
        for target in objects:
            if cut := _noun_in_relation(index, token, target):
                endings.append(([*relation, *cut[0]], cut[1]))
            else:
                endings.append(([*relation, *target.preposition], target.extent))
        others = [p for p in phrases if p not in objects]
        extra = tuple(p.whole for p in others)
        for _, head in _subjects(index, clause):
            own = extent(index, head, token, clause.links)
            for words, phrase in endings or [(relation, None)]:
                yield Statement(
                    own, tuple(words), phrase, extra, token, event.status, event.confidence
                )

    def __iter__(self) -> Iterator[Statement]:
        continued = {id(clause) for clause in self._outer.values()}
        for clause in self._clauses:
            if clause.event.status != "modifier" and id(clause) not in continued:
                yield from self._statements(clause)


def stated(reading: Reading) -> list[Statement]:
    """A statement for each subject and object of each event. Modifiers give none."""
    return list(_Divider(reading))
