"""What a conjunction or a preposition makes of its clause: conditions, purposes and times."""

from ncsdp.data.words import word_set
from ncsdp.events.status import governors
from ncsdp.events.status.complements import WHETHER, complement, indirect_question
from ncsdp.events.status.effects import Effect
from ncsdp.events.syntax.auxiliaries import (
    is_gerund,
    is_infinitive,
    is_past,
    verb_group,
)
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import rule

_LOOKING = word_set("look seem sound appear feel")
_REASONS = word_set("thanks thank credit blame apology reason reputation award prize fine")


@rule(
    "If it rains, we stay home. => condition: rain",
    "Had Ida known, she would have called. => condition: know",
)
def supposed(index: Index, clause: int, head: int) -> Effect | None:
    """A clause after "if", "unless" or their like is a condition; "looks as if" reports it."""
    if index.name(head) in ("as if", "as though") and index.lemma(max(head - 2, 0)) in _LOOKING:
        return Effect("reported")
    is_supposed = index.name(head) in governors.CONDITIONS or index.words[head] in WHETHER
    return Effect("condition") if is_supposed else None


@rule(
    "Ida saved money to buy a horse. => intended: buy",
    "Tor whispered so that the baby could sleep. => intended: could sleep",
    "This is a tool for cutting glass. => intended: cut",
)
def _purpose(index: Index, clause: int, head: int) -> Effect | None:
    """A purpose is intended."""
    name, main = index.name(head), index.target(head, "ARG1")
    if name not in governors.PURPOSES or index.word_at(head - 1) in ("only", "enough"):
        return None
    if name == "so that":  # with a plain past, it tells of a result
        return None if is_past(index, clause) else Effect("intended")
    # "For" gives a thing's use, but a reason after "thanks" or "was fined".
    is_use = main is not None and index.is_noun(main) and index.lemma(main) not in _REASONS
    is_purpose = is_infinitive(index, clause) or (is_use and is_gerund(index, clause))
    return Effect("intended") if is_purpose else None


@rule(
    "Call me when you arrive. => condition: arrive",
    "We will wait until the rain stops. => possible: stop",
)
def _future_time(index: Index, clause: int, head: int) -> Effect | None:
    """A present tense after "when" or "until" is yet to happen, if its main clause is."""
    name, main = index.name(head), index.target(head, "ARG1")
    if main is None or is_past(index, clause) or is_gerund(index, clause):
        return None
    if name in governors.OCCASIONS:
        return Effect("condition", if_unreal=index.main_word(main))
    return Effect("possible", if_unreal=index.main_word(main)) if name in governors.TIMES else None


@rule(
    "You can save money by walking. => possible: walk",
    "Ida saved money by walking. => asserted: walk",
)
def circumstance(index: Index, clause: int, main: int | None) -> Effect | None:
    """A gerund that gives a means or a circumstance is as real as its main clause."""
    if main is None or index.is_noun(main) or not is_gerund(index, clause):
        return None
    is_earlier = verb_group(index, clause).words[:1] == ("having",)
    return None if is_earlier else Effect("asserted", index.main_word(main), is_aside=True)


def adverbial(index: Index, clause: int, head: int) -> Effect | None:
    main = index.target(head, "ARG1")
    if effect := supposed(index, clause, head) or indirect_question(index, clause, head):
        return effect
    if main is not None and is_gerund(index, clause) and head == main + 1:
        # "A plan for leaving" and "hopes of leaving" govern as "plan" and "hope" do.
        lemma = index.lemma(main)
        if lemma in governors.WISHING | governors.PREVENTING | governors.GUESSING:
            return complement(index, clause, main)
    return (
        _purpose(index, clause, head)
        or _future_time(index, clause, head)
        or circumstance(index, clause, main)
    )
