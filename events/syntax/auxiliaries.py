"""The form of a predicate: its auxiliaries, tense and voice. DM gives them no arcs."""

from typing import NamedTuple

from ncsdp.data.words import word_set
from ncsdp.events.syntax.bounds import is_bound
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.lists import lead_in_end, opens_item
from ncsdp.events.syntax.questions import once
from ncsdp.events.syntax.word_classes import (
    ADVERB_TAGS,
    AUXILIARIES,
    BE,
    FINITE_AUXILIARIES,
    FINITE_TAGS,
    NOT,
    PARTICIPLE_TAGS,
    PAST_AUXILIARIES,
    RELATIVE_PRONOUNS,
)

_REACH = 12  # from a predicate to its first auxiliary
_MAX_ASIDE = 5  # words in "will, of course, go"
_MAX_LEGAL_ASIDE = 25  # in "shall not, without the consent of…, sell", after a modal
_FLOATING = word_set('all both each " please')
_DEGREE_LABELS = ("ARG1", "BV", "comp", "measure", "times")
_OPENS_A_NOUN_PHRASE = ("DT", "PDT", "JJ", "NN", "PRP", "CD", "POS", "RB", "EX", "``", "$", "HYPH")


class VerbGroup(NamedTuple):
    tokens: tuple[int, ...]  # auxiliaries, modals, "to" and "not", in the sentence's order
    words: tuple[str, ...]  # of those, all but "not"
    is_inverted: bool  # the first stands before the subject


_NO_GROUP = VerbGroup((), (), False)


def is_possessive(index: Index, token: int) -> bool:
    """Some models tag every "'s" as a verb, but the owner's arc tells."""
    return index.tags[token] == "POS" or (
        index.words[token] == "'s"
        and any(label == "poss" and owned > token for label, owned in index.outgoing[token - 1])
    )


def ends_in_ing(index: Index, token: int) -> bool:
    """As an ending, which that of "bring" is not."""
    word = index.words[token]
    return word.endswith("ing") and (index.tags[token] == "VBG" or word != index.lemma(token))


def is_auxiliary(index: Index, token: int) -> bool:
    if index.words[token] not in AUXILIARIES or is_possessive(index, token):
        return False
    if index.words[token] in ("can", "may", "will", "might", "must"):  # nouns too
        return index.is_modal(token)
    is_idle = not index.outgoing[token] and not index.senses[token]
    return index.is_loose[token] or is_idle or index.is_modal_auxiliary(token)


def _stands_within(index: Index, at: int, predicate: int) -> bool:
    """Adverbs and words of degree may part a predicate from its auxiliary: "is a bit slow"."""
    if index.tags[at] in ADVERB_TAGS or index.words[at] in _FLOATING:
        return True
    if (
        predicate not in index.verbs and ("mwe", at + 1) in index.incoming[at]
    ):  # "is up to 3 m deep"
        return _stands_within(index, at + 1, predicate)
    return (
        predicate not in index.verbs
        and at not in index.verbs
        and any(
            at < other <= predicate and label.startswith(_DEGREE_LABELS)
            for label, other in index.outgoing[at]
        )
    )


def before_aside(index: Index, comma: int) -> int | None:
    """The auxiliary before the remark that this comma closes."""
    for at in range(comma - 2, max(comma - 2 - _MAX_LEGAL_ASIDE, 0), -1):
        if index.words[at] == ",":
            word = at - 1 - (index.words[at - 1] in NOT and at > 1)
            if index.is_modal_auxiliary(word) and index.tags[min(comma + 1, index.size - 1)] in (
                "VB",
                "RB",
            ):
                return at - 1
            is_waiting = is_auxiliary(index, at - 1) or index.words[at - 1] in NOT
            return at - 1 if is_waiting and comma - at <= _MAX_ASIDE + 1 else None
    return None


def _waiting_in_lead_in(index: Index, end: int, predicate: int) -> int | None:
    """The lead-in's last word that needs the first item's verb: the "not" of "shall not, …:"."""
    if lead_in_end(index, predicate) is not None:
        return None  # a later item borrows from the one before
    for at in range(end, max(end - _MAX_LEGAL_ASIDE, -1), -1):
        word = index.words[at]
        if index.tags[predicate] != "VB" and not index.is_loose[at] and word not in NOT:
            break  # only a base form waits for its modal across other words
        is_spare = word == "do" and index.word_at(at - 1) not in ("", "please", ",")  # "do this:"
        is_bare_to = word == "to" and index.is_loose[at] and index.tags[predicate] == "VB"
        if (is_auxiliary(index, at) and not is_spare) or word in NOT or is_bare_to:
            return at
        if at in index.verbs and (index.tags[at] != "VBN" or verb_group(index, at).words):
            break
    return None


def _before_subject(index: Index, predicate: int, stop: int) -> list[int]:
    """The auxiliary of "did Ann go", with any "n't"."""
    subject = max((at for _, at in index.core(predicate) if at <= stop), default=None)
    if subject is None or not index.is_noun(subject):
        return []
    if index.word_at(stop) in RELATIVE_PRONOUNS and stop != subject:
        return []  # "among them were the rules that applied"
    for at in range(subject - 1, max(subject - _REACH, -1), -1):
        if is_auxiliary(index, at):
            is_finite = index.words[at] not in ("be", "been", "being", "having")
            negation = [at + 1] if index.words[at + 1] in NOT else []
            return [at, *negation] if is_finite else []
        if at in index.verbs or not index.tags[at].startswith(_OPENS_A_NOUN_PHRASE):
            break
        if index.tags[subject] == "PRP" and index.tags[at] not in ADVERB_TAGS:
            break
    return []


@once(_NO_GROUP)
def verb_group(index: Index, predicate: int) -> VerbGroup:
    words, at, is_finite = index.words, predicate - 1, False
    found: list[int] = []
    limit = max(predicate - _REACH, 0)
    while at >= limit and not is_finite:
        if index.may_have_list and opens_item(index, at + 1):
            if (waiting := _waiting_in_lead_in(index, at, predicate)) is None:
                break
            at, limit = waiting, max(waiting - _REACH, 0)
        word = words[at]
        if is_auxiliary(index, at):
            found.append(at)
            is_finite = word in FINITE_AUXILIARIES
        elif word in NOT or (index.is_modal(at) and predicate in index.carriers(at)):
            found.append(at)
        elif word == "to" and not is_bound(index, at):
            is_inflected = (
                words[predicate] != index.lemma(predicate) and index.tags[predicate] != "VB"
            )
            if not found and (predicate not in index.verbs or is_inflected):
                break  # a preposition: "used to walking", "prone to broken bones"
            found.append(at)
        elif word == "," and (before := before_aside(index, at)) is not None:
            at, limit = before + 1, max(before - _REACH, 0)
        elif not _stands_within(index, at, predicate):
            break
        at -= 1
    may_be_inverted = not is_finite and index.tags[predicate] != "VBZ"
    if found and words[found[-1]] == "to":
        may_be_inverted = False
    fronted = _before_subject(index, predicate, at) if may_be_inverted else []
    if not (tokens := (*fronted, *reversed(found))):
        return _NO_GROUP
    return VerbGroup(
        tokens, tuple(words[at] for at in tokens if words[at] not in NOT), bool(fronted)
    )


def is_base_form(index: Index, verb: int) -> bool:
    if verb not in index.verbs or index.tags[verb] in ("VBD", "VBN", "VBG", "VBZ", "JJ"):
        return False
    return index.words[verb] == index.lemma(verb)


def is_infinitive(index: Index, predicate: int) -> bool:
    return verb_group(index, predicate).words[:1] == ("to",)


def is_gerund(index: Index, predicate: int) -> bool:
    """Or a present participle without a finite auxiliary: "singing", "having sung"."""
    if words := verb_group(index, predicate).words:
        return words[0] in ("being", "having")
    return ends_in_ing(index, predicate)


def is_finite(index: Index, predicate: int) -> bool:
    if words := verb_group(index, predicate).words:
        return words[0] not in ("to", "be", "been", "being", "having")
    if index.tags[predicate] in FINITE_TAGS:
        return True
    # A participle with its doer before it is a past tense that was tagged wrongly.
    doer = index.target(predicate, "ARG1")
    return index.tags[predicate] == "VBN" and doer is not None and doer < predicate


def is_past(index: Index, predicate: int) -> bool:
    if words := verb_group(index, predicate).words:
        return words[0] in PAST_AUXILIARIES
    return index.tags[predicate] in PARTICIPLE_TAGS


@once(False)
def is_passive(index: Index, verb: int) -> bool:
    if verb not in index.verbs or index.senses[verb][:1] == "a" or ends_in_ing(index, verb):
        return False
    doer, words = index.target(verb, "ARG1"), verb_group(index, verb).words
    if doer is not None and doer < verb:
        return False
    if words:
        return words[-1] in BE
    if index.tags[verb] not in PARTICIPLE_TAGS:
        return False
    if doer is not None:  # "built by Ann", but not "said Ann"
        return "by" in index.words[verb:doer]
    if any(at < verb and index.is_noun(at) for _, at in index.core(verb)):
        return True
    if link := index.previous_clause.get(verb):
        return is_passive(index, link[1])
    return index.tags[verb] == "VBN" or index.target(verb, "subord") is not None
