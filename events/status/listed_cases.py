"""Sentences that a lead-in announces: "The lease ends in the following cases: …"."""

from ncsdp.data.text.lead_ins import FORBIDDEN
from ncsdp.data.words import word_set
from ncsdp.events.status.effects import Effect
from ncsdp.events.syntax.auxiliaries import is_finite, is_past
from ncsdp.events.syntax.clauses import host
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.lists import item_start
from ncsdp.events.syntax.questions import rule

_FOLLOWING = word_set("following")
_CASES = word_set("case event circumstance condition situation ground")
_SUPPOSING = word_set("if unless when whenever where provided")


@rule(
    "The lease ends in any of the following cases: (a) the tenant dies; (b) the house burns down. "
    "=> condition: die"
)
def listed_case(index: Index, clause: int) -> Effect | None:
    """Items that a lead-in announces as cases, plans or bans are no facts and no commands."""
    if not index.may_have_list or (start := item_start(index, clause)) is None:
        return None
    colon = index.words.index(":") if ":" in index.words[:start] else 0
    bans = [at for at in index.places_of(FORBIDDEN) if at < colon]
    if bans and not is_finite(index, clause):
        return Effect("possible", word=bans[0])
    word = next((at for at in index.places_of(_FOLLOWING) if at < start), None)
    if word is None or index.is_loose[word] or not is_finite(index, clause):
        return None
    noun = min(word + index.is_noun(word + 1), index.size - 1)
    predicate = host(index, noun)
    is_over = predicate is not None and is_past(index, predicate)
    is_case = index.lemma(noun) in _CASES or index.word_at(word - 3) in ("any", "each")
    if not is_over and (is_case or not _SUPPOSING.isdisjoint(index.words[:word])):
        return Effect("condition", word=word)
    return None if predicate is None else Effect("asserted", predicate, word=word)
