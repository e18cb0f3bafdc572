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
    is_passive,
    is_past,
    verb_group,
)
from ncsdp.events.syntax.clauses import governor, host, is_proviso, is_quoted
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import rule
from ncsdp.events.syntax.word_classes import HINDERING, QUESTION_WORDS

WHETHER = word_set("if whether")
_LIKING = word_set("like love prefer hate care happy glad nice great good")
_GRANTING = QUESTION_WORDS | {"because"}
_POINTING = word_set("it this that")
_NO_SUCH = word_set("no any little")
MAX_SUBJECT = 4  # words between a conjunction that has no arcs and its clause's head words


def _signed(signature: governors.Signature | None, head: int) -> Effect | None:
    return signature and Effect(signature.status, head, when_denied=signature.when_denied)


def _governing_lemma(index: Index, head: int) -> str:
    """In "the plan is to sell" and "the truth is that we sold", the noun governs."""
    noun = index.target(head, "ARG1") if index.lemma(head) == "be" else None
    return full_lemma(index, noun if noun is not None and index.is_noun(noun) else head)


def _is_over(index: Index, head: int) -> bool:
    return is_past(index, head) or "been" in verb_group(index, head).words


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
    """What is known, noticed or regretted is taken for granted, as is a "who" or a "how"."""
    opening, lemma = index.words[head + 1 : min(head + 3, clause)], full_lemma(index, head)
    if is_quoted(index, clause, head):
        return None
    if lemma in governors.DISCOVERING:  # "if you know that it leaks" takes nothing for granted
        unreal: tuple[Status, ...] = (
            ("condition",) if is_past(index, clause) else ("condition", "possible", "intended")
        )
        return Effect("possible", if_unreal=head, unreal=unreal)
    if clause < head:  # "what she bought is…"
        opening = index.words[max(clause - MAX_SUBJECT, 0) : clause]
    words = [word for word in opening if index.lemma(head) == "be" or word != "because"]
    is_granted = not _GRANTING.isdisjoint(words) and "that" not in opening[:1]
    if lemma in governors.PRESUPPOSING or (is_granted and is_past(index, clause)):
        return Effect("asserted")
    if not is_granted:
        return None
    predicate = host(index, head) if index.is_noun(head) else head
    return Effect("asserted") if predicate is None else Effect("possible", if_unreal=predicate)


@rule("I must admit that the soup was good. => reported: good")
def _hedged_claim(index: Index, clause: int, head: int) -> bool:
    """A phrase such as "I must say" or "I want to add" only softens the claim that follows."""
    link = governor(index, head)
    is_polite = link is not None and index.lemma(link[1]) in ("want", "mean", "like", "wish")
    if not (is_polite or modals(index, head)) or negators(index, head) or "?" in index.words:
        return False
    lemma, speaker = index.lemma(head), index.target(head, "ARG1")
    is_own = speaker is not None and index.words[speaker] in ("i", "we")
    return lemma in ("seem", "appear") or (is_own and lemma in governors.AVOWING)


def _stands_free(index: Index, clause: int, head: int) -> bool:
    """As in "it is just that it rained", or "it worked fine", where "fine" governs in DM."""
    if index.lemma(head) == "be" or index.words[head] == ":":
        doer = index.target(head, "ARG1")
        return doer is None or index.words[head] == ":" or index.words[doer] in _POINTING
    opening = index.word_at(index.tree.family(clause)[0] - 1)
    is_modifier = index.is_adjective(head) or not is_finite(index, head)  # "…, regarding the sale"
    return clause < head and is_modifier and opening != "that"


@rule(
    "Ida says that the well is dry. => reported: dry",
    "Tor denied that he took the money. => denied: take",
    "It is possible that the pipe burst. => possible: burst",
    "We hope that Ida wins. => intended: win",
    "The judge demanded that Tor leave. => command: leave",
    "Tests showed that the pipe leaked. => asserted: leak",
    "Tests did not show that the pipe leaked. => possible: leak",
)
def _that_clause(index: Index, clause: int, head: int) -> Effect | None:
    """A finite clause has the status that its governor says, shows, denies, hopes or demands."""
    lemma = _governing_lemma(index, head)
    if _hedged_claim(index, clause, head):
        is_wished = governor(index, head) is not None and not modals(index, head)
        return Effect("reported", None if is_wished else head, is_softened=True)
    if is_quoted(index, clause, head):
        return Effect("reported", head)
    is_opening = lemma in governors.SUPPOSING and head == 0 and index.tags[head] != "NN"
    if is_opening or is_proviso(index, head):
        return Effect("condition")
    if lemma in governors.DEMANDING or (
        lemma in ("suggest", "insist")
        and index.tags[clause] == "VB"
        and not is_finite(index, clause)
    ):
        return Effect("command", head)
    if lemma not in governors.WITH_THAT and _stands_free(index, clause, head):
        return Effect("asserted", head)
    return _signed(governors.WITH_THAT.get(lemma), head)


@rule(
    "Tor refused to sign. => denied: sign",
    "Tor did not forget to sign. => asserted: sign",
    "Tor did not refuse to sign. => possible: sign",
    "The storm prevented us from sailing. => denied: sail",
)
def _prevented(index: Index, clause: int, head: int) -> Effect | None:
    """What someone fails, refuses or ceases to do, or is kept from doing, is denied."""
    lemma = full_lemma(index, head)
    if lemma == "stop" and is_infinitive(index, clause):
        return Effect("intended", head)
    if lemma == "forget" and not is_infinitive(index, clause):
        return Effect("asserted")
    if lemma == "help" and clause == head + 1 and is_gerund(index, clause):
        return Effect("denied", head, when_denied="asserted")  # "could not help laughing"
    if lemma in HINDERING and "from" in index.words[head:clause]:
        return Effect("denied", head)
    return _signed(governors.PREVENTIVES.get(lemma), head)


@rule(
    "The bridge is said to be safe. => reported: safe",
    "Tor seems to like it. => reported: like",
    "Ida was accused of taking the money. => reported: take",
)
def _seeming(index: Index, clause: int, head: int) -> Effect | None:
    """What seems so, is said or thought to be so, or is an accusation, is reported."""
    is_accusing = is_gerund(index, clause) and "as" not in index.words[head:clause]
    is_seeming = index.lemma(head) in (governors.ACCUSING if is_accusing else governors.SEEMING)
    return Effect("reported", head) if is_seeming else None


def _is_means(index: Index, clause: int, head: int) -> bool:
    """Who "tries calling" does call, and who "used a card to pay" paid."""
    if index.lemma(head) == "use":
        return index.is_verb(head) and is_past(index, head) and not is_passive(index, head)
    return index.lemma(head) == "try" and is_gerund(index, clause)


@rule(
    "Ida wants to buy a horse. => intended: buy",
    "I would like to stay. => intended: stay",
    "Call us if you would like to join. => condition: join",
)
def _wished(index: Index, clause: int, head: int) -> Effect | None:
    """What is wished, planned, promised or tried is intended."""
    lemma = _governing_lemma(index, head)
    names = [modal_name(index, at) for at in modals(index, head)]
    if lemma in _LIKING and "would" in names:
        return Effect("intended", head, is_softened=not negators(index, head))
    if lemma not in governors.WISHING or _is_means(index, clause, head):
        return None
    return Effect(
        "intended", head, when_denied="denied" if lemma in governors.TRYING else "possible"
    )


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
    if _is_means(index, clause, head):
        return Effect("asserted", head)
    if lemma in governors.ENABLED:
        return Effect(
            "asserted" if _is_over(index, head) else "possible", head, when_denied="denied"
        )
    # "I was glad to help" tells of help, and "I am glad to help" offers it.
    is_timeless = lemma in governors.OFFERING or lemma in governors.EVALUATING
    if is_timeless and not index.is_verb(head) and is_infinitive(index, clause):
        is_exclaimed = lemma in governors.EVALUATING and not verb_group(index, head).words
        if not is_past(index, head) and not (is_exclaimed and head in index.graph.tops):
            return None
    if lemma in ("have", "get", "leave") and _is_obliged(index, clause, head):
        return None
    if lemma == "responsible" and not is_past(index, head):  # a duty
        return None
    if lemma == "remember" and not is_infinitive(index, clause):  # one may forget what one did
        return Effect("asserted", head)
    return _signed(governors.IMPLICATIVES.get(lemma), head)


def _is_obliged(index: Index, clause: int, head: int) -> bool:
    """ "Have got to go" is a duty, and "have work to do" a task."""
    is_got = index.words[head] == "got" and "have" in map(
        index.lemma, verb_group(index, head).tokens
    )
    return is_infinitive(index, clause) and (is_got or index.lemma(head) in ("have", "leave"))


@rule(
    "Restarting the server fixed the fault. => asserted: restart",
    "Selling the farm would hurt. => possible: sell",
)
def _cause_as_subject(index: Index, clause: int, head: int) -> Effect | None:
    """A gerund took place if it is the subject of a past verb such as "helped" or "caused"."""
    is_cause = is_gerund(index, clause) and full_lemma(index, head) in governors.EFFECTING
    is_done = is_cause and _is_over(index, head) and not is_passive(index, head)
    return Effect("asserted", head, is_aside=True) if is_done else None


@rule(
    "Prices are expected to fall. => possible: fall",
    "Ida was cleared of stealing the boat. => possible: steal",
    "She rejected the idea of selling the farm. => possible: sell",
)
def _other_complement(index: Index, clause: int, head: int) -> Effect:
    """A clause under any other word is left open."""
    return Effect("possible", head)


def _under_noun(index: Index, noun: int, effect: Effect) -> Effect:
    """A noun has no status of its own. "Her failure to pay" claims more than "any failure"."""
    if effect.within is None:
        return effect
    determiners = {index.words[at] for label, at in index.incoming[noun] if label == "BV"}
    if effect.status not in ("asserted", "denied"):
        return Effect("possible" if determiners & _NO_SUCH else effect.status)
    predicate = host(index, noun)
    is_bare = not determiners and "poss" not in dict(index.incoming[noun])
    if determiners & _NO_SUCH:
        return Effect("possible")
    is_told = predicate is not None and is_past(index, predicate)
    is_general = is_bare and effect.status == "denied" and not is_told
    return Effect("possible") if is_general else Effect(effect.status, predicate)


def complement(index: Index, clause: int, head: int) -> Effect:
    effect = indirect_question(index, clause, head)
    if not effect and _has_tense(index, clause, head):
        effect = _presupposed(index, clause, head) or _that_clause(index, clause, head)
    elif not effect and head > clause and not is_infinitive(index, clause):
        effect = _cause_as_subject(index, clause, head)
    elif not effect:
        rules = (_prevented, _seeming, _wished, _requested, _implied)
        effect = next(filter(None, (find(index, clause, head) for find in rules)), None)
    effect = effect or _other_complement(index, clause, head)
    return (_under_noun(index, head, effect) if index.is_noun(head) else effect)._replace(word=head)
