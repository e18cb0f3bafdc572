"""Scores the records of `--to mentions` against GUM and GAP.

In GUM, a record stands for the smallest gold mention around its head.

pronouns:     those of the third person. Precision is over all that get an antecedent, which is
              wrong if it is a pronoun. Recall is over those with an earlier noun phrase or name.
descriptions: common nouns after "the" or "this" that are linked to a proper name. Recall is over
              those whose entity was named earlier.
each kind:    of all mentions but pronouns.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from ncsdp.entities.training.corpora import Annotation, Text
from scorers.tally import Tally

Record = dict[str, Any]
Figures = dict[str, float]
KINDS = "person", "organization", "place", "time"
PRONOUNS = {
    "he and she": ("he", "him", "his", "himself", "she", "her", "hers", "herself"),
    "it": ("it", "its", "itself"),
    "they": ("they", "them", "their", "theirs", "themselves"),
}
THIRD_PERSON = frozenset(word for words in PRONOUNS.values() for word in words)
_WORD = re.compile(r"\w*")


class Gold:
    """A document's mentions, sorted by their form."""

    def __init__(self, document: Text) -> None:
        self._text = text = document.text
        self._by_size = sorted(document.annotations, key=lambda one: one.end - one.start)
        self.third_person = {
            one for one in self._by_size if text[one.start : one.end].lower() in THIRD_PERSON
        }
        self.phrases = {
            one for one in set(self._by_size) - self.third_person if one.tag not in ("PRON", "DET")
        }
        self.names = {one for one in self.phrases if one.tag == "PROPN"}
        self.descriptions = {
            one
            for one in self.phrases
            if one.tag == "NOUN" and self.word_at(one.start) in ("the", "this")
        }

    def word_at(self, offset: int) -> str:
        return _WORD.match(self._text, offset)[0].lower()

    def around(self, offset: int) -> Annotation | None:
        return next((one for one in self._by_size if one.start <= offset < one.end), None)


def _with_earlier(mentions: set[Annotation], antecedents: set[Annotation]) -> set[Annotation]:
    first: dict[str, int] = {}
    for one in sorted(antecedents):
        first.setdefault(one.chain, one.start)
    return {one for one in mentions if first.get(one.chain, one.start) < one.start}


def _answers(
    gold: Gold, records: list[Record], pronouns: Collection[str]
) -> Iterator[tuple[str, Annotation | None, bool]]:
    """What the records claim: the measure, the gold mention, and whether the claim is right."""
    for record in records:
        start, link, kind = record["head"]["start"], record["referent"], record["kind"]
        word, mention = gold.word_at(start), gold.around(start)
        antecedent = link and gold.around(link["head"]["start"])
        corefers = bool(
            mention and antecedent and mention != antecedent and mention.chain == antecedent.chain
        )
        if word in THIRD_PERSON:
            if link and word in pronouns:
                is_sound = mention in gold.third_person and antecedent in gold.phrases
                yield "pronouns", mention, corefers and is_sound
            continue
        if mention in gold.descriptions and antecedent in gold.names:
            yield "descriptions", mention, corefers
        if kind in KINDS and (
            mention is None or mention in gold.phrases or mention in gold.third_person
        ):
            yield kind, mention, bool(mention and mention.type == kind)


def score_gum(
    documents: Sequence[Text],
    records: Sequence[list[Record]],
    pronouns: Collection[str] = THIRD_PERSON,
) -> dict[str, Figures]:
    """`records` has those of each document, with offsets into its text."""
    tallies = defaultdict(Tally)
    for gold, found in zip(map(Gold, documents), records, strict=True):
        chosen = {one for one in gold.third_person if gold.word_at(one.start) in pronouns}
        wanted = {
            "pronouns": _with_earlier(chosen, gold.phrases),
            "descriptions": _with_earlier(gold.descriptions, gold.names),
        } | {kind: {one for one in gold.phrases if one.type == kind} for kind in KINDS}
        said, right = defaultdict(set), defaultdict(set)
        for place, (measure, mention, is_right) in enumerate(_answers(gold, found, pronouns)):
            # Several records may lie within one phrase. Once one is right, the others are free.
            if measure == "pronouns" or mention not in right[measure]:
                said[measure].add(place)
            if is_right:
                right[measure].add(mention)
        for measure, mentions in wanted.items():
            tallies[measure].add(said[measure], mentions, right[measure])
    return {measure: tally.figures() for measure, tally in tallies.items()}


def score_gap(passages: Sequence[Text], records: Sequence[list[Record]]) -> Figures:
    """Whether the pronoun is of one entity with each of two names, as GAP's own scorer counts."""
    tally = Tally()
    for passage, found in zip(passages, records, strict=True):
        pronoun, names = passage.question
        entities = [(record["head"]["start"], record["entity"]) for record in found]
        meant = next((entity for head, entity in entities if head == pronoun), None)
        heads = [head for head, entity in entities if meant is not None and entity == meant]
        tally.add(
            {at for at, (a, b, _) in enumerate(names) if any(a <= head < b for head in heads)},
            {at for at, (_, _, is_meant) in enumerate(names) if is_meant},
        )
    return tally.figures()
