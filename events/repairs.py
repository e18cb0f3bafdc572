"""Arcs that a well-formed DM graph would not have, or that hide a verb."""

from ncsdp.data.graph import Arc
from ncsdp.data.words import word_set
from ncsdp.events.index import Index
from ncsdp.events.rules import rule
from ncsdp.events.word_classes import CORE_ROLES

_GIVING = word_set("give send offer show hand bring pay lend owe teach tell grant award sell buy")


@rule("Add one cup cooked rice. => asserted: cook (ARG2: rice)")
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
    "Ida gave the dog next door a bone. => asserted: give (ARG1: Ida; ARG2: a bone; ARG3: the dog)"
)
def _two_objects(index: Index, verb: int) -> bool:
    """Of two objects with the same role after a verb of giving, the first is who receives."""
    links = index.core(verb)
    objects = sorted(at for role, at in links if role == "ARG2" and at > verb and index.is_noun(at))
    if index.lemma(verb) not in _GIVING or len(objects) != 2 or "ARG3" in dict(links):
        return False
    if objects[1] in index.previous_conjunct:
        return False
    index.redraw(
        arc._replace(label="ARG3") if arc[:2] == (verb, objects[0]) else arc
        for arc in index.graph.arcs
    )
    return True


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


def repair(index: Index) -> None:
    if "mwe" in index.labels:
        for head, dependent, label, _ in index.graph.arcs:
            if label == "mwe":
                _fused_object(index, dependent, head)
    for verb in sorted(index.verbs):
        if len(dict(index.outgoing[verb])) < len(index.outgoing[verb]):
            _two_objects(index, verb)
            _one_phrase_a_role(index, verb)
