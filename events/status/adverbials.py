"""What a conjunction or a preposition makes of its clause: conditions, purposes and times."""

from ncsdp.data.words import word_set
from ncsdp.events.roles.negation import negators
from ncsdp.events.roles.particles import full_lemma
from ncsdp.events.status import governors
from ncsdp.events.status.complements import WHETHER, complement, indirect_question
from ncsdp.events.status.effects import Effect
from ncsdp.events.syntax.auxiliaries import (
    is_gerund,
    is_infinitive,
    is_past,
    verb_group,
)
from ncsdp.events.syntax.clauses import host
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.lists import item_start
from ncsdp.events.syntax.questions import rule
from ncsdp.events.syntax.word_classes import HINDERING, QUESTION_WORDS

_LOOKING = word_set("look seem sound appear feel")
_SELECTING = (
    governors.WISHING
    | governors.PREVENTING
    | governors.GUESSING
    | governors.IMPLYING
    | governors.ACCUSING
    | governors.SEEMING
)
# After the verb these may be selected ones: "insisted on leaving", but "on leaving, she waved".
_ONLY_IN_FRONT = word_set("on in with from")


@rule(
    "If it rains, we stay home. => condition: rain",
    "Had Ida known, she would have called. => condition: know",
)
def supposed(index: Index, clause: int, head: int) -> Effect | None:
    """A clause after "if", "unless" or their like is a condition; "looks as if" reports it."""
    if index.word_at(head - 1) == "as" and index.lemma(max(head - 2, 0)) in _LOOKING:
        return Effect("reported", head - 2)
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
    if main is not None and full_lemma(index, main) == "go on":
        return Effect("asserted", main, when_denied="denied", word=main)
    if main is not None and index.lemma(main) == "have" and name == "to":
        return None  # "has bills to pay"
    if name == "so that":  # with a plain past, it tells of a result
        return Effect("asserted" if is_past(index, clause) else "intended")
    is_use = main is not None and index.is_noun(main)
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
    if name in governors.OCCASIONS and (item_start(index, clause) or 0) > head:
        return Effect("condition")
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
    is_close = (
        index.target(clause, "subord") == main < clause and "," not in index.words[main:clause]
    )
    if is_close and index.lemma(main) in HINDERING:  # "stopped him entering"
        return Effect("possible", word=main)
    is_earlier = verb_group(index, clause).words[:1] == ("having",)
    return (
        Effect("asserted")
        if is_earlier
        else Effect("asserted", index.main_word(main), is_aside=True)
    )


@rule(
    "Tor was fined for parking on the lawn. => asserted: park",
    "Tor will be fined for parking on the lawn. => possible: park",
)
def _reason(index: Index, clause: int, head: int) -> Effect | None:
    """What someone is thanked, praised or punished for was done."""
    if index.words[head] != "for" or not is_gerund(index, clause) or not head:
        return None
    if (main := index.target(head, "ARG1")) is None:
        main = head - 1
    # The graph may hang "for" on the object: "they fined the driver for speeding".
    for word in (main, host(index, main) if index.is_noun(main) else None):
        if word is not None and index.lemma(word) in governors.CREDITING:
            predicate = host(index, word) if index.is_noun(word) else word
            is_thanks = index.lemma(word) in ("thank", "thanks") or predicate is None
            return Effect("asserted", None if is_thanks else predicate, word=word)
    return None


@rule("The job was cancelled before it finished. => possible: finish")
def _cut_short(index: Index, clause: int, head: int) -> Effect | None:
    """What a death, a stop or a failure comes "before" is left open."""
    main = index.target(head, "ARG1")
    if main is None or index.words[head] != "before":
        return None
    is_cut = full_lemma(index, index.main_word(main)) in governors.INTERRUPTING
    return Effect("possible") if is_cut else None


@rule(
    "Ida stayed home because it rained. => asserted: rain",
    "Tor spoke against selling the farm. => possible: sell",
)
def _other_adverbial(index: Index, clause: int, head: int) -> Effect | None:
    """Reasons, concessions and times are taken for granted. Other conjunctions leave it open."""
    name = index.name(head)
    if negators(index, clause) == tuple(index.expression(head)):  # "without paying"
        main = index.target(head, "ARG1")
        return circumstance(index, clause, main) or Effect("asserted")
    if is_infinitive(index, clause):
        return None
    is_told = name in governors.GRANTING or not any(map(str.isalpha, name))
    is_told = is_told or not QUESTION_WORDS.isdisjoint(index.words[head + 1 : head + 2])
    return Effect("asserted" if is_told and not is_gerund(index, clause) else "possible")


def _of_gerund(index: Index, clause: int, head: int) -> Effect | None:
    main, name = index.target(head, "ARG1"), index.name(head)
    if main is None or not is_gerund(index, clause):
        return None
    if index.is_noun(main) and name in ("due to", "because of"):  # "the outage was due to…"
        return Effect("asserted", head)
    if index.word_at(head - 1) == "guilty":  # the graph may hang "to" on "pleaded"
        main = head - 1
    # "A plan for leaving" and "succeeded in leaving" govern as "plan" and "succeed" do.
    if name in governors.SELECTED and main < head and index.lemma(main) in _SELECTING:
        is_implying = index.lemma(main) in governors.IMPLYING and not index.is_adjective(main)
        if not is_implying or name in ("in", "into", "to", "of", "on"):
            return complement(index, clause, main)
    is_origin = name == "from" and index.lemma(main) in governors.ORIGINATING
    is_loose = name in _ONLY_IN_FRONT and main < head and not is_origin
    if name not in governors.CIRCUMSTANCES or (
        is_loose and not _has_own_subject(index, clause, head)
    ):
        return None
    if index.is_noun(main) and name not in governors.SELECTED:
        main = host(index, main)
    effect = circumstance(index, clause, main)
    # Who "did not win by cheating" may not have cheated.
    return effect and effect._replace(is_aside=name not in ("by", "through", "when", "before"))


def _has_own_subject(index: Index, clause: int, head: int) -> bool:
    """ "With prices rising" is a circumstance, and "help with moving" is none."""
    doer = index.target(clause, "ARG1")
    return doer is not None and head < doer < clause


def adverbial(index: Index, clause: int, head: int) -> Effect | None:
    rules = (supposed, indirect_question, _reason, _cut_short, _of_gerund, _purpose, _future_time)
    for find in (*rules, _other_adverbial):
        if effect := find(index, clause, head):
            return effect if effect.word is not None else effect._replace(word=head)
    return None
