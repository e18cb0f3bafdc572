"""Scores whole events against a treebank with enhanced Universal Dependencies.

A verb's event is right if its numbered roles hold the verb's subjects and objects, with doer and
done-to the right way round, and no noun that the treebank does not tie to the verb. An event on a
noun or a name is wrong. Recall is over the verbs with a subject or an object.

UD and DM disagree on some words, so their events are not judged: "be", participles that only
describe a noun, nouns with a copula, gerunds tagged as nouns, hyphenated verbs and prepositions.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ncsdp.data import InputError
from ncsdp.data.files import FilePath
from scorers.conllu import Record, Word, blocks, offsets, words_of
from scorers.tally import Tally

_WITHIN_A_NAME = "appos", "compound", "fixed", "flat", "goeswith", "nmod:desc", "nummod"
_DEPS = 8


class Sentence(NamedTuple):
    text: str
    words: list[Word]
    word_at: dict[int, int]  # by offset
    enhanced: dict[int, list[tuple[str, int]]]  # each head's relations and dependents

    def is_noun(self, at: int) -> bool:
        word = self.words[at]
        return word.upos in ("NOUN", "PROPN", "PRON") and word.xpos[:1] != "W"

    def name_head(self, at: int) -> int:
        while self.words[at].relation.startswith(_WITHIN_A_NAME):
            at = self.words[at].head
        return at

    def relations(self, head: int) -> list[str]:
        return [relation for relation, _ in self.enhanced[head]]


def read(path: FilePath) -> list[Sentence]:
    sentences = []
    for text, rows in blocks(path):
        enhanced = defaultdict(list)
        for at, row in enumerate(rows):
            for head, _, relation in (edge.partition(":") for edge in row[_DEPS].split("|")):
                if head.isdigit():
                    enhanced[int(head) - 1].append((relation, at))
        words = words_of(rows)
        sentences.append(Sentence(text, words, offsets(text, words), enhanced))
    if not any(sentence.enhanced for sentence in sentences):
        raise InputError("it has no enhanced dependencies; give CoNLL-U with DEPS", path)
    return sentences


class _Frame:
    """The nouns that the treebank ties to one verb."""

    def __init__(self, sentence: Sentence, verb: int) -> None:
        self._sentence, word = sentence, sentence.words[verb]
        self._nouns = [
            (relation, sentence.name_head(at))
            for relation, at in sentence.enhanced[verb]
            if sentence.is_noun(at)
        ]
        is_participle = word.relation == "acl" or "aux:pass" in sentence.relations(verb)
        self.is_passive = "Voice=Pass" in word.features or (word.xpos == "VBN" and is_participle)
        self.subjects = self._with(lambda r: r.startswith("nsubj") and not r.endswith("outer"))
        objects = self._with(lambda relation: relation in ("obj", "iobj"))
        self.agents = self._with(lambda relation: relation in ("obl:agent", "obl:by"))
        self.doers = self.agents if self.is_passive else self.subjects
        self.done_to = objects | self.subjects if self.is_passive else objects
        self.needed = (self.subjects | objects) - self._with(lambda r: r.endswith("xsubj"))
        self.tied = {at for _, at in self._nouns} | set(self._described(verb))
        self.tied |= {
            at
            for at, w in enumerate(sentence.words)
            if w.relation == "conj" and w.head in self.tied
        }

    def _with(self, fits) -> set[int]:
        return {at for relation, at in self._nouns if fits(relation)}

    def _described(self, clause: int) -> Iterator[int]:
        """The noun on which the verb's relative or participial clause hangs, if any."""
        words = self._sentence.words
        while words[clause].relation in ("ccomp", "conj", "xcomp"):
            clause = words[clause].head
        if words[clause].relation.startswith(("acl", "amod")):
            yield self._sentence.name_head(words[clause].head)

    def admits(self, role: str, at: int) -> bool:
        is_doer = role == "ARG1"
        others = self.done_to - self.doers if is_doer else self.doers - self.done_to - self.agents
        # UD gives a gerund or a participle no subject, so any noun may be that.
        may_be_understood = not self.subjects and is_doer != self.is_passive
        is_free = at in self.tied or may_be_understood or not self._sentence.is_noun(at)
        return is_free and at not in others


def _is_right(sentence: Sentence, verb: int, event: Record) -> bool:
    frame = _Frame(sentence, verb)
    given = [
        (argument["role"], sentence.name_head(sentence.word_at[argument["head"]["start"]]))
        for argument in event["arguments"]
        if argument["role"].startswith("ARG") and argument["head"]["start"] in sentence.word_at
    ]
    return frame.needed <= {at for _, at in given} and all(frame.admits(*link) for link in given)


def _is_judged(sentence: Sentence, at: int, event: Record) -> bool:
    word, predicate = sentence.words[at], event["predicate"]
    if event["status"] == "modifier" or predicate["lemma"] == "be" or "-" in predicate["text"]:
        return False
    if word.upos == "NOUN" and word.form.endswith("ing") and word.relation != "compound":
        return False
    is_plain_noun = word.upos in ("NOUN", "PROPN") and "cop" not in sentence.relations(at)
    return word.relation != "case" and (word.upos == "VERB" or is_plain_noun)


def judged(sentence: Sentence, records: list[Record]) -> Iterator[tuple[int, Record, bool]]:
    """Each judged event, after the position of its word, and whether it is right."""
    for event in records:
        at = sentence.word_at.get(event["predicate"]["start"])
        if at is not None and _is_judged(sentence, at, event):
            yield at, event, sentence.words[at].upos == "VERB" and _is_right(sentence, at, event)


def score(sentences: Sequence[Sentence], events: Sequence[list[Record]]) -> dict[str, float]:
    """`events` has each sentence's records, with offsets into its text."""
    tally = Tally()
    for sentence, records in zip(sentences, events, strict=True):
        verdicts = [(at, is_right) for at, _, is_right in judged(sentence, records)]
        wanted = {
            at
            for at, word in enumerate(sentence.words)
            if word.upos == "VERB" and word.lemma != "be" and word.relation != "amod"
            if any(name.startswith(("nsubj", "obj")) for name in sentence.relations(at))
        }
        # A verb may have several events, and each counts for precision.
        tally.said += len(verdicts)
        tally.right += sum(is_right for _, is_right in verdicts)
        tally.wanted += len(wanted)
        tally.found += len(wanted & {at for at, is_right in verdicts if is_right})
    return tally.figures()
