"""Quotations and their speakers."""

from ncsdp.data.graph import Arc
from ncsdp.data.words import word_set
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import rule
from ncsdp.events.syntax.word_classes import SPEAKING, THINKING

_BREAKS = word_set('" , --')
_MAX_SPEAKER = 12  # words from a quotation to the verb that reports it


def _quoted_head(index: Index, closing: int) -> int | None:
    """The main word of the quotation that this mark closes."""
    marks = [at for at in range(closing) if index.words[at] == '"']
    inside = range(marks[-1] + 1 if marks else 0, closing)
    roots = [at for at in inside if not index.is_loose[at] and index.tree.parents[at] not in inside]
    return max(roots, key=lambda at: (at in index.verbs, index.tree.sizes[at]), default=None)


@rule(
    '"What a night," said my aunt. => asserted: say (ARG1: my aunt; ARG2: What a night)',
    '"Hold the rope!" roared the sailor. => asserted: roar (ARG1: the sailor; ARG2: Hold the rope)',
    '"We are lost!" cried the guide. => asserted: cry (ARG1: the guide; ARG2: We are lost)',
)
def _speaker_after_verb(index: Index, verb: int) -> bool:
    """A verb of speaking after a quotation has that as ARG2, and the next noun as its speaker."""
    if index.word_at(verb - 1) != '"' or index.word_at(verb - 2) not in ("!", "?", ","):
        return False
    links = index.core(verb)
    speaker = min((at for _, at in links if at > verb and index.is_noun(at)), default=None)
    is_sound = ("ARG1", speaker) in links and any(r == "ARG2" and at != speaker for r, at in links)
    if speaker is None or is_sound or index.tags[verb] == "VBG":
        return False
    if (quoted := _quoted_head(index, verb - 1)) is None:
        return False
    arcs = index.graph.arcs
    sureness = index.probability(verb, speaker)
    kept = [a for a in arcs if verb not in a[:2] or (min(a[:2]) == verb and speaker not in a[:2])]
    added = [Arc(verb, speaker, "ARG1", sureness), Arc(verb, quoted, "ARG2", sureness)]
    tops = [verb, *(top for top in index.graph.tops if top > verb)]
    index.redraw([*kept, *added], tops=tops)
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
