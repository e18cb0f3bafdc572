"""Arcs that a well-formed DM graph would not have, or that hide a verb."""

from ncsdp.data.graph import Arc
from ncsdp.data.words import word_set
from ncsdp.events.syntax.auxiliaries import before_aside, is_gerund, verb_group
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import rule
from ncsdp.events.syntax.word_classes import (
    CORE_ROLES,
    FORBIDDING,
    HINDERING,
    NOT,
    RESULTING,
    TIME_NOUNS,
)

_NAMING = word_set("call name declare elect appoint make consider dub term label crown vote")
_GIVING = word_set("give send offer show hand bring pay lend owe teach tell grant award sell buy")
_KEEPING, _FROM = HINDERING | FORBIDDING, word_set("from")


@rule(
    "We met this chap Lund. => asserted: meet (ARG1: We; ARG2: this chap)",
    "It has been a good deal the fashion. => asserted: be (ARG1: It; ARG2: the fashion)",
)
def _one_phrase_a_role(index: Index, verb: int) -> bool:
    """Of two nouns that a model gives the same numbered role, only the likelier has it."""
    rivals = [
        arc
        for arc in index.graph.arcs
        if arc.head == verb and arc.label in CORE_ROLES and index.is_noun(arc.dependent)
        if arc.dependent not in index.previous_conjunct
    ]
    losers = [
        arc
        for arc in rivals
        for other in rivals
        if other.label == arc.label and (other.probability or 0) > (arc.probability or 1)
    ]
    if losers:
        index.redraw(arc for arc in index.graph.arcs if arc not in losers)
    return bool(losers)


@rule(
    "Tor told me all about it. => asserted: tell (ARG1: Tor; ARG2: all about it; ARG3: me)",
    "Ida gave the dog next door a bone. => asserted: give (ARG1: Ida; ARG2: a bone; ARG3: the dog)",
)
def _two_objects(index: Index, verb: int) -> bool:
    """Of two objects with the same role, one is who receives, or else the name that is given."""
    links, lemma = index.core(verb), index.lemma(verb)
    objects = sorted(at for role, at in links if role == "ARG2" and index.is_noun(at))
    if len(objects) != 2 or "ARG3" in dict(links) or objects[1] in index.previous_conjunct:
        return False
    if lemma not in _GIVING and lemma not in _NAMING:
        return False
    third = verb, objects[0 if lemma in _GIVING else 1]
    index.redraw(
        arc._replace(label="ARG3") if arc[:2] == third else arc for arc in index.graph.arcs
    )
    return True


@rule('"That is three, then," said Ida. => asserted: say (ARG1: Ida; ARG2: That is three, then)')
def _one_arc_a_clause(index: Index, verb: int) -> bool:
    """Of two arcs that reach one clause, as by its "if" and by its modal, the outer one stays."""
    links = index.core(verb)
    inner = {(verb, at, role) for role, head in links for at in index.carriers(head)[1:]}
    if is_doubled := any((verb, at, role) in inner for role, at in links):
        index.redraw(arc for arc in index.graph.arcs if arc[:3] not in inner)
    return is_doubled


@rule("Thank you for the apples. => asserted: thank (ARG2: you")
def _fused_object(index: Index, verb: int, pronoun: int) -> bool:
    """A verb that DM fuses with its pronoun, as in "thank you", is read as verb and object."""
    if not index.tags[verb].startswith("V") or index.tags[pronoun] != "PRP" or pronoun != verb + 1:
        return False

    def redrawn(arc: Arc) -> Arc:
        if arc[:2] == (pronoun, verb):
            return Arc(verb, pronoun, "ARG2", arc.probability)
        head, dependent = (verb if end == pronoun else end for end in arc[:2])
        return arc._replace(head=head, dependent=dependent)

    tops = [verb if top == pronoun else top for top in index.graph.tops]
    index.redraw(map(redrawn, index.graph.arcs), tops=tops)
    return True


@rule("A lock prevented the nightly job from running. => denied: run (ARG1: the nightly job)")
def _kept_from(index: Index, verb: int, preposition: int) -> bool:
    """After a verb such as "prevent", the gerund after "from" is its argument, about its object."""
    gerund, hung_on = index.target(preposition, "ARG2"), index.target(preposition, "ARG1")
    kept = index.target(verb, "ARG2")
    if gerund is None or hung_on is None or kept is None or not index.is_noun(kept):
        return False
    is_own = hung_on in (verb, kept) or index.tree.is_below(hung_on, kept)
    if not is_own or kept > preposition or not is_gerund(index, gerund):
        return False
    is_passive = verb_group(index, gerund).words[:1] == ("being",) and gerund in index.verbs
    sureness = next(arc.probability for arc in index.graph.arcs if arc[:2] == (preposition, gerund))
    arcs = [arc for arc in index.graph.arcs if preposition not in arc[:2]]
    arcs.append(Arc(verb, gerund, "ARG3", sureness))
    if index.target(gerund, role := "ARG2" if is_passive else "ARG1") is None:
        arcs.append(Arc(gerund, kept, role, sureness))
    index.redraw(arcs)
    return True


@rule(
    "Tor may, but is not required to, attend the meeting. => possible: may attend (ARG1: Tor",
    "The bank may, but need not, charge a fee. => possible: may charge (ARG1: The bank",
)
def _verb_after_aside(index: Index, verb: int) -> bool:
    """A verb belongs to the modal before an aside, whatever the aside says of it."""
    if (before := before_aside(index, verb - 1)) is None:
        return False
    aside, modal = range(before + 2, verb - 1), before - (index.words[before] in NOT)
    arcs = index.graph.arcs
    if not any(
        arc.dependent == verb and arc.head in aside and not index.is_preposition(arc.head)
        for arc in arcs
    ):
        return False
    nouns = [
        arc.dependent
        for arc in arcs
        if arc.dependent < modal
        and arc.label in CORE_ROLES
        and (arc.head in (modal, verb) or arc.head in aside)
    ]
    kept = [
        arc
        for arc in arcs
        if not (verb in arc[:2] and (arc.head in aside or arc.dependent in aside))
        and not (arc.head == modal and arc.label in CORE_ROLES)
    ]
    if index.senses[modal]:
        kept.append(
            Arc(modal, verb, "ARG1", next(arc.probability for arc in arcs if arc.dependent == verb))
        )
    if nouns and not any(arc[:2] == (verb, max(nouns)) for arc in kept):
        kept.append(Arc(verb, max(nouns), "ARG1", kept[-1].probability))
    index.redraw(kept)
    return True


@rule(
    "The key expired on Monday, which led to an outage. => "
    "asserted: lead (ARG1: The key expired on Monday"
)
def _time_is_no_cause(index: Index, verb: int) -> bool:
    """In "on Monday, which caused", the cause is the whole clause, and not its time."""
    noun = index.target(verb, "ARG1")
    if noun is None or index.words[noun + 1 : noun + 3] != [",", "which"]:
        return False
    if index.lemma(noun) not in TIME_NOUNS and index.tags[noun] != "CD":
        return False
    index.redraw(arc for arc in index.graph.arcs if arc[:2] != (verb, noun))
    return True


def repair(index: Index) -> None:
    if index.has_modals:
        for verb in sorted(index.verbs):
            if index.word_at(verb - 1) == "," and index.tags[verb] == "VB":
                _verb_after_aside(index, verb)
    for preposition in index.places_of(_FROM):
        before = [at for at in index.verbs if at < preposition and index.lemma(at) in _KEEPING]
        if before:
            _kept_from(index, max(before), preposition)
    if "mwe" in index.labels:
        for head, dependent, label, _ in index.graph.arcs:
            if label == "mwe":
                _fused_object(index, dependent, head)
    for verb in sorted(index.verbs):
        if index.word_at(verb - 1) == "which" and index.lemma(verb) in RESULTING:
            _time_is_no_cause(index, verb)
        if len(dict(index.outgoing[verb])) < len(index.outgoing[verb]):
            _one_arc_a_clause(index, verb)
            _two_objects(index, verb)
            _one_phrase_a_role(index, verb)
