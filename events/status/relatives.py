"""Clauses on a noun. Most are taken for granted, but not those on a noun that may name nothing."""

from ncsdp.data.event_types import Status
from ncsdp.data.words import word_set
from ncsdp.events.roles.modals import modals
from ncsdp.events.status.complements import complement
from ncsdp.events.status.effects import UNREAL, Effect
from ncsdp.events.syntax.auxiliaries import is_finite, is_passive, is_past, verb_group
from ncsdp.events.syntax.clauses import described_noun, host
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import rule
from ncsdp.events.syntax.word_classes import NAME_TAGS

_THAT, _SHALL = word_set("that"), word_set("shall")
_LIMITS, _BEFORE_LIMITS = word_set("extent event"), (["to", "the"], ["in", "the"])
_ANY = word_set("any anyone anybody anything whoever whatever whichever")
_NO = word_set("no nobody nothing none")
_SOME = word_set("a an someone somebody something")
_NEEDING = word_set("need want seek require")
_OF_RULES = word_set("must shall may should")
_PRESENT = ((), ("is",), ("are",), ("does",), ("do",))
_DEFINITE = word_set("the this that these both")
# These hold a whole statement, so a clause after their "that" is seldom a relative one.
_CONTENT_NOUNS = word_set(
    "fact claim rumor rumour lie myth idea notion belief theory hope fear possibility chance risk "
    "suggestion allegation assumption impression evidence proof sign doubt suspicion speculation "
    "guarantee condition requirement hypothesis illusion misconception accusation feeling hoax "
    "fiction pretence pretense pretext falsehood delusion prediction"
)
_MAX_SUBJECT = 12  # words from "that" to the verb


def _determiners(index: Index, noun: int) -> list[int]:
    return [at for label, at in index.incoming[noun] if label in ("BV", "poss")]


@rule(
    "It is a lie that Acme bought Bolt. => possible: buy",
    "We heard a rumour that Ida left. => reported: leave",
)
def _content_clause(index: Index, clause: int, noun: int) -> Effect | None:
    """A full clause after a noun and "that" is governed by the noun, and is no relative clause."""
    if index.word_at(noun + 1) != "that" or not noun < clause <= noun + _MAX_SUBJECT:
        return None
    others = [(role, at) for role, at in index.core(clause) if at != noun]
    if not any(noun < at < clause for _, at in others) or not is_finite(index, clause):
        return None
    roles = [role for role, at in index.core(clause) if at == noun]
    has_object = any(role == "ARG2" and index.is_noun(at) for role, at in others)
    is_full = has_object and (bool(roles) or is_passive(index, clause))
    outer = index.tree.parents[noun]
    is_extraposed = (
        outer > 0 and index.lemma(outer) == "be" and "it" in index.words[max(outer - 3, 0) : outer]
    ) and all(index.words[at] not in _DEFINITE for at in _determiners(index, noun))
    is_extraposed = is_extraposed and index.tags[noun] not in NAME_TAGS
    is_content = is_full or is_extraposed or index.lemma(noun) in _CONTENT_NOUNS
    return complement(index, clause, noun) if is_content else None


def _quantifiers(index: Index, noun: int) -> list[int]:
    """The noun, its determiners, and the "any" of "any of the parties"."""
    return [noun, *(at for label, at in index.incoming[noun] if label in ("BV", "part"))]


@rule(
    "Anyone who smokes pays a fine. => condition: smoke",
    "We have no driver who speaks Polish. => possible: speak",
)
def _any_or_no(index: Index, clause: int, noun: int) -> Effect | None:
    """A clause on "any" thing is a condition, and one on "no" thing is open."""
    for word in _quantifiers(index, noun):
        if index.words[word] in _ANY or index.words[word] in _NO:
            return Effect("condition" if index.words[word] in _ANY else "possible", word=word)
    return None


def _is_told(index: Index, clause: int) -> bool:
    return is_finite(index, clause) and is_past(index, clause)


def _is_definite(index: Index, noun: int) -> bool:
    is_name = index.tags[noun] in NAME_TAGS and not _determiners(index, noun)
    return is_name or any(
        index.words[at] in _DEFINITE or index.target(at, "poss") == noun
        for at in _determiners(index, noun)
    )


@rule(
    "We need a driver who speaks Polish. => possible: speak",
    "If you sell cars that leak, you must say so. => possible: leak",
    "Ida may sell the car that leaks. => asserted: leak",
)
def _unspecific(index: Index, clause: int, noun: int) -> Effect | None:
    """A clause on an indefinite noun is open if that noun is only needed, supposed or denied."""
    has_tense = is_finite(index, clause)
    is_told = _is_told(index, clause) or "," in index.words[noun:clause]
    predicate = None if is_told or _is_definite(index, noun) else host(index, noun)
    if predicate is None or predicate == clause:
        return None
    if index.lemma(predicate) in _NEEDING:
        return Effect("possible", word=predicate)
    if rules := [at for at in modals(index, predicate) if index.words[at] in _OF_RULES]:
        return Effect("possible", word=rules[0])
    # After "will" or "can", only "a thing that does" is as a rule unspecific.
    is_single = any(index.words[at] in _SOME for at in _quantifiers(index, noun))
    is_timeless = has_tense and verb_group(index, clause).words[:1] in _PRESENT
    is_nested = described_noun(index, predicate) is not None
    unreal: tuple[Status, ...] = (
        UNREAL if is_nested or (is_single and is_timeless) else ("condition",)
    )
    return Effect("possible", if_unreal=predicate, unreal=(*unreal, "denied"))


@rule(
    '"Tenant" means a person who rents the flat. => possible: rent',
    "You are liable to the extent that the law allows it. => possible: allow",
)
def _defining(index: Index, clause: int, noun: int) -> Effect | None:
    """A clause in a definition, or after "to the extent" or "in the event", only sets a term."""
    if index.lemma(noun) in _LIMITS and index.words[max(noun - 2, 0) : noun] in _BEFORE_LIMITS:
        return None if _is_told(index, clause) else Effect("possible", word=noun)
    predicate = host(index, noun)
    if predicate is None or predicate > noun or index.lemma(predicate) != "mean":
        return None
    # "The rights granted here" names what there is, in a definition too.
    is_named = _is_definite(index, noun) and not is_finite(index, clause)
    return None if is_named or is_past(index, predicate) else Effect("possible", word=predicate)


@rule("The buyer shall pay for the goods delivered by the seller. => possible: deliver")
def _in_a_provision(index: Index, clause: int, noun: int) -> Effect | None:
    """In a sentence with the "shall" of contracts, any relative clause but a past one is open."""
    found = [at for at in index.places_of(_SHALL) if index.word_at(at - 1) not in ("i", "we")]
    is_open = bool(found) and not _is_told(index, clause) and "?" not in index.words
    return Effect("possible", word=found[0]) if is_open else None


def unlinked_content(index: Index, clause: int) -> Effect | None:
    """The graph may leave "the rumour that" without the arc to its clause."""
    if not index.has_any(_THAT):
        return None
    first = min([clause, *(at for _, at in index.core(clause))])
    for noun in range(first - 2, max(first - _MAX_SUBJECT // 2, -1), -1):
        if index.lemma(noun) in _CONTENT_NOUNS:
            return _content_clause(index, clause, noun)
    return None


def relative(index: Index, clause: int, noun: int) -> Effect | None:
    rules = (_defining, _content_clause, _any_or_no, _unspecific, _in_a_provision)
    return next(filter(None, (find(index, clause, noun) for find in rules)), None)
