"""Whom a duty binds."""

from ncsdp.events.duties.word_lists import INSTRUMENTS, RULED
from ncsdp.events.roles.control import subject
from ncsdp.events.syntax.auxiliaries import is_passive
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.word_classes import NAME_TAGS

_PERSONS = frozenset(["i", "he", "she", "they", "who", "everyone", "nobody", "one", "people"])
_OF_PERSONS = ("er", "or", "ee", "ant", "ent", "ist", "ian", "man")
# They end as words for people do.
_THINGS = ("ment", "tent", "vent", "ponent", "number", "order", "letter", "meter", "server", "der")


def doer(index: Index, predicate: int) -> int | None:
    """The subject, or in a passive the phrase after "by"."""
    if is_passive(index, predicate):
        return index.target(predicate, "ARG1")
    found = subject(index, predicate)
    if not found and index.words[max(predicate - 2, 0) : predicate] == ["responsible", "for"]:
        found = subject(index, predicate - 2)
    return None if found is None else found[1]


def noun_lemma(index: Index, noun: int) -> str:
    """A model leaves the ending on a plural that it takes for a name: "the Parties"."""
    lemma = index.lemma(noun)
    if index.tags[noun] in NAME_TAGS and lemma.endswith("s"):
        return lemma[:-3] + "y" if lemma.endswith("ies") else lemma[:-1]
    return lemma


def is_named(index: Index, noun: int) -> bool:
    """A name, or a term that a contract defines. Their capitals are all that shows them."""
    form = index.graph.tokens[noun].form
    has_capital = index.tags[noun] in NAME_TAGS or (noun > 0 and not form.islower())
    return has_capital and form[0].isalpha() and noun_lemma(index, noun) not in INSTRUMENTS


def stands_for_a_party(index: Index, noun: int) -> bool:
    """The "it" of "If the Board objects, it shall say so"."""
    earlier = (at for at in range(noun) if index.is_noun(at))
    return index.words[noun] == "it" and any(noun_lemma(index, at) in RULED for at in earlier)


def can_act(index: Index, noun: int) -> bool:
    lemma = noun_lemma(index, noun)
    is_personal = lemma.endswith(_OF_PERSONS) and not lemma.endswith(_THINGS)
    return lemma in RULED or lemma in _PERSONS or is_personal or is_named(index, noun)


def is_party(index: Index, noun: int) -> bool:
    """Whether the doer of a duty is someone. "It" is, after a name or a role."""
    is_after_name = index.words[noun] == "it" and any(
        index.is_noun(at) and is_named(index, at) for at in range(noun)
    )
    return is_after_name or can_act(index, noun) or stands_for_a_party(index, noun)
