"""Scores statuses against people's judgements. docs/benchmarks.md describes the two files."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from ncsdp.data.files import FilePath, read_lines
from scorers.tally import Tally, percent

Sentence = dict[str, Any]
Statuses = Mapping[int, str]  # of a sentence's events, by the offset of the predicate
FACTS = "asserted", "reported", "modifier"
_CLAIMS = {"asserted": "yes", "denied": "no"}


def read(path: FilePath) -> list[Sentence]:
    return [json.loads(line) for _, line in read_lines(path) if line]


def factuality(sentences: Sequence[Sentence], statuses: Sequence[Statuses]) -> dict[str, float]:
    """Whether the judged verbs happened. Only the last two figures count those with no event."""
    count = Counter(
        (found[verb] in FACTS, happened)
        for sentence, found in zip(sentences, statuses, strict=True)
        for verb, happened in sentence["verbs"]
        if verb in found
    )
    kept, invented, missed = count[True, True], count[True, False], count[False, True]
    judged = sum(len(sentence["verbs"]) for sentence in sentences)
    real = sum(happened for sentence in sentences for _, happened in sentence["verbs"])
    return {
        "accuracy": percent(count.total() - invented - missed, count.total()),
        "facts that did not happen": percent(invented, kept + invented),
        "real events kept": percent(kept, kept + missed),
        "verbs with an event": percent(count.total(), judged),
        "real events kept, of all verbs": percent(kept, real),
    }


def veridicality(
    sentences: Sequence[Sentence], statuses: Sequence[Statuses]
) -> dict[str, dict[str, float]]:
    """Whether a clause under "that" or "to" holds. Only `asserted` and `denied` claim anything."""
    ours = [found.get(one["verb"]) for one, found in zip(sentences, statuses, strict=True)]
    figures = {}
    for status, answer in _CLAIMS.items():
        tally = Tally()
        tally.add(
            {at for at, given in enumerate(ours) if given == status},
            {at for at, one in enumerate(sentences) if one["judged"] == answer},
        )
        figures[status] = tally.figures()
    return figures
