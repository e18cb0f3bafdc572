"""What the rest of the sentence makes of a clause, with the rules that need no governor."""

from ncsdp.data.words import word_set
from ncsdp.events.roles.control import AS_PREPOSITIONS, subject
from ncsdp.events.roles.coordination import lender, shares_subject
from ncsdp.events.status import governors
from ncsdp.events.status.adverbials import adverbial, circumstance, supposed
from ncsdp.events.status.complements import MAX_SUBJECT, complement
from ncsdp.events.status.effects import Effect
from ncsdp.events.status.listed_cases import listed_case
from ncsdp.events.status.relatives import relative, unlinked_content
from ncsdp.events.syntax.auxiliaries import (
    is_base_form,
    is_finite,
    is_gerund,
    is_infinitive,
    is_passive,
    is_past,
    verb_group,
)
from ncsdp.events.syntax.clauses import described_noun, governor, host
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import once, rule
from ncsdp.events.syntax.word_classes import QUESTION_WORDS

_INVERTING = QUESTION_WORDS | word_set("nor neither never only so rarely seldom hardly sooner")
_SUPPOSING = word_set("if unless whether whatever whichever whoever wherever")
_RANKS = word_set("first second third last only next")


@rule(
    "Tor took the time to explain the map. => asserted: explain",
    "Ida had no chance to reply. => denied: reply",
)
def _taken_chance(index: Index, clause: int) -> Effect | None:
    """Who took the time or had the chance to do a thing did it."""
    if not is_infinitive(index, clause):
        return None
    noun = verb_group(index, clause).tokens[0] - 1
    if noun < 0 or index.lemma(noun) not in governors.CHANCES:
        return None
    for label, verb in index.incoming[noun]:
        if (
            label == "ARG2"
            and index.lemma(verb) in ("take", "have", "get")
            and is_past(index, verb)
        ):
            return Effect("asserted", verb, when_denied="denied", word=noun)
    return None


@rule(
    "Tor was too tired to cook. => denied: cook",
    "We have bills to pay. => possible: pay",
    "Ida was the first to arrive. => asserted: arrive",
)
def _free_infinitive(index: Index, clause: int) -> Effect | None:
    """An infinitive is denied after "too", asserted after "the first", and otherwise possible."""
    if not is_infinitive(index, clause):
        return None
    to = verb_group(index, clause).tokens[0]
    before = index.words[max(to - 3, 0) : to]
    if before[-2:-1] == ["too"]:
        # "Is not too tired to cook" and "may be too tired" deny nothing.
        return Effect("denied", to - 1 if index.is_adjective(to - 1) else None, word=to - 2)
    if before[-1:] == ["enough"] and to > 1 and is_past(index, to - 2):  # "was kind enough to"
        return Effect("asserted", to - 2, word=to - 1)
    if ranks := [at for at in range(max(to - 3, 0), to) if index.words[at] in _RANKS]:
        noun = described_noun(index, clause)
        predicate = host(index, ranks[0] if noun is None else noun)
        is_done = index.words[to - 1] == "only" or predicate is None or is_past(index, predicate)
        return Effect("asserted" if is_done else "possible", predicate, word=ranks[0])
    is_free = governor(index, clause) is None and described_noun(index, clause) is None
    is_purpose = to > 0 and is_free and not index.is_loose[clause]
    return Effect("intended" if is_purpose else "possible", word=to)


@rule(
    "If Ida comes and Tor stays, we eat. => condition: stay",
    "Tor hopes to rest and read. => intended: read",
)
def _shared_scope(index: Index, clause: int) -> Effect | None:
    """A conjunct stands in the same scope as the one before it."""
    if not (link := index.previous_clause.get(clause)):
        return None
    previous = link[1]
    has_left = is_finite(index, clause) and not is_base_form(index, clause)
    has_left = has_left or not shares_subject(index, previous, clause)
    # In "she tried to call and he left", the second clause is outside the first's infinitive.
    if has_left and not is_finite(index, previous) and lender(index, previous) is None:
        return None
    return embedding(index, previous)


@rule("Tor has yet to answer. => denied: answer", "We came close to losing. => denied: lose")
def _not_quite(index: Index, clause: int) -> Effect | None:
    """What someone has yet to do, or comes close to doing, is denied."""
    group = verb_group(index, clause)
    start = group.tokens[-1] if group.tokens else clause - 1
    is_denied = index.word_at(start) == "to" and index.word_at(start - 1) in ("yet", "close")
    if index.word_at(start - 1) == "close":
        is_denied = is_denied and is_gerund(index, clause)
    return Effect("denied", word=start - 1) if is_denied else None


@rule("Should it snow, the road closes. => condition: should snow")
def _inverted_condition(index: Index, clause: int) -> Effect | None:
    """A clause that opens with "should", "had" or "were", and asks nothing, is a condition."""
    group = verb_group(index, clause)
    if not group.is_inverted or group.words[0] not in ("should", "had", "were"):
        return None
    opening = group.tokens[0]
    is_opening = opening == 0 or index.words[opening - 1] not in _INVERTING
    if group.words[0] == "were":  # "among them were men killed in the war"
        is_opening = opening == 0 or index.words[opening - 1] in (",", "and", "but")
    is_followed = opening > 0 or "," in index.words[clause:]
    is_condition = is_opening and is_followed and "?" not in index.words
    return Effect("condition", word=opening) if is_condition else None


def _unlinked_condition(index: Index, clause: int) -> Effect | None:
    """The graph may leave "if" without the arc to its clause."""
    start = min([clause, *(at for _, at in index.core(clause) if index.is_noun(at))])
    for at in range(start - 1, max(start - MAX_SUBJECT, -1), -1):
        if index.words[at] in _SUPPOSING and index.target(at, "ARG2") is None:
            return (supposed(index, clause, at) or Effect("condition"))._replace(word=at)
        if at in index.verbs or index.words[at] == ",":
            break
    return None


@rule("Installing the pump => possible: install")
def _bare_gerund(index: Index, clause: int) -> Effect | None:
    """A gerund without a subject or a main clause, as in a heading, claims nothing."""
    is_alone = is_gerund(index, clause) and clause not in index.previous_clause
    is_alone = is_alone and index.tags[max(clause - 1, 0)] not in ("PRP$", "POS")
    if index.words[clause] in AS_PREPOSITIONS:
        return None
    if index.word_at(clause - 1) == "," and (earlier := [at for at in index.verbs if at < clause]):
        return circumstance(index, clause, max(earlier))
    return Effect("possible") if is_alone and subject(index, clause) is None else None


@once(None)
def embedding(index: Index, clause: int) -> Effect | None:
    """None for a main clause, and for one that is taken for granted, as a relative clause is."""
    for find in (_inverted_condition, _not_quite, _taken_chance):
        if effect := find(index, clause):
            return effect
    if link := governor(index, clause):
        role, head = link
        if role == "than" or index.word_at(head - 1) == "too":
            effect = _free_infinitive(index, clause)
        elif index.is_preposition(head) or index.senses[head][:1] == "x":
            effect = adverbial(index, clause, head)
        else:
            effect = complement(index, clause, head)
        return effect or _free_infinitive(index, clause)
    effect = _shared_scope(index, clause) or _free_infinitive(index, clause)
    if effect := effect or unlinked_content(index, clause):
        return effect
    if (noun := described_noun(index, clause)) is not None:
        return relative(index, clause, noun)
    main = None if is_passive(index, clause) else index.target(clause, "subord")
    effect = circumstance(index, clause, main) or _unlinked_condition(index, clause)
    return effect or _bare_gerund(index, clause) or listed_case(index, clause)
