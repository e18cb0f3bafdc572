"""What a verb, an adjective or a noun makes of the clause that is its argument."""

from ncsdp.data.event_types import Status
from ncsdp.data.words import word_set
from ncsdp.events.roles.modals import modal_name, modals
from ncsdp.events.roles.negation import negators
from ncsdp.events.roles.particles import full_lemma
from ncsdp.events.status import governors
from ncsdp.events.status.effects import Effect
from ncsdp.events.syntax.auxiliaries import (
    is_finite,
    is_gerund,
    is_infinitive,
    is_past,
    verb_group,
)
from ncsdp.events.syntax.clauses import is_quoted
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import rule
from ncsdp.events.syntax.word_classes import QUESTION_WORDS

WHETHER = word_set("if whether")
_LIKING = word_set("like love prefer hate care happy glad nice great good")
MAX_SUBJECT = 4  # words between a conjunction that has no arcs and its clause's head words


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
def indirect_question(index: Index, clause: int, head: int) -> Effect | None:
    """A clause with "whether", or with a question word after a verb of asking, is a question."""
    between = range(head + 1 if head < clause else max(clause - MAX_SUBJECT, 0), clause)
    if any(index.words[at] in WHETHER and not index.outgoing[at] for at in between):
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
    "Prices are expected to fall. => possible: fall",
    "Selling the farm would hurt. => possible: sell",
)
def _other_complement(index: Index, clause: int, head: int) -> Effect:
    """Any other infinitive is possible, and a gerund is as real as the clause around it."""
    if is_infinitive(index, clause) or index.lemma(head) in governors.GUESSING:
        return Effect("possible", head)
    return Effect("asserted", head, is_aside=True)


def complement(index: Index, clause: int, head: int) -> Effect | None:
    if effect := indirect_question(index, clause, head):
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
