"""Scores triples against CaRB, with the default matcher of Bhardwaj, Aggarwal and Mausam (2019).

Every triple counts. CaRB's own scorer also picks the best threshold of confidence.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ncsdp.data import InputError
from ncsdp.data.files import FilePath, read_lines
from scorers.tally import Tally

_FORMS_OF_BE = {"am", "are", "be", "been", "being", "is", "was", "were"}
_OF_SPEECH = "added", "adds", "said", "says", "told"
_CONTEXT = "C: "  # marks an argument that is not scored


class Extraction(NamedTuple):
    """Tokens with spaces between. All arguments after the first are joined into the second."""

    relation: str
    arguments: list[str]


class Sentence(NamedTuple):
    text: str  # tokenised
    extractions: list[Extraction]


def read(path: FilePath) -> list[Sentence]:
    by_text: dict[str, list[Extraction]] = {}
    for number, line in read_lines(path):
        text, *parts = (cell.strip() for cell in line.strip().split("\t"))
        if not text:
            continue
        if not parts:
            raise InputError("this is no tuple; give CaRB's data/gold/dev.tsv", path, number)
        arguments = [part for part in parts[1:] if _CONTEXT not in part]
        if arguments[1:]:
            arguments = [arguments[0], " ".join(arguments[1:])]
        by_text.setdefault(text, []).append(Extraction(parts[0], arguments))
    return [Sentence(*item) for item in by_text.items()]


def _bags(extraction: Extraction) -> list[Counter[str]]:
    return [Counter(part.split()) for part in (extraction.relation, *extraction.arguments)]


def _word_overlap(gold: Extraction, ours: Extraction) -> tuple[float, float]:
    """Precision and recall of the words, part against part. The relations must share one."""
    wanted = _bags(gold)
    given = _bags(ours)[: len(wanted)]
    if len(given) < len(wanted):
        return 0, 0
    common = [(one & other).total() for one, other in zip(wanted, given, strict=True)]
    if given[0]["be"] > wanted[0]["be"] and not _FORMS_OF_BE.isdisjoint(wanted[0]):
        common[0] += 1
    if not common[0]:
        return 0, 0
    words_given, words_wanted = (sum(map(Counter.total, bags)) for bags in (given, wanted))
    return sum(common) / words_given, sum(common) / words_wanted


def _match(gold: Extraction, triple: Sequence[str]) -> tuple[float, float]:
    subject, relation, *others = triple
    ours = Extraction(relation, [subject, " ".join(others)] if any(others) else [subject])
    straight = _word_overlap(gold, ours)
    if not any(verb in gold.relation for verb in _OF_SPEECH):
        return straight
    # The gold has the speaker now first and now last.
    return max(straight, _word_overlap(gold, ours._replace(arguments=ours.arguments[::-1])))


def score(
    sentences: Sequence[Sentence], triples: Sequence[Sequence[Sequence[str]]]
) -> dict[str, float]:
    """`triples` has, for each sentence, tuples of subject, relation, object and further phrases."""
    tally = Tally()
    for sentence, ours in zip(sentences, triples, strict=True):
        matches = [[_match(gold, triple) for triple in ours] for gold in sentence.extractions]
        tally.said, tally.wanted = tally.said + len(ours), tally.wanted + len(matches)
        tally.found += sum(max((recall for _, recall in row), default=0) for row in matches)
        # For precision, each triple and each gold tuple is used once, the best pairs first.
        ranked = sorted(
            (-precision, gold, triple)
            for gold, row in enumerate(matches)
            for triple, (precision, _) in enumerate(row)
        )
        used_gold, used_triples = set(), set()
        for negative, gold, triple in ranked:
            if gold not in used_gold and triple not in used_triples:
                tally.right -= negative
                used_gold.add(gold)
                used_triples.add(triple)
    return tally.figures()
