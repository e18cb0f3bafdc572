"""Whether an event is given as a fact.

A clause stands in a scope: the statuses that apply to it, from the outermost in. "May refuse to
sign" has (possible, denied). The outermost decides, and two denials in a row cancel.
"""

from ncsdp.data.event_types import Status
from ncsdp.data.words import word_set
from ncsdp.events.roles.coordination import conjunction, lender
from ncsdp.events.roles.modals import modal_name, modals
from ncsdp.events.roles.negation import negators
from ncsdp.events.status.embedding import embedding
from ncsdp.events.status.moods import mood
from ncsdp.events.syntax.auxiliaries import is_base_form, is_finite, is_gerund, is_past, verb_group
from ncsdp.events.syntax.clauses import described_noun, stand_ins
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import once, rule
from ncsdp.events.syntax.word_classes import BE

Scope = tuple[Status, ...]

# "Cannot go" denies the going, while "may not go" leaves it open.
_UNDER_NEGATION = ("can", "could", "will", "would", "shall", "be going to", "used to")
_NOTHING = word_set("nobody nothing none no-one noone nowhere neither")
_NO = word_set("no neither")
_ADVERBS: dict[str, Status] = {
    **dict.fromkeys(word_set("almost nearly"), "denied"),
    **dict.fromkeys(word_set("maybe perhaps possibly probably likely potentially"), "possible"),
    **dict.fromkeys(word_set("allegedly reportedly supposedly apparently purportedly"), "reported"),
    "hopefully": "intended",
}
_HEDGING = frozenset([*_ADVERBS, "according"])
_OF_DEGREE = word_set("double triple treble quadruple halve")  # "nearly doubled" did grow
_FUTURE = word_set("tomorrow next")
_UNREAL = ("possible", "intended", "condition", "question", "command")


@rule("We fixed the broken chair. => modifier: break", "A barking dog woke us. => modifier: bark")
def _attributive(index: Index, verb: int) -> bool:
    """A participle before its noun only describes that noun."""
    if verb not in index.verbs or verb_group(index, verb).words or is_base_form(index, verb):
        return False
    if (compound := index.target(verb, "compound")) is not None:
        return compound > verb and index.target(verb, "ARG1") is None
    first = index.first_clause(verb)
    noun = described_noun(index, first)
    if index.is_noun(first) and index.target(verb, "ARG1") is None:  # "salt, diced onion and oil"
        noun = index.target(verb, "ARG2")
    if noun is None or noun < verb or "DT" in index.tags[verb:noun]:
        return False
    return not is_gerund(index, verb) or index.target(verb, "ARG2") != noun


@rule(
    "Ida may not come. => possible: may not come",
    "Ida will not come. => denied: will not come",
    "Tor had to wait. => asserted: have to wait",
)
def _modality(index: Index, clause: int) -> Scope:
    """A modal makes an event possible, but "cannot" and "will not" deny it.

    "Used to" and "had to" tell of what happened.
    """
    if not (own := modals(index, clause)):
        return ()
    name, is_negated = modal_name(index, own[0]), bool(negators(index, clause))
    if is_negated:
        return ("denied",) if name in _UNDER_NEGATION else ("possible",)
    is_done = name == "used to" or (name == "have to" and index.words[own[0]] == "had")
    return ("asserted",) if is_done else ("possible",)


@rule("Nobody signed the letter. => denied: sign", "Tor found no mistakes. => denied: find")
def _negative_argument(index: Index, clause: int) -> bool:
    """An argument with "no", or such as "nobody" or "nothing", denies the event."""
    if not index.has_any(_NOTHING) and not index.has_any(_NO):
        return False
    noun = described_noun(index, clause)  # "no one who came" does not deny the coming
    for _, head in index.core(clause):
        if head == noun or index.word_at(head + 1) == "but":
            continue
        if index.words[head] in _NOTHING or index.words[max(head - 1, 0) : head + 1] == [
            "no",
            "one",
        ]:
            return True
        if any(label == "BV" and index.words[at] in _NO for label, at in index.incoming[head]):
            return True
    return False


@rule(
    "Tor almost missed the train. => denied: miss",
    "Perhaps Ida forgot. => possible: forget",
    "According to Ida, the well dried up. => reported: dry up",
)
def _hedge(index: Index, clause: int) -> Scope:
    """Words such as "almost", "perhaps", "allegedly" and "according to" set the status."""
    found: list[Status] = []
    for token in stand_ins(index, clause):
        for label, head in index.incoming[token]:
            word = index.words[head]
            if label == "ARG1" and word in _ADVERBS and index.lemma(clause) not in _OF_DEGREE:
                found.append(_ADVERBS[word])
            elif word == "to" and index.word_at(head - 1) == "according":
                found.append("reported")
    return tuple(found)


@rule("The ship is to sail in May. => possible: sail", "We leave tomorrow. => possible: leave")
def _scheduled(index: Index, clause: int) -> bool:
    """A present tense is about the future after "is to", or with "tomorrow" or "next"."""
    group = verb_group(index, clause)
    if len(group.words) > 1 and group.words[0] in BE and group.words[1] == "to":
        return True
    if not index.has_any(_FUTURE) or is_past(index, clause) or not is_finite(index, clause):
        return False
    times = (head for label, head in index.incoming[clause] if label == "loc")
    return any(index.words[at] == "tomorrow" or index.word_at(at - 1) == "next" for at in times)


@rule(
    "Tor either lost the key or sold it. => possible: lose",
    "Ida resigned or was fired. => possible: fire",
)
def _alternative(index: Index, clause: int) -> bool:
    """Of past events that "or" joins, each is only possible."""
    if "_or_c" not in index.labels or not is_past(index, clause) or not is_finite(index, clause):
        return False
    later = [at for at, link in index.previous_clause.items() if clause in (at, link[1])]
    return any(conjunction(index, at) == "_or_c" for at in later)


def _hedges(index: Index, clause: int) -> Scope:
    """With those of a conjunct whose auxiliaries it shares."""
    if (own := _hedge(index, clause)) or (previous := lender(index, clause)) is None:
        return own
    return tuple(status for status in _hedge(index, previous) if status != "denied")


def _own_scope(index: Index, clause: int) -> Scope:
    """What the clause itself says."""
    hedges = _hedges(index, clause) if index.has_any(_HEDGING) else ()
    is_negated = bool(negators(index, clause))
    if not is_negated and _negative_argument(index, clause):
        return *hedges, "denied"
    if modal := _modality(index, clause):
        return hedges + modal
    if is_negated:
        return *hedges, "denied"
    is_open = _scheduled(index, clause) or _alternative(index, clause)
    return (*hedges, "possible") if is_open else hedges


def _outer_scope(index: Index, clause: int) -> Scope:
    if not (effect := embedding(index, clause)):
        return ()
    if effect.if_unreal is not None:
        is_unreal = any(status in _UNREAL for status in scope(index, effect.if_unreal))
        return (effect.status,) if is_unreal else ()
    if effect.within is None:
        return (effect.status,)
    around = scope(index, effect.within)
    if effect.is_softened and around[-1:] == ("possible",):
        around = around[:-1]
    if negators(index, clause) == negators(index, effect.within) != ():
        return around[:-1]  # one "not" for both verbs, which `_own_scope` counts
    if effect.is_aside and not (is_gerund(index, clause) and negators(index, clause)):
        around = tuple(status for status in around if status != "denied")
    return *around, effect.status


@once(())
def scope(index: Index, clause: int) -> Scope:
    """Without `asserted`, which changes nothing, and without denials that cancel."""
    found: list[Status] = []
    for status in (*_outer_scope(index, clause), mood(index, clause), *_own_scope(index, clause)):
        if status == "denied" and found[-1:] == ["denied"]:
            found.pop()
        elif status and status != "asserted":
            found.append(status)
    return tuple(found)


def status(index: Index, clause: int) -> Status:
    if _attributive(index, clause):
        return "modifier"
    statuses = scope(index, clause)
    decisive = (status for status in statuses if status != "reported")
    return next(decisive, "reported" if statuses else "asserted")
