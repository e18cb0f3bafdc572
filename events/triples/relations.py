"""The words of a triple's relation."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ncsdp.data.structure import Link
from ncsdp.data.words import word_set
from ncsdp.events.roles.coordination import lender
from ncsdp.events.roles.copulas import copula
from ncsdp.events.roles.negation import negators
from ncsdp.events.roles.particles import particle
from ncsdp.events.syntax.auxiliaries import verb_group
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.phrases import Extent, extent
from ncsdp.events.syntax.questions import rule
from ncsdp.events.syntax.word_classes import ADVERB_TAGS, CORE_ROLES, NAME_TAGS, WHEN_OR_WHERE

_TAKING_A_NOUN = word_set("be become remain")
Cut = tuple[Sequence[int], Extent]  # words that join the relation, and the object after them


class Phrase(NamedTuple):
    role: str
    head: int
    preposition: tuple[int, ...]
    extent: Extent  # without the preposition


def phrase_of(index: Index, verb: int, links: list[Link], role: str, head: int) -> Phrase:
    """An argument, with the preposition that it has or shares with the conjunct before it."""
    first, last = extent(index, head, verb, links)
    inner = index.target(head, "ARG2")
    is_headed = role in CORE_ROLES and index.is_preposition(head) and first <= head  # "to Carl"
    if is_headed and inner is not None and head < inner <= last and index.is_noun(inner):
        return Phrase(role, inner, tuple(range(first, head + 1)), (head + 1, last))
    lead = head
    while (link := index.previous_conjunct.get(lead)) and (role, link[1]) in links:
        lead = link[1]
    start = first if lead == head else extent(index, lead, verb, links)[0]
    start -= index.word_at(start - 1) == '"'
    names = role.split()
    if index.words[max(start - len(names), 0) : start] == names:
        return Phrase(role, head, tuple(range(start - len(names), start)), (first, last))
    if role not in CORE_ROLES:
        for label, other in index.incoming[lead]:
            if label == "ARG2" and index.name(other) == role:
                return Phrase(role, head, tuple(index.expression(other)), (first, last))
    # The "by" of a passive and a preposition that the verb selects have no arcs.
    before = start - 1
    if before > verb and index.is_loose[before] and before != particle(index, verb):
        word = index.words[before]
        if word == "as" or (index.is_preposition(before) and word != "that"):
            return Phrase(role, head, (before,), (first, last))
    return Phrase(role, head, (), (first, last))


def _adverbs(index: Index, predicate: int) -> list[int]:
    """Those among its auxiliaries, or straight before or after it."""
    group, own = verb_group(index, predicate), index.adverbs(predicate)
    start = group.tokens[0] if group.tokens and not group.is_inverted else predicate
    while start - 1 in own and not group.tokens:
        start -= 1
    found = [at for at in range(start, predicate) if index.tags[at] in ADVERB_TAGS]
    if predicate + 1 in own and index.tags[predicate + 1] in ADVERB_TAGS:
        found.append(predicate + 1)
    return [at for at in found if at < predicate or index.words[at] not in WHEN_OR_WHERE]


@rule(
    "The mill was not sold. => The mill / was not sold",
    "Ida has already given up the lease. => Ida / has already given up / the lease",
    "Prices rose sharply in May. => Prices / rose sharply in / May",
)
def verb_relation(index: Index, predicate: int) -> list[int]:
    """A relation is the verb with its auxiliaries, negation, adverbs and particle."""
    found = {predicate, *verb_group(index, predicate).tokens, *_adverbs(index, predicate)}
    for later, previous in pairwise([predicate, *index.clauses_before(predicate)]):
        if lender(index, later) is None:
            break
        found.update(set(verb_group(index, previous).tokens) - set(negators(index, previous)))
    other = particle(index, predicate) if predicate in index.verbs else copula(index, predicate)
    return sorted({*found, *negators(index, predicate), predicate if other is None else other})


@rule("The soup is too hot. => The soup / is / too hot")
def adjective_phrase(index: Index, adjective: int) -> Extent:
    """An adjective without a complement is the object of its "be"."""
    first, group = adjective, verb_group(index, adjective)
    stop = {*group.tokens, *negators(index, adjective), *(at for _, at in index.core(adjective))}
    while first - 1 not in stop and first and index.tree.is_below(first - 1, adjective):
        if not any(first <= other <= adjective for _, other in index.outgoing[first - 1]):
            break
        first -= 1
    return first, adjective


@rule(
    "Tor lives in Oslo. => Tor / lives in / Oslo",
    "The mill was built by monks in 1900. => The mill / was built by / monks / in 1900",
)
def joined_preposition(index: Index, predicate: int, phrases: list[Phrase]) -> list[Phrase]:
    """Without a direct object, the next phrase is the object; its preposition joins the verb."""
    later = [phrase for phrase in phrases if phrase.head >= predicate]
    core = [phrase for phrase in phrases if phrase.role in CORE_ROLES]
    nouns = [phrase for phrase in later if phrase.preposition and index.is_noun(phrase.head)]
    return (core or nouns or later)[:1]


def cut_after_noun(index: Index, head: int, phrase: Extent) -> Cut | None:
    """Cuts "the editor of the paper" after its preposition. "Bank of Italy" stays whole."""
    is_name = index.tags[head] in NAME_TAGS
    word = head + 1
    if is_name or not index.is_noun(head) or word >= phrase[1]:
        return None
    if index.tags[word] not in ("IN", "TO") or index.words[word] == "that":
        return None
    inner = index.target(word, "ARG2")
    if not index.outgoing[word]:  # the noun selects its preposition
        inner = next((at for _, at in index.outgoing[head] if at > word), None)
    if inner is None or not index.is_noun(inner) or not word < inner <= phrase[1]:
        return None
    return range(phrase[0], word + 1), (word + 1, phrase[1])


@rule("Ida was the head of the school. => Ida / was the head of / the school")
def noun_in_relation(index: Index, verb: int, target: Phrase) -> Cut | None:
    """After "be" or "become", a noun with a preposition is part of the relation."""
    if index.lemma(verb) not in _TAKING_A_NOUN or target.preposition:
        return None
    return cut_after_noun(index, target.head, target.extent)
