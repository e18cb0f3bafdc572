"""Whether an event is an obligation, a permission, a prohibition or an exemption."""

import re

from ncsdp.data.event_types import Duty
from ncsdp.events.duties import word_lists as lists
from ncsdp.events.duties.parties import can_act, doer, is_named, noun_lemma, stands_for_a_party
from ncsdp.events.roles.control import subject
from ncsdp.events.roles.coordination import lender
from ncsdp.events.roles.modals import modal_name, modals
from ncsdp.events.roles.negation import negators
from ncsdp.events.status.own_clause import has_negative_argument, negative_word
from ncsdp.events.status.scopes import scope
from ncsdp.events.syntax.auxiliaries import is_finite, is_passive, is_past, verb_group
from ncsdp.events.syntax.clauses import described_noun, governor
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.lists import item_start
from ncsdp.events.syntax.questions import once, rule
from ncsdp.events.syntax.word_classes import SPEAKING

_GOVERNING = {*lists.PROMISING, *lists.IN_THE_PASSIVE, *lists.WHEN_HELD, "refrain"}
_PERSONAL = frozenset(["i", "you", "he", "she", "it", "we", "they", "that", "this", "there"])
_SPEAKERS = ("i", "we")
_PARTICIPLES = {"required": "require", "entitled": "entitle", "allowed": "allow", "bound": "oblige"}
_PARTICIPLES |= {"obligated": "obligate", "obliged": "oblige", "permitted": "permit"}
_PARTICIPLES |= {"authorized": "authorize", "prohibited": "prohibit", "forbidden": "forbid"}
_GOVERNING_FORMS = frozenset(
    [*_PARTICIPLES, "barred", "banned", "duties"]
    + [lemma + ending for lemma in _GOVERNING for ending in ("", "s", "ed", "d")]
)
_LINKING = ("from", "for", "to")
# "3.1", "(d)" and "8)". A plain "1." opens a step of any manual.
_CLAUSE_NUMBER = re.compile(r"(\d{1,2}(\.\d{1,2})+\.?|\(?(\d{1,2}|[a-z]|[ivx]+)\))\s+[A-Z]")
_OF_SCOPE = ("limit", "restrict", "affect", "exclude", "include")
_SHALL = frozenset(["shall"])
_READER = frozenset(["you", "your"])


def _lemma(index: Index, token: int) -> str:
    """A model may take "entitled" for an adjective, which keeps its ending."""
    return _PARTICIPLES.get(index.words[token]) or index.lemma(token)


def _is_denied(index: Index, predicate: int) -> bool:
    return bool(negators(index, predicate)) or has_negative_argument(index, predicate)


def _subject_lemma(index: Index, predicate: int) -> str:
    found = subject(index, predicate)
    return "" if found is None else noun_lemma(index, found[1])


def _is_state(index: Index, predicate: int) -> bool:
    return predicate not in index.verbs or index.lemma(predicate) == "be"


def _is_a_guess(index: Index, predicate: int) -> bool:
    """Nobody can be ordered to have done something, or to be tired."""
    words = verb_group(index, predicate).words
    if not words and (previous := lender(index, predicate)) is not None:
        words = verb_group(index, previous).words
    is_perfect = "have" in words and index.lemma(predicate) != "have" and "to" not in words
    if is_perfect or ("be" in words and index.words[predicate].endswith("ing")):
        return True
    if _is_state(index, predicate):
        who = _subject_lemma(index, predicate)
        is_bare = (
            not who or who in _PERSONAL or "there" in index.words[max(predicate - 3, 0) : predicate]
        )
        is_measured = "CD" in index.tags[predicate : predicate + 4]  # "must be at least 18"
        is_demanded = index.lemma(predicate) in lists.DEMANDED or (who == "you" and is_measured)
        return is_bare and not is_demanded
    if index.lemma(predicate) in SPEAKING and _subject_lemma(index, predicate) == "i":
        return True  # "I must say"
    return index.lemma(predicate) in ("seem", "feel", "think", "wonder", "admit", "confess")


def _is_declared(index: Index, predicate: int) -> bool:
    """ "The lease shall end" and "the term shall mean" make it so, and ask nothing of anyone."""
    lemma, who = _lemma(index, predicate), doer(index, predicate)
    if lemma in lists.ANSWERABLE:
        return index.word_at(predicate + 2).endswith("ing")  # then the duty is that of the gerund
    if lemma in lists.IN_THE_PASSIVE and not _acts(index, predicate):
        return True  # the duty is that of its clause
    if lemma == "subject" or (
        lemma in lists.EFFECTS and who is not None and not can_act(index, who)
    ):
        return True
    if is_passive(index, predicate):
        return lemma in lists.DECLARING or lemma in _OF_SCOPE
    if _is_state(index, predicate) or lemma in ("have", "receive"):
        return True
    if who is not None and noun_lemma(index, who) in lists.RULED:
        return lemma == "mean" or (lemma in ("become", "include") and index.word_at(who + 1) == '"')
    if lemma in ("begin", "commence", "cease") and index.target(predicate, "ARG2") is not None:
        return who is None or not can_act(index, who)
    if lemma in lists.DECLARING or lemma in ("apply", "remain", "continue"):
        return True
    is_defined = who is not None and index.word_at(who + 1) == '"'
    is_ending = lemma in ("terminate", "end", "renew") and index.target(predicate, "ARG2") is None
    is_text = _subject_lemma(index, predicate) in lists.INSTRUMENTS
    return is_defined or is_ending or (is_text and not _has_a_party_as_it(index, predicate))


def _has_a_party_as_it(index: Index, predicate: int) -> bool:
    who, link = doer(index, predicate), governor(index, index.first_clause(predicate))
    if who is None or index.words[who] != "it":
        return False
    return stands_for_a_party(index, who) or (link is not None and _is_agreed(index, link[1]))


def _only_describes(index: Index, predicate: int) -> bool:
    """ "The price that the buyer will pay" and "as the Board shall decide" pick something out."""
    first = index.first_clause(predicate)
    if (link := governor(index, first)) and index.words[link[1]] in ("as", "whatever"):
        return True
    noun, found = described_noun(index, first), subject(index, first)
    if noun is None or noun > first or "," in index.words[noun:first]:
        return False
    return found is not None and found[1] != noun


def _is_unwilled(index: Index, predicate: int) -> bool:
    """One can will to "change the price", or to "cause the agent to sign"."""
    lemma = index.lemma(predicate)
    if lemma in ("cause", "require"):
        return index.target(predicate, "ARG3") is None
    is_done = lemma in lists.REGULATED and index.target(predicate, "ARG2") is not None
    return lemma in lists.UNWILLED and not is_done


def _acts(index: Index, verb: int) -> bool:
    return verb in index.verbs and not is_passive(index, verb) and index.words[verb][-2:] != "ed"


def _ordered(index: Index, predicate: int) -> Duty:
    if not _is_denied(index, predicate):
        return "obligation"
    return "exemption" if index.lemma(predicate) in lists.ANSWERABLE else "prohibition"


def _is_from_a_contract(index: Index) -> bool:
    """A defined term has a capital, unlike the word before it, which would make it a name."""
    forms = index.graph.words
    if _CLAUSE_NUMBER.match(index.graph.text or "") or index.has_any(lists.LEGALESE):
        return True
    if any(index.words[at - 1] not in _SPEAKERS for at in index.places_of(_SHALL)):
        return True
    return any(
        (index.words[at] == "such" and index.words[at - 1] in ("any", "all", "no", "each"))
        or (
            forms[at].istitle()
            and forms[at - 1].islower()
            and noun_lemma(index, at) in lists.DEFINED_TERMS
            and not (at + 1 < index.size and forms[at + 1].istitle())
        )
        for at in range(1, index.size)
    )


def _is_promised(index: Index, predicate: int) -> bool:
    """ "The Supplier will deliver", in a contract. Elsewhere "will" only foretells."""
    who = doer(index, predicate)
    if _is_unwilled(index, predicate) and predicate in index.verbs:
        return False
    if link := governor(index, index.first_clause(predicate)):
        if _is_agreed(index, link[1]):
            return True
        if index.is_noun(link[1]) or index.lemma(link[1]) in SPEAKING:
            return False  # "an assurance that it will sell", "says that it will pay"
    if who is None:
        return is_passive(index, predicate) and _is_from_a_contract(index)
    lemma = noun_lemma(index, who)
    if lemma == "party":
        return index.word_at(who - 1) in ("each", "neither", "either", "no") or is_named(index, who)
    if lemma in lists.CONTRACT_PARTIES and index.graph.tokens[who].form[0].isupper():
        return True
    if lemma in lists.DEFINED_TERMS and lemma in lists.RULED and is_named(index, who):
        return True
    if lemma == "we" and index.has_any(_READER) and index.lemma(predicate) in lists.PROMISED:
        return True
    is_party = is_named(index, who) or lemma in lists.RULED or stands_for_a_party(index, who)
    return is_party and (_is_from_a_contract(index) or _needs_consent(index))


def _needs_consent(index: Index) -> bool:
    return "without" in index.words and index.has_any(lists.LEAVE)


def _is_agreed(index: Index, verb: int) -> bool:
    is_promise = index.lemma(verb) in lists.PROMISING and _subject_lemma(index, verb) != "i"
    return is_promise and _is_in_force(index, verb) and not _is_denied(index, verb)


def _is_permitted(index: Index, predicate: int) -> bool:
    """ "May inspect" gives leave, and "may cause" tells of a chance."""
    lemma = index.lemma(predicate).removeprefix("re-")
    who, first = doer(index, predicate), index.first_clause(predicate)
    link = governor(index, first)
    is_under_conjunction = link is not None and index.is_preposition(link[1])
    if _is_state(index, predicate) or is_under_conjunction or described_noun(index, first):
        return False  # "any fees that the tenant may incur"
    is_contract = _is_from_a_contract(index)
    if is_passive(index, predicate):
        is_about_rules = _subject_lemma(index, predicate) in lists.INSTRUMENTS - _PERSONAL
        has_party = who is not None and noun_lemma(index, who) in lists.RULED
        is_limited = _is_denied(index, predicate) or "only" in index.words[max(predicate - 2, 0) :]
        if is_limited and is_contract and not _is_unwilled(index, predicate):
            return not _is_declared(index, predicate)
        is_ruled = is_about_rules or has_party or is_limited or is_contract
        return lemma in lists.REGULATED and is_ruled
    if who is None or _is_unwilled(index, predicate):
        return False
    role = noun_lemma(index, who)
    is_bound = lemma in lists.REGULATED or is_contract
    if role == "we":  # who speak of their own plans as often as of their rights
        return is_bound or index.has_any(_READER)
    is_actor = is_named(index, who) or (is_contract and can_act(index, who))
    return role in lists.RULED or (is_bound and is_actor)


@rule(
    "The guest shall return the key. => obligation: shall return",
    "Members must not lend their cards. => prohibition: must not lend",
    "The owner may cancel the booking. => permission: may cancel",
    "Students do not have to register. => exemption: not have to register",
)
def _duty_by_modal(index: Index, predicate: int) -> Duty | None:
    """A modal such as "must" or "may" gives a duty, unless it guesses, foretells or defines."""
    names = [modal_name(index, modal) for modal in modals(index, predicate)]
    if not names or _is_a_guess(index, predicate) or _only_describes(index, predicate):
        return None
    who, is_speaker = doer(index, predicate), _subject_lemma(index, predicate) in _SPEAKERS
    if names[-1] in ("have to", "need to") and names[:-1] in ([], ["will"], ["shall"]):
        is_party = who is not None and not is_speaker and noun_lemma(index, who) in lists.RULED
        is_party = is_party and index.lemma(predicate) not in lists.UNWILLED
        is_party = is_party and described_noun(index, predicate) is None
        if not is_party or index.words[modals(index, predicate)[-1]] in ("had", "needed"):
            return None
        return "exemption" if _is_denied(index, predicate) else "obligation"
    if names == ["may"] and _is_permitted(index, predicate):
        return "prohibition" if _is_denied(index, predicate) else "permission"
    if names == ["must"]:
        return _ordered(index, predicate)
    is_shall = names == ["shall"] and (not is_speaker or _is_from_a_contract(index))
    if is_shall or (names == ["will"] and _is_promised(index, predicate)):
        return None if _is_declared(index, predicate) else _ordered(index, predicate)
    return None


def _is_in_force(index: Index, predicate: int) -> bool:
    """ "Agreed to pay" tells a story, and "may be required to pay" of a chance."""
    names = {modal_name(index, modal) for modal in modals(index, predicate)}
    words = verb_group(index, predicate).words
    is_over = not {"was", "were", "had", "did"}.isdisjoint(words)
    is_over = is_over or (
        predicate in index.verbs and not is_passive(index, predicate) and is_past(index, predicate)
    )
    is_supposed = not {"condition", "question", "intended"}.isdisjoint(scope(index, predicate))
    is_stated = bool(words) or bool(names) or is_finite(index, predicate)
    return is_stated and names <= {"shall", "will"} and not is_over and not is_supposed


def _holder(index: Index, noun: int) -> int | None:
    """The "has" of "has the right", or the "under" of "is under no obligation"."""
    heads = (head for label, head in index.incoming[noun] if label == "ARG2")
    return next((head for head in heads if index.lemma(head) in lists.HOLDING), None)


def _governing_word(index: Index, clause: int) -> int | None:
    """A model links "free to go" and "barred from going" in many ways, so the words decide."""
    group = verb_group(index, clause)
    opening = min([clause, *group.tokens, *index.adverbs(clause)])
    if "to" not in group.words and index.word_at(opening - 1) not in _LINKING:
        return None
    link = governor(index, clause)
    if link and link[1] < clause and _lemma(index, link[1]) in _GOVERNING:
        return link[1]
    word = opening - 1
    while index.word_at(word) in (*_LINKING, "not"):
        word -= 1
    return word if word >= 0 and _lemma(index, word) in _GOVERNING else None


@rule(
    "The guest agrees to return the key. => obligation: return",
    "Members are not allowed to smoke. => prohibition: smoke",
    "The owner reserves the right to close the pool. => permission: close",
    "The bank is not obliged to reply. => exemption: reply",
)
def _duty_by_governor(index: Index, predicate: int) -> Duty | None:
    """A clause has a duty under "agree to", "be required to", "have the right to" and the like."""
    first = index.first_clause(predicate)
    if (
        is_finite(index, predicate)
        and first == predicate
        and "to" not in verb_group(index, predicate).words
    ):
        return None
    if first != predicate and subject(index, first) != subject(index, predicate):
        return None
    if (word := _governing_word(index, first)) is None:
        return None
    lemma, stated = _lemma(index, word), word
    if lemma == "refrain":
        return "prohibition" if duty(index, word) == "obligation" else None
    if lemma in lists.PROMISING:
        return _ordered(index, predicate) if _is_agreed(index, word) else None
    if lemma in lists.WHEN_HELD:
        if (holder := _holder(index, word)) is None:
            return None
        stated, (affirmed, denied) = holder, lists.WHEN_HELD[lemma]
    elif _acts(index, word):
        return None  # "the tool allows you to search"
    else:
        affirmed, denied = lists.IN_THE_PASSIVE[lemma]
    if not _is_in_force(index, stated):
        return None
    if _is_denied(index, stated) or negative_word(index, word) is not None:
        return denied
    is_turned = affirmed == "obligation" and negators(index, predicate)
    return "prohibition" if is_turned else affirmed


def _is_a_listed_term(index: Index, predicate: int) -> bool:
    """ "…on these conditions: (a) You must give notice" demands it all the same."""
    start, modal = item_start(index, predicate), modals(index, predicate)[0]
    if not start or modal < start or index.words[modal] not in ("must", "shall"):
        return False
    link = governor(index, index.first_clause(predicate))
    return link is None or link[1] < start


@once(None)
def duty(index: Index, predicate: int) -> Duty | None:
    if index.has_modals and (found := _duty_by_modal(index, predicate)):
        layers = scope(index, predicate)
        is_supposed = "question" in layers or (
            "condition" in layers and not _is_a_listed_term(index, predicate)
        )
        return None if is_supposed else found
    return _duty_by_governor(index, predicate) if index.has_any(_GOVERNING_FORMS) else None
