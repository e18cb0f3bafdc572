"""Clauses on a noun. Most are taken for granted, but not those on a noun that may name nothing."""

from ncsdp.data.words import word_set
from ncsdp.events.status.complements import complement
from ncsdp.events.status.effects import Effect
from ncsdp.events.syntax.auxiliaries import is_finite, is_passive, verb_group
from ncsdp.events.syntax.clauses import host
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import rule
from ncsdp.events.syntax.word_classes import NAME_TAGS

_ANY = word_set("any anyone anybody anything whoever whatever whichever")
_NO = word_set("no nobody nothing none")
_SOME = word_set("someone somebody something")
_PRESENT = (("is",), ("are",), ("does",), ("do",))
_DEFINITE = word_set("the this that these those both")
# These hold a whole statement, so a clause after their "that" is seldom a relative one.
_CONTENT_NOUNS = word_set(
    "fact claim rumor rumour lie myth idea notion belief theory hope fear possibility chance risk "
    "suggestion allegation assumption impression evidence proof sign doubt suspicion speculation "
    "guarantee condition requirement hypothesis illusion misconception accusation feeling"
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


@rule(
    "Anyone who smokes pays a fine. => condition: smoke",
    "We need a driver who speaks Polish. => possible: speak",
    "If you sell a car that leaks, you must say so. => possible: leak",
    "Ida may sell the car that leaks. => asserted: leak",
)
def _unspecific(index: Index, clause: int, noun: int) -> Effect | None:
    """A clause on "any" or "no" thing is open, as is one on "a" thing that is only supposed."""
    determiners = _determiners(index, noun)
    for word in (noun, *determiners):
        if index.words[word] in _ANY or index.words[word] in _NO:
            return Effect("condition" if index.words[word] in _ANY else "possible", word=word)
    is_indefinite = index.words[noun] in _SOME or any(
        index.words[at] in ("a", "an") for at in determiners
    )
    is_timeless = index.tags[clause] in ("VBZ", "VBP") or (
        is_finite(index, clause) and verb_group(index, clause).words[:1] in _PRESENT
    )
    is_defining = "," not in index.words[noun:clause]
    predicate = host(index, noun) if is_indefinite and is_timeless and is_defining else None
    if predicate is None or predicate == clause:
        return None
    if index.lemma(predicate) in ("need", "want", "seek", "require"):
        return Effect("possible", word=predicate)
    return Effect("possible", if_unreal=predicate)


def relative(index: Index, clause: int, noun: int) -> Effect | None:
    return _content_clause(index, clause, noun) or _unspecific(index, clause, noun)
