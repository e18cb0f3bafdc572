"""Scores events against Universal PropBank's English, for all verbs but "be".

links:    from a verb to the head of a nominal core argument. Any such argument is right, but recall
          is over those without a preposition.
roles:    the same, but a link is wrong if it mixes up doer and done-to.
negation: verbs with ARGM-NEG.
modal:    verbs whose ARGM-MOD is a modal auxiliary.
particle: verbs with a `compound:prt`, which must end the event's lemma.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ncsdp.data import InputError
from ncsdp.data.files import FilePath
from scorers.conllu import Record, Word, blocks, offsets, words_of
from scorers.tally import Tally

MEASURES = "links", "roles", "negation", "modal", "particle"
_NOMINAL = "NOUN", "PROPN", "PRON"
_WITHIN_A_NAME = "compound", "fixed", "flat", "goeswith", "nummod"
_SEMI_MODALS = "have to", "need to", "be going to", "used to"
_CORE = re.compile(r"ARG\d")
_FRAME = 10  # the column after CoNLL-U's own. Then comes one of roles for each predicate.


class Sentence(NamedTuple):
    text: str
    words: list[Word]
    word_at: dict[int, int]  # by offset
    roles: dict[int, list[str]]  # for each verb, the role of every word

    def name_head(self, at: int) -> int:
        """Schemes differ in which word heads "Ida Berg" or "two hens", so any of them will do."""
        while self.words[at].relation.partition(":")[0] in _WITHIN_A_NAME:
            at = self.words[at].head
        return at

    def dependents(self, head: int, relation: str) -> list[Word]:
        return [word for word in self.words if (word.head, word.relation) == (head, relation)]


def _sentences(path: FilePath) -> Iterator[Sentence]:
    for text, rows in blocks(path):
        predicates = [at for at, row in enumerate(rows) if "".join(row[_FRAME:][:1]).strip("_")]
        if not predicates or min(map(len, rows)) <= _FRAME + len(predicates):
            continue  # it was not annotated
        words = words_of(rows)
        roles = {
            at: [row[column] for row in rows]
            for column, at in enumerate(predicates, _FRAME + 1)
            if words[at].upos == "VERB" and words[at].lemma != "be"
        }
        yield Sentence(text, words, offsets(text, words), roles)


def read(path: FilePath) -> list[Sentence]:
    if not (sentences := list(_sentences(path))):
        raise InputError("it has no PropBank roles; give a file like en_ewt-up-dev.conllu", path)
    return sentences


def _mixes_up(sentence: Sentence, verb: int, at: int, role: str) -> bool:
    """Without an ARG0, as in "The door opened", an active verb's argument may have either role."""
    gold = sentence.roles[verb]
    if role != "ARG1":
        return gold[at] == "ARG0"
    has_doer = "ARG0" in gold or "Voice=Pass" in sentence.words[verb].features
    return has_doer and gold[at] != "ARG0" and bool(_CORE.fullmatch(gold[at]))


def _count_links(sentence: Sentence, verb: int, event: Record, tallies: dict[str, Tally]) -> None:
    words = sentence.words
    core = {
        sentence.name_head(at)
        for at, role in enumerate(sentence.roles[verb])
        if _CORE.fullmatch(role) and words[at].upos in _NOMINAL
    }
    direct = {at for at in core if not sentence.dependents(at, "case")}
    linked, mixed_up = set(), set()
    for argument in event.get("arguments", ()):
        start, role = argument["head"]["start"], argument["role"]
        if not role.startswith("ARG") or start not in sentence.word_at:
            continue
        word = words[at := sentence.name_head(sentence.word_at[start])]
        # PropBank marks only the first of several conjuncts.
        is_later_conjunct = at not in core and word.relation == "conj" and word.head in core
        if word.upos in _NOMINAL and not is_later_conjunct:
            linked.add(at)
            if _mixes_up(sentence, verb, at, role):
                mixed_up.add(at)
    tallies["links"].add(linked, direct, linked & core)
    tallies["roles"].add(linked, direct, linked & core - mixed_up)


def _count_marks(sentence: Sentence, verb: int, event: Record, tallies: dict[str, Tally]) -> None:
    roles, particles = sentence.roles[verb], sentence.dependents(verb, "compound:prt")
    tagged = zip(roles, (word.xpos for word in sentence.words), strict=True)
    ours_and_gold = {
        "negation": (event.get("negated"), "ARGM-NEG" in roles),
        "modal": (event.get("modal") not in (None, *_SEMI_MODALS), ("ARGM-MOD", "MD") in tagged),
        "particle": (
            event and event["predicate"]["lemma"].partition(" ")[2],
            particles and particles[0].form.lower(),
        ),
    }
    for name, values in ours_and_gold.items():
        tallies[name].add(*({value} if value else set() for value in values))


def score(
    sentences: Sequence[Sentence], events: Sequence[list[Record]]
) -> dict[str, dict[str, float]]:
    """`events` has each sentence's records, with offsets into its text."""
    tallies = {name: Tally() for name in MEASURES}
    for sentence, records in zip(sentences, events, strict=True):
        by_verb = {sentence.word_at.get(one["predicate"]["start"]): one for one in records}
        for verb in sentence.roles:
            _count_links(sentence, verb, by_verb.get(verb, {}), tallies)
            _count_marks(sentence, verb, by_verb.get(verb, {}), tallies)
    return {name: tally.figures() for name, tally in tallies.items()}
