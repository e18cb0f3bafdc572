"""Quotations and their speakers."""

from ncsdp.data.graph import Arc
from ncsdp.data.words import word_set
from ncsdp.events.index import Index
from ncsdp.events.rules import rule
from ncsdp.events.word_classes import SPEAKING, THINKING

_BREAKS = word_set('" , --')
_MAX_SPEAKER = 12  # words from a quotation to the verb that reports it


@rule(
    '"Hold the rope!" roared the sailor. => asserted: roar (ARG1: the sailor; ARG2: Hold the rope)'
)
def _speaker_after_verb(index: Index, verb: int) -> bool:
    """The noun after a verb of speaking that closes a quotation is the speaker."""
    doer = index.target(verb, "ARG1")
    if index.word_at(verb - 1) != '"' or (doer is not None and doer > verb):
        return False
    if index.word_at(verb - 2) not in ("!", "?", ",") or index.tags[verb] == "VBG":
        return False
    speaker = next((at for _, at in index.core(verb) if at > verb and index.is_noun(at)), None)
    if speaker is None:
        return False
    index.redraw(
        arc._replace(label="ARG1" if arc.dependent == speaker else "ARG2")
        if arc.head == verb and arc.dependent in (speaker, doer)
        else arc
        for arc in index.graph.arcs
    )
    return True


@rule(
    '"We lost," Ida said, "but we played well." => reported: play',
)
def _resumed_quotation(index: Index, verb: int) -> bool:
    """A clause in a quotation that goes on after its speaker joins the quotation's first part."""
    quoted = index.target(verb, "ARG2")
    if quoted is None or quoted > verb or '"' not in index.words[quoted:verb]:
        return False

    def resumes(arc: Arc) -> bool:
        is_joined = arc.label == "ARG2" or arc.dependent in index.next_conjuncts.get(verb, ())
        between = index.words[verb : arc.dependent]
        return arc.head == verb and is_joined and between.count('"') == 1 and "," in between

    if not any(map(resumes, index.graph.arcs)):
        return False
    index.redraw(
        arc._replace(head=quoted, label="conj" if arc.label == "ARG2" else arc.label)
        if resumes(arc)
        else arc
        for arc in index.graph.arcs
    )
    return True


def link_quotations(index: Index) -> None:
    if '"' in index.words:
        for verb in sorted(index.verbs):
            if index.lemma(verb) in SPEAKING:
                _speaker_after_verb(index, verb)
                _resumed_quotation(index, verb)


@rule(
    '"The dam," said Tor, "will hold." => '
    'asserted: say (ARG1: Tor; ARG2: "The dam," said Tor, "will hold.")',
    '"We lost," Ida said, "but we played well." => '
    'asserted: say (ARG1: Ida; ARG2: "We lost," Ida said, "but we played well.")',
)
def interrupted_quotation(index: Index, verb: int, head: int) -> list[int]:
    """A quotation that its speaker interrupts is one argument, from its first word to its last.

    The answer is its words.
    """
    lemma = index.lemma(verb)
    if (lemma not in SPEAKING and lemma not in THINKING) or index.is_noun(head):
        return []
    if index.target(verb, "ARG2") != head or index.tree.is_below(verb, head):
        return []
    words = index.tree.family(head)
    if not words[0] < verb < words[-1]:
        return []
    before, after = max(at for at in words if at < verb), min(at for at in words if at > verb)
    is_set_off = not (
        _BREAKS.isdisjoint(index.words[before:verb]) or _BREAKS.isdisjoint(index.words[verb:after])
    )
    return words if is_set_off and verb - before < _MAX_SPEAKER else []
