"""What the rest of the sentence makes of a clause.

Each rule answers with an `Effect`, which `status.py` applies.
"""

from typing import NamedTuple

from ncsdp.data.event_types import Status
from ncsdp.data.words import word_set
from ncsdp.events import governors
from ncsdp.events.auxiliaries import (
    is_base_form,
    is_finite,
    is_gerund,
    is_infinitive,
    is_passive,
    is_past,
    verb_group,
)
from ncsdp.events.clauses import described_noun, governor, is_quoted
from ncsdp.events.coordination import lender, shares_subject
from ncsdp.events.index import Index
from ncsdp.events.modals import modal_name, modals
from ncsdp.events.negation import negators
from ncsdp.events.particles import full_lemma
from ncsdp.events.rules import once, rule
from ncsdp.events.word_classes import QUESTION_WORDS

_WHETHER = word_set("if whether")
_INVERTING = QUESTION_WORDS | word_set("nor neither never only so rarely seldom hardly sooner")
_LOOKING = word_set("look seem sound appear feel")
_RANKS = word_set("first second third last only next")
_LIKING = word_set("like love prefer hate care happy glad nice great good")
_REASONS = word_set("thanks thank credit blame apology reason reputation award prize fine")
_MAX_SUBJECT = 4  # words between a conjunction that has no arcs and its clause's head words


class Effect(NamedTuple):
    status: Status
    # The predicate whose own scope lies around this status.
    within: int | None = None
    # A circumstance of that predicate: its denial does not reach the clause.
    is_aside: bool = False
    # That predicate's modal is mere politeness, as in "would like".
    is_softened: bool = False
    # Set if the status holds only where the main clause is yet to happen.
    if_unreal: int | None = None


def _has_tense(index: Index, clause: int, head: int) -> bool:
    """Whether a clause stands by itself, as a quoted command does too."""
    if index.lemma(head) == "let":
        return False
    if is_quoted(index, clause, head) and not is_infinitive(index, clause):
        return True
    if index.tags[clause] == "VB" and not verb_group(index, clause).words:
        return index.lemma(head) not in governors.IMPLYING
    return is_finite(index, clause)


@rule(
    "Ida asked whether Tor had paid. => question: pay",
    "We do not know if the roof leaks. => question: leak",
)
def _indirect_question(index: Index, clause: int, head: int) -> Effect | None:
    """A clause with "whether", or with a question word after a verb of asking, is a question."""
    between = range(head + 1 if head < clause else max(clause - _MAX_SUBJECT, 0), clause)
    if any(index.words[at] in _WHETHER and not index.outgoing[at] for at in between):
        return Effect("question")
    is_asked = index.lemma(head) in governors.ASKING
    if is_asked and not QUESTION_WORDS.isdisjoint(index.words[head + 1 : head + 3]):
        return Effect("question")
    return None


@rule(
    "Ida did not know that Tor had left. => asserted: leave",
    "Tell me who broke the vase. => asserted: break",
)
def _presupposed(index: Index, clause: int, head: int) -> Effect | None:
    """What is known, noticed or regretted is taken for granted, as is a past "who" or "how"."""
    opening = index.words[head + 1 : min(head + 3, clause)]
    is_granted = not QUESTION_WORDS.isdisjoint(opening) and "that" not in opening
    is_granted = is_granted and is_past(index, clause)
    is_granted = is_granted or full_lemma(index, head) in governors.PRESUPPOSING
    return Effect("asserted") if is_granted and not is_quoted(index, clause, head) else None


@rule("I must admit that the soup was good. => reported: good")
def _hedged_claim(index: Index, clause: int, head: int) -> bool:
    """The modal of "I must say" or "it would seem" only softens the claim that follows."""
    if not modals(index, head) or negators(index, head) or "?" in index.words:
        return False
    lemma, speaker = index.lemma(head), index.target(head, "ARG1")
    is_own = speaker is not None and index.words[speaker] in ("i", "we")
    return lemma in ("seem", "appear") or (is_own and lemma in governors.AVOWING)


@rule(
    "Ida says that the well is dry. => reported: dry",
    "Tor denied that he took the money. => denied: take",
    "It is possible that the pipe burst. => possible: burst",
    "We hope that Ida wins. => intended: win",
    "The judge demanded that Tor leave. => command: leave",
    "Tests showed that the pipe leaked. => asserted: leak",
)
def _that_clause(index: Index, clause: int, head: int) -> Effect:
    """A finite clause is reported, unless its governor shows, denies, guesses, hopes or demands."""
    lemma = full_lemma(index, head)
    if _hedged_claim(index, clause, head):
        return Effect("reported", head, is_softened=True)
    if is_quoted(index, clause, head):
        return Effect("reported", head)
    if lemma in governors.SUPPOSING and head == 0 and index.tags[head] != "NN":
        return Effect("condition")
    if lemma in governors.DEMANDING or (
        lemma in ("suggest", "insist")
        and index.tags[clause] == "VB"
        and not is_finite(index, clause)
    ):
        return Effect("command", head)
    classes: tuple[tuple[frozenset[str], Status], ...] = (
        (governors.REJECTING, "denied"),
        (governors.GUESSING, "possible"),
        (governors.HOPING, "intended"),
        (governors.ESTABLISHING, "asserted"),
    )
    return Effect(next((status for words, status in classes if lemma in words), "reported"), head)


@rule(
    "Tor refused to sign. => denied: sign",
    "Tor did not forget to sign. => asserted: sign",
    "The storm prevented us from sailing. => denied: sail",
)
def _prevented(index: Index, clause: int, head: int) -> Effect | None:
    """What someone fails, refuses or ceases to do, or is kept from doing, is denied."""
    lemma = full_lemma(index, head)
    if lemma == "stop" and is_infinitive(index, clause):
        return Effect("intended", head)
    is_kept = lemma in ("keep", "save", "protect") and "from" in index.words[head:clause]
    # "She could not help laughing."
    is_resisted = lemma == "help" and clause == head + 1 and is_gerund(index, clause)
    is_denied = lemma in governors.PREVENTING or is_kept or is_resisted
    return Effect("denied", head) if is_denied else None


@rule(
    "The bridge is said to be safe. => reported: safe",
    "Tor seems to like it. => reported: like",
    "Ida was accused of taking the money. => reported: take",
)
def _seeming(index: Index, clause: int, head: int) -> Effect | None:
    """What seems so, is said or thought to be so, or is an accusation, is reported."""
    is_seeming = index.lemma(head) in (
        governors.ACCUSING if is_gerund(index, clause) else governors.SEEMING
    )
    return Effect("reported", head) if is_seeming else None


@rule(
    "Ida wants to buy a horse. => intended: buy",
    "I would like to stay. => intended: stay",
    "Call us if you would like to join. => condition: join",
)
def _wished(index: Index, clause: int, head: int) -> Effect | None:
    """What is wished, planned, promised or tried is intended."""
    lemma, names = full_lemma(index, head), [modal_name(index, at) for at in modals(index, head)]
    if lemma in _LIKING and "would" in names:
        return Effect("intended", head, is_softened=not negators(index, head))
    is_done = lemma == "try" and is_gerund(index, clause)
    return Effect("intended", head) if lemma in governors.WISHING and not is_done else None


@rule("Ida told Tor to wait. => command: wait")
def _requested(index: Index, clause: int, head: int) -> Effect | None:
    """What someone is told, asked or advised to do is a command."""
    return Effect("command", head) if full_lemma(index, head) in governors.ORDERING else None


@rule(
    "Tor managed to open the jar. => asserted: open",
    "Tor did not manage to open the jar. => denied: open",
    "Ida was able to escape. => asserted: escape",
)
def _implied(index: Index, clause: int, head: int) -> Effect | None:
    """What is managed, begun, caused or seen has the status of that managing or seeing."""
    lemma = full_lemma(index, head)
    if lemma == "try" and is_gerund(index, clause):  # who tries calling does call
        return Effect("asserted", head)
    if lemma in governors.ENABLED:
        is_done = is_past(index, head) or "been" in verb_group(index, head).words
        return Effect("asserted", head) if is_done else None
    # "I was glad to help" tells of help, and "I am glad to help" offers it.
    is_offer = (
        index.is_adjective(head) and is_infinitive(index, clause) and not is_past(index, head)
    )
    is_offer = is_offer and lemma in governors.OFFERING
    return Effect("asserted", head) if lemma in governors.IMPLYING and not is_offer else None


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
            return Effect("asserted", verb)
    return None


@rule(
    "Prices are expected to fall. => possible: fall",
    "Selling the farm would hurt. => possible: sell",
)
def _other_complement(index: Index, clause: int, head: int) -> Effect:
    """Any other infinitive is possible, and a gerund is as real as the clause around it."""
    if is_infinitive(index, clause) or index.lemma(head) in governors.GUESSING:
        return Effect("possible", head)
    return Effect("asserted", head, is_aside=True)


def _complement(index: Index, clause: int, head: int) -> Effect | None:
    if effect := _indirect_question(index, clause, head):
        return effect
    if _has_tense(index, clause, head):
        effect = _presupposed(index, clause, head) or _that_clause(index, clause, head)
    elif head > clause and not is_infinitive(index, clause):
        effect = _other_complement(index, clause, head)
    else:
        rules = (_prevented, _seeming, _wished, _requested, _implied, _other_complement)
        effect = next(filter(None, (find(index, clause, head) for find in rules)))
    # A noun has no status of its own to hand down.
    return effect._replace(within=None) if index.is_noun(head) else effect


@rule(
    "If it rains, we stay home. => condition: rain",
    "Had Ida known, she would have called. => condition: know",
)
def _supposed(index: Index, clause: int, head: int) -> Effect | None:
    """A clause after "if", "unless" or their like is a condition; "looks as if" reports it."""
    if index.name(head) in ("as if", "as though") and index.lemma(max(head - 2, 0)) in _LOOKING:
        return Effect("reported")
    is_supposed = index.name(head) in governors.CONDITIONS or index.words[head] in _WHETHER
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
def _circumstance(index: Index, clause: int, main: int | None) -> Effect | None:
    """A gerund that gives a means or a circumstance is as real as its main clause."""
    if main is None or index.is_noun(main) or not is_gerund(index, clause):
        return None
    is_earlier = verb_group(index, clause).words[:1] == ("having",)
    return None if is_earlier else Effect("asserted", index.main_word(main), is_aside=True)


def _adverbial(index: Index, clause: int, head: int) -> Effect | None:
    main = index.target(head, "ARG1")
    if effect := _supposed(index, clause, head) or _indirect_question(index, clause, head):
        return effect
    if main is not None and is_gerund(index, clause) and head == main + 1:
        # "A plan for leaving" and "hopes of leaving" govern as "plan" and "hope" do.
        lemma = index.lemma(main)
        if lemma in governors.WISHING | governors.PREVENTING | governors.GUESSING:
            return _complement(index, clause, main)
    return (
        _purpose(index, clause, head)
        or _future_time(index, clause, head)
        or _circumstance(index, clause, main)
    )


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
        return Effect("denied")
    if before[-1:] == ["enough"] and to > 1 and is_past(index, to - 2):  # "was kind enough to"
        return Effect("asserted", to - 2)
    if not _RANKS.isdisjoint(before):
        return Effect("asserted")
    is_purpose = (
        to > 0 and governor(index, clause) is None and described_noun(index, clause) is None
    )
    return Effect("intended" if is_purpose else "possible")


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
    return Effect("denied") if is_denied else None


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
    return Effect("condition") if is_opening and is_followed and "?" not in index.words else None


def _unlinked_condition(index: Index, clause: int) -> Effect | None:
    """The graph may leave "if" without the arc to its clause."""
    start = min([clause, *(at for _, at in index.core(clause) if index.is_noun(at))])
    for at in range(start - 1, max(start - _MAX_SUBJECT, -1), -1):
        if index.words[at] in ("if", "unless", "whether") and index.target(at, "ARG2") is None:
            return _supposed(index, clause, at)
        if at in index.verbs or index.words[at] == ",":
            break
    return None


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
            effect = _adverbial(index, clause, head)
        else:
            effect = _complement(index, clause, head)
        return effect or _free_infinitive(index, clause)
    effect = _shared_scope(index, clause) or _free_infinitive(index, clause)
    if effect or described_noun(index, clause) is not None:
        return effect
    main = None if is_passive(index, clause) else index.target(clause, "subord")
    return _circumstance(index, clause, main) or _unlinked_condition(index, clause)
