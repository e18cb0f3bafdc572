"""Finds the words that give an event."""

from collections.abc import Iterator
from typing import NamedTuple

from ncsdp.data.words import word_set
from ncsdp.events.roles.copulas import copula
from ncsdp.events.roles.particles import full_lemma
from ncsdp.events.syntax.auxiliaries import ends_in_ing, is_possessive
from ncsdp.events.syntax.clauses import is_proviso
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.word_classes import AUXILIARIES, BE, NOT, WHEN_OR_WHERE

_BEFORE_DEEDS = word_set("for by after before while without")


class Predicate(NamedTuple):
    token: int  # which has the arcs
    shown: int  # "is" in "the key is under the mat", where the token is "under"
    lemma: str


def _is_part_of_compound(index: Index, verb: int) -> bool:
    """The homes of "nursing homes" do not nurse. DM gives a participle's noun a role instead."""
    if index.core(verb) or not ends_in_ing(index, verb):
        return False
    conjuncts = index.conjuncts("", index.first_clause(verb))
    return any((index.target(at, "compound") or 0) > verb for _, at in conjuncts)


def _is_event(index: Index, verb: int) -> bool:
    word = index.words[verb]
    if word in NOT or is_possessive(index, verb) or is_proviso(index, verb):
        return False
    if _is_part_of_compound(index, verb):
        return False
    if index.tags[verb] == "NN" and ends_in_ing(index, verb) and not index.outgoing[verb]:
        # "Fair pricing" is a noun, and says nothing of who does what. "For parking" is a verb.
        if index.word_at(verb - 1) == "from":  # "banned from parking"
            return "ARG3" in dict(index.incoming[verb])
        return ("ARG2", verb - 1) in index.incoming[verb] and index.words[verb - 1] in _BEFORE_DEEDS
    if (
        index.word_at(verb - 1) in ("a", "an")
        and word == index.lemma(verb)
        and not index.outgoing[verb]
    ):
        return False  # "a rebuild"
    if index.is_modal_auxiliary(verb) and any(at > verb for at in index.verbs):
        return False
    if index.outgoing[verb]:
        # The grammar counts "need to" as a modal, but it is an event of its own too.
        is_mere_modal = index.is_modal(verb) and index.lemma(verb) != "need"
        return not is_mere_modal and not (word in AUXILIARIES and index.senses[verb][:1] == "x")
    # "According" in "according to" is a mere part of an expression.
    return "mwe" not in dict(index.incoming[verb])


def find_predicates(index: Index) -> Iterator[Predicate]:
    """Each verb, and each adjective or preposition that "be" makes a predicate."""
    first_be = next((at for at in index.places_of(BE) if at not in index.verbs), index.size + 1)
    for token in sorted(index.verbs.union(range(max(first_be - 1, 0), index.size))):
        if token in index.verbs:
            if _is_event(index, token):
                # The colon of "Price: $5" is a verb in DM.
                lemma = "be" if index.words[token] == ":" else full_lemma(index, token)
                yield Predicate(token, token, lemma)
        elif index.is_loose[token] or not (index.outgoing[token] or token in index.graph.tops):
            continue
        elif index.is_adjective(token):
            if copula(index, token) is not None:
                yield Predicate(token, token, index.word(token).lemma)
        elif index.is_preposition(token) and (be := copula(index, token)) is not None:
            is_place = (
                index.target(token, "ARG2") is not None or index.words[token] in WHEN_OR_WHERE
            )
            yield Predicate(token, be, "be" if is_place else f"be {index.name(token)}")
