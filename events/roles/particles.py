"""A verb's particle: the "up" of "give up"."""

import re

from ncsdp.data.structure import Link
from ncsdp.data.words import word_set
from ncsdp.events.syntax.bounds import is_bound
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import once, rule
from ncsdp.events.syntax.word_classes import PRONOUNS

_REACH = 8
_ALWAYS = word_set(
    "up down out off away back apart aside forward together ahead along around forth"
)
# These are also prepositions that a verb selects, and its sense does not say which: "rely on".
# With an object after them, they are particles of the verbs listed.
_SOMETIMES = {
    "on": word_set("turn switch put take try carry pass bring add sign log throw pull slip egg"),
    "in": word_set(
        "bring take turn hand fill put let send call plug throw pull draw rein usher phase lock "
        "cash trade type key check log sign drop factor stir mix pour fold"
    ),
    "through": word_set("push put carry see think follow pull"),
    "about": word_set("bring"),
    "by": word_set(""),
    "across": word_set("get put"),
}
_SELECTING_OVER = word_set("preside argue fight quarrel puzzle pore brood agonize fret rule reign")
_PARTICLES = _ALWAYS | {"over", *_SOMETIMES}
_AS_ADVERBS = word_set("up down out off back away apart aside forth on over")
_WITH_PHRASES = (["together", "with"], ["along", "with"], ["apart", "from"], ["aside", "from"])
_WITH_OUT_OF = word_set("opt sell back drop bail pull log sign check chicken miss lose")
_CONTINUING = word_set("go keep carry")
_MOVING = word_set(
    "go come walk run move drive fly ride swim climb travel head step fall rise jump rush hurry "
    "wander be"
)


def _is_named(index: Index, verb: int, word: int) -> bool:
    """Whether the verb's sense has the word, as "v_up" has "up"."""
    return index.words[word] in re.split("[-+]", index.senses[verb].partition(":")[0][2:])


def _has_object(index: Index, verb: int, word: int) -> bool:
    """Whether the word may be a preposition, with one of the verb's arguments as its object."""
    is_stranded = any(role != "ARG1" and at < verb for role, at in index.core(verb))
    return any(at > word for _, at in index.core(verb)) or (
        is_stranded and index.tags[word] != "RP"
    )


@rule(
    "Ida gave up the lease. => asserted: give up",
    "A rival took over the mill. => asserted: take over",
    "Tor turned the lamp on. => asserted: turn on",
)
def _loose_particle(index: Index, verb: int, word: int) -> bool:
    """A particle has no arc. Its tag or the verb's sense tells it from a selected preposition."""
    if not index.is_loose[word] or index.words[word : word + 2] in _WITH_PHRASES:
        return False
    name, lemma, is_named = index.words[word], index.lemma(verb), _is_named(index, verb, word)
    has_object, is_next = _has_object(index, verb, word), word == verb + 1
    if name == "on" and lemma in _CONTINUING and index.word_at(word + 1).endswith("ing"):
        return is_next
    if lemma in _MOVING and not is_named and not has_object and index.word_at(word + 1) != "of":
        return False  # see `direction`
    if index.tags[word] == "RP":
        return True
    if name in _ALWAYS:
        return is_named or is_next or index.tags[word - 1] == "PRP"
    if name == "over":
        return lemma not in _SELECTING_OVER and (is_named or is_next)
    if lemma in _SOMETIMES[name]:
        return is_next or not has_object
    return is_named and not has_object and name != "by"


@rule("Ida stayed on. => asserted: stay on (ARG1: Ida)")
def _linked_particle(index: Index, verb: int, word: int) -> bool:
    """A particle that the graph links as an adverb counts too, unless it gives a direction."""
    if index.words[word] not in _AS_ADVERBS or index.target(word, "ARG2") is not None:
        return False
    if index.target(word, "ARG1") != verb and word not in (at for _, at in index.core(verb)):
        return False
    if index.words[word] in ("on", "over") and index.tags[verb] == "VBN":
        return False  # "was operated on"
    between = index.words[verb + 1 : word]
    is_close = index.tags[word] == "RP" or all(other in PRONOUNS for other in between)
    return is_close and (_is_named(index, verb, word) or index.lemma(verb) not in _MOVING)


@rule("Tor opted out of the scheme. => asserted: opt out (ARG1: Tor")
def _out_of(index: Index, verb: int, word: int) -> bool:
    """After a verb such as "opt" or "sell", the "out" of "out of" is a particle."""
    is_next = word == verb + 1 and index.words[word : word + 2] == ["out", "of"]
    return is_next and index.lemma(verb) in _WITH_OUT_OF


@rule("Ida walked away. => asserted: walk (ARG1: Ida; loc: away)")
def direction(index: Index, verb: int) -> list[Link]:
    """After a verb of moving, a word such as "out" that is no particle has the role `loc`."""
    word = verb + 1
    if index.word_at(word) not in _PARTICLES or index.lemma(verb) not in _MOVING:
        return []
    if particle(index, verb) is not None or _has_object(index, verb, word):
        return []
    is_alone = index.is_loose[word] or index.outgoing[word] == [("ARG1", verb)]
    return [("loc", word)] if is_alone and "mwe" not in dict(index.incoming[word]) else []


@once(None)
def particle(index: Index, verb: int) -> int | None:
    for at in range(verb + 1, min(verb + _REACH, index.size)):
        if (
            index.words[at] in _PARTICLES
            and not is_bound(index, at)
            and any(
                applies(index, verb, at) for applies in (_loose_particle, _linked_particle, _out_of)
            )
        ):
            return at
        if at in index.verbs or index.tags[at][:1] == "V":
            break
    return None


def full_lemma(index: Index, verb: int) -> str:
    found = particle(index, verb) if verb in index.verbs else None
    return index.lemma(verb) if found is None else f"{index.lemma(verb)} {index.words[found]}"
