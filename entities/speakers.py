"""Who the "I" of a quotation is."""

from itertools import takewhile

from ncsdp.entities.chains import Node
from ncsdp.entities.features import Sentence
from ncsdp.entities.quotations import MARKS
from ncsdp.entities.rules import rule
from ncsdp.entities.word_classes import Form
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.word_classes import SPEAKING

_SPEAKER = Form.SPEAKER
_MAX_GAP = 12  # tokens between a quotation and the verb that reports it


def _sayer(index: Index, verb: int, closings: set[int]) -> int | None:
    """A model may take the noun of '"…," said Tor' for the verb's object."""
    nouns = [(role, at) for role, at in index.core(verb) if index.is_noun(at)]
    if verb - 1 in closings:
        return min((at for _, at in nouns if at > verb), default=None)
    return next((at for role, at in nouns if role == "ARG1"), None)


def _is_one_person(node: Node) -> bool:
    kind, is_plural = node.wording.kind, node.wording.is_plural
    is_noun = node.form in (Form.DESCRIPTION, Form.NAME, Form.NOUN)
    return node.form <= Form.SHE or (is_noun and kind == "person" and not is_plural)


def _named_speaker(sentence: Sentence, nodes: dict[int, Node]) -> list[Node | None]:
    """One for each verb of speaking beside the quotations; None if it is no one person."""
    index, quoted = sentence.layout, sentence.quotations
    found = []
    for verb in sorted(index.verbs):
        gap = min(max(opening - verb, verb - closing) for opening, closing in quoted)
        if 0 < gap <= _MAX_GAP and index.lemma(verb) in SPEAKING:
            head = _sayer(index, verb, {closing for _, closing in quoted})
            node = None if head is None or head in index.next_conjuncts else nodes.get(head)
            is_one = node is not None and _is_one_person(node)
            found.append(node if is_one else None)
    return list(dict.fromkeys(found))


def _is_set_off(index: Index, opening: int, closing: int) -> bool:
    """Speech is, unlike a title: 'Ann said that "I Spy" won'."""
    return opening <= 0 or index.words[opening - 1] in (",", ":") or closing - opening > 8


class Speakers:
    """Follows a paragraph, in which a quotation may go on for several sentences."""

    def __init__(self) -> None:
        self._last: Node | None = None
        self._is_open = False

    @rule(
        '"I fixed the roof," said Ida Lund. => I = Ida Lund',
        'Ida Lund said, "The roof leaked. I fixed it." => I = Ida Lund',
        "Ida Lund called. I fixed the roof. => I = ?",
    )
    def quoted_speaker(self, sentence: Sentence, nodes: dict[int, Node]) -> None:
        """In a quotation, "I" is whoever is said to speak, there or earlier in the paragraph."""
        index, quoted = sentence.layout, sentence.quotations
        if not quoted and not self._is_open:
            self._last = None
            return
        named = _named_speaker(sentence, nodes) if quoted else []
        quoted = quoted or [(-1, index.size)]
        if named:
            self._last = named[0] if len(named) == 1 else None
        elif quoted[0][0] > 0 or quoted[0][1] < index.size - 2:
            self._last = None  # words outside the quotation may tell of someone else
        self._is_open = quoted[-1][1] == index.size
        # A quotation right after another is a reply.
        own = list(takewhile(lambda span: index.word_at(span[0] - 1) not in MARKS, quoted[1:]))
        for head, node in nodes.items():
            for opening, closing in [quoted[0], *own] if node.form is _SPEAKER else ():
                is_own = opening < head < closing and MARKS.isdisjoint(
                    index.words[opening + 1 : head]
                )
                if self._last and is_own and _is_set_off(index, opening, closing):
                    node.join(self._last, "quoted-speaker")
        # Only after '"…," Tor said.' does the same speaker go on with a new quotation.
        if not self._is_open and (quoted[-1][1] >= index.size - 1 or "?" in index.words):
            self._last = None
