"""What a clause says of itself: by its negation, its modals, its adverbs and its form."""

import re

from ncsdp.data.event_types import Status
from ncsdp.data.words import word_set
from ncsdp.events.roles.control import subject
from ncsdp.events.roles.coordination import conjunction, lender
from ncsdp.events.roles.modals import modal_name, modals
from ncsdp.events.roles.negation import negators
from ncsdp.events.status.effects import Layer, Layers
from ncsdp.events.syntax.auxiliaries import is_base_form, is_finite, is_gerund, is_past, verb_group
from ncsdp.events.syntax.clauses import described_noun, governor, stand_ins
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import rule
from ncsdp.events.syntax.word_classes import BE

# "Cannot go" denies the going, while "may not go" leaves it open.
_UNDER_NEGATION = ("can", "could", "will", "would", "be going to", "used to")
_NOTHING = word_set("nobody nothing none no-one noone nowhere neither")
_NO = word_set("no neither")
_DENYING = _NOTHING | _NO | {"one"}
_ADVERBS: dict[str, Status] = {
    **dict.fromkeys(word_set("almost nearly"), "denied"),
    **dict.fromkeys(
        word_set("maybe perhaps possibly probably likely unlikely potentially"), "possible"
    ),
    **dict.fromkeys(word_set("allegedly reportedly supposedly apparently purportedly"), "reported"),
    "hopefully": "intended",
}
_HEDGING = frozenset([*_ADVERBS, "according"])
# What "nearly doubled" did grow.
_OF_DEGREE = re.compile(r"double|triple|treble|\w+upled?|halve")
_PLANS = word_set("option alternative aim goal idea objective purpose possibility proposal step")
_IF = word_set("if unless provided")
_FUTURE = word_set("tomorrow next")


@rule("We fixed the broken chair. => modifier: break", "A barking dog woke us. => modifier: bark")
def attributive(index: Index, verb: int) -> bool:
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
def _modality(index: Index, clause: int) -> Layers:
    """A modal makes an event possible, but "cannot" and "will not" deny it.

    "Used to" and "had to" tell of what happened.
    """
    if not (own := modals(index, clause)):
        return ()
    name, is_negated = modal_name(index, own[0]), bool(negators(index, clause))
    if is_negated:
        # "We shall not go" foretells, and "the tenant shall not" forbids.
        is_foretold = name == "shall" and index.word_at(own[0] - 1) in ("i", "we")
        return (Layer("denied" if name in _UNDER_NEGATION or is_foretold else "possible", own[0]),)
    is_done = name == "used to" or (name == "have to" and index.words[own[0]] == "had")
    return (Layer("asserted" if is_done else "possible", own[0]),)


def negative_word(index: Index, noun: int) -> int | None:
    """The "no" of "no one" and "no cat", the "not" of "not one cat", or "nobody" itself."""
    if index.words[noun] in _NOTHING:
        return noun
    words = [at for label, at in index.incoming[noun] if label == "BV"]
    words += [noun - 1] * (index.words[noun] == "one" and noun > 0)
    first = index.tree.family(noun)[0] if "not" in index.words[:noun] else noun
    if index.words[first : first + 2] == ["not", "one"]:
        return first
    return next((at for at in words if index.words[at] in _NO), None)


def has_negative_subject(index: Index, clause: int) -> bool:
    found = subject(index, clause)
    return found is not None and negative_word(index, found[1]) is not None


@rule(
    "Nobody signed the letter. => denied: sign",
    "Tor found no mistakes. => denied: find",
    "Nobody managed to open the door. => denied: open",
)
def _negative_argument(index: Index, clause: int) -> Layers:
    """An argument with "no", or such as "nobody" or "nothing", denies the event."""
    if not index.has_any(_DENYING):
        return ()
    first = index.first_clause(clause)
    noun, link = described_noun(index, first), governor(index, first)
    heads = [head for _, head in index.core(clause)]
    if index.target(clause, "subord") is None and (found := subject(index, clause)):
        heads.append(found[1])
    for head in heads:
        # "No one who came" does not deny the coming, and "nobody tried to come" only the trying.
        is_outer = link is not None and head < link[1] < clause
        if head == noun or is_outer or index.word_at(head + 1) == "but":
            continue
        if (word := negative_word(index, head)) is not None:
            return (Layer("denied", word),)
    return ()


def has_negative_argument(index: Index, clause: int) -> bool:
    return bool(_negative_argument(index, clause))


def _falls_short(index: Index, clause: int, token: int) -> bool:
    """Whether an "almost" at `token` is said of the event, and not of an adverb or a degree."""
    is_own = token == clause or index.is_modal(token) or index.words[token] in ("not", "n't")
    return is_own and not _OF_DEGREE.fullmatch(index.lemma(clause))


@rule(
    "Tor almost missed the train. => denied: miss",
    "Perhaps Ida forgot. => possible: forget",
    "According to Ida, the well dried up. => reported: dry up",
)
def _hedge(index: Index, clause: int) -> Layers:
    """Words such as "almost", "perhaps", "allegedly" and "according to" set the status."""
    found: list[Layer] = []
    for token in stand_ins(index, clause):
        for label, head in index.incoming[token]:
            word = index.words[head]
            if label == "ARG1" and word in _ADVERBS:
                if _ADVERBS[word] != "denied" or _falls_short(index, clause, token):
                    found.append(Layer(_ADVERBS[word], head))
                elif index.words[token] in ("certainly", "surely", "never"):
                    found.append(Layer("possible", head))
            elif word == "to" and index.word_at(head - 1) == "according":
                found.append(Layer("reported", head - 1))
    return tuple(found)


@rule("The ship is to sail in May. => possible: sail", "We leave tomorrow. => possible: leave")
def _scheduled(index: Index, clause: int) -> Layers:
    """A present tense is about the future after "is to", or with "tomorrow" or "next"."""
    group = verb_group(index, clause)
    if len(group.words) > 1 and group.words[0] in BE and group.words[1] == "to":
        return (Layer("possible", group.tokens[0]),)
    if not index.has_any(_FUTURE) or is_past(index, clause) or not is_finite(index, clause):
        return ()
    times = (head for label, head in index.incoming[clause] if label == "loc")
    later = [at for at in times if index.words[at] == "tomorrow" or index.word_at(at - 1) == "next"]
    return (Layer("possible", later[0]),) if later else ()


@rule(
    "Tor either lost the key or sold it. => possible: lose",
    "Ida resigned or was fired. => possible: fire",
)
def _alternative(index: Index, clause: int) -> Layers:
    """Of past events that "or" joins, each is only possible."""
    if "_or_c" not in index.labels or not is_past(index, clause) or not is_finite(index, clause):
        return ()
    later = [at for at, link in index.previous_clause.items() if clause in (at, link[1])]
    if not any(conjunction(index, at) == "_or_c" for at in later):
        return ()
    words = index.places_of(frozenset(["or"]))
    return (Layer("possible", min(words, key=lambda at: abs(at - clause), default=None)),)


@rule("The lease ends if the tenant dies. => possible: end")
def _consequence(index: Index, clause: int) -> Layers:
    """A present tense that holds only "if" or "unless" something else does is possible."""
    if (
        not (index.has_any(_IF) or index.may_have_list)
        or is_past(index, clause)
        or not is_finite(index, clause)
    ):
        return ()
    if (doer := index.target(clause, "ARG1")) is not None and index.words[doer] == "i":
        return ()  # "I have one, if you need it"
    for label, head in index.incoming[clause]:
        is_conceded = index.word_at(head - 1) in ("even", "as")
        is_if = index.words[head] in _IF or index.words[head : head + 2] == ["when", ":"]
        if label == "ARG1" and is_if and not is_conceded:
            return (Layer("possible", head),)
    return ()


@rule(
    "One option is selling the farm. => possible: sell",
    "Tor is far from winning the race. => denied: win",
)
def _false_progressive(index: Index, clause: int) -> Layers:
    """After "the aim is" or "is far from", a gerund tells of nothing that is going on."""
    if index.tags[clause] != "VBG":
        return ()
    if index.words[max(clause - 2, 0) : clause] == ["far", "from"]:
        return (Layer("denied", clause - 2),)
    doer = index.target(clause, "ARG1")
    is_plan = doer is not None and index.lemma(doer) in _PLANS and index.word_at(clause - 1) in BE
    return (Layer("possible", doer),) if is_plan else ()


def _hedges(index: Index, clause: int) -> Layers:
    """With those of a conjunct whose auxiliaries it shares."""
    if (own := _hedge(index, clause)) or (previous := lender(index, clause)) is None:
        return own
    return tuple(layer for layer in _hedge(index, previous) if layer.status != "denied")


def own_layers(index: Index, clause: int) -> Layers:
    """What the clause itself says."""
    hedges = _hedges(index, clause) if index.has_any(_HEDGING) else ()
    negation = negators(index, clause)
    if not negation and (nobody := _negative_argument(index, clause)):
        return hedges + nobody
    if modal := _modality(index, clause):
        return hedges + modal
    if negation:
        return *hedges, Layer("denied", negation[0])
    return hedges + (
        _scheduled(index, clause)
        or _alternative(index, clause)
        or _consequence(index, clause)
        or _false_progressive(index, clause)
    )
