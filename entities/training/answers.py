"""What a corpus says of our mentions: their types, and which candidates are right."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ncsdp.entities.features import Flags, Numbers, Sentence
from ncsdp.entities.model_file import TYPES
from ncsdp.entities.training.corpora import Annotation, Question, Text
from ncsdp.entities.word_classes import Form

_PRONOUN_WEIGHT = 2.0
_CORPUS_WEIGHTS = {"gum": 1.0, "litbank": 0.5, "gap": 3.0, "raw": 0.0}


class Answers(NamedTuple):
    """An anaphor's last choice is to have no antecedent."""

    types: Numbers  # (mentions), -1 where unknown
    is_right: Flags  # (anaphors, 2, CANDIDATES + 1)
    is_judged: Flags  # (anaphors, 2, CANDIDATES + 1): known to be right or wrong
    weights: NDArray[np.float32]  # (anaphors), 0 where nothing is known


class _Mention(NamedTuple):
    head: int  # offsets
    start: int
    end: int
    word: str
    form: Form


def _aligned(
    mentions: list[_Mention], annotations: Sequence[Annotation]
) -> tuple[dict[int, Annotation], set[int]]:
    """The annotation that each mention stands for, and the mentions that are within any."""
    by_size = sorted(annotations, key=lambda annotation: annotation.end - annotation.start)
    starts, ends = np.array([annotation[:2] for annotation in by_size]).reshape(-1, 2).T
    best: dict[Annotation, tuple[bool, int, int]] = {}
    covered = set()
    for at, (head, start, end, _, form) in enumerate(mentions):
        if len(around := np.flatnonzero((starts <= head) & (head < ends))):
            annotation = by_size[around[0]]
            covered.add(at)
            is_whole = form >= Form.DESCRIPTION or annotation.start == start
            if is_whole and (annotation.head is None or start <= annotation.head < end):
                merit = annotation.head == head, end - start, at
                best[annotation] = max(merit, best.get(annotation, merit))
    return {at: annotation for annotation, (*_, at) in best.items()}, covered


def _verdicts(mentions: list[_Mention], text: str, question: Question) -> Numbers:
    """For each mention, 1 if it is the name that GAP's pronoun means, -1 if not, 0 if unknown."""
    verdicts = np.zeros(len(mentions), np.int64)
    pronoun = next((m for m in mentions if m.head == question.pronoun), None)
    is_named = any(is_meant for *_, is_meant in question.names)
    for at, mention in enumerate(mentions):
        is_name = mention.form == Form.NAME
        spelt = [meant for a, b, meant in question.names if mention.word in text[a:b].split()]
        if own := [meant for a, b, meant in question.names if a <= mention.head < b]:
            verdicts[at] = 1 if own[0] else -1
        elif is_name and len(spelt) == 1:
            verdicts[at] = 1 if spelt[0] else -1
        elif pronoun and mention.form < Form.DESCRIPTION:
            verdicts[at] = -(mention.form != pronoun.form)
        elif is_named and not spelt:
            verdicts[at] = -1 if is_name or mention.form == Form.GROUP else 0
    return verdicts


def answers_of(
    text: Text, sentences: list[Sentence], anaphors: Numbers, candidates: Numbers, is_open: Flags
) -> Answers:
    mentions = [
        _Mention(spans[head][0], spans[first][0], spans[last][1], graph.tokens[head].form, form)
        for graph, index, phrases, _ in sentences
        for spans in [index.spans]
        for head, first, last, form in phrases
    ]
    forms = np.array([mention.form for mention in mentions], np.int64)[anaphors]
    types, chains = np.full((2, len(mentions)), -1)
    aligned, covered = _aligned(mentions, text.annotations)
    numbers: dict[str, int] = {}
    for at, annotation in aligned.items():
        chains[at] = numbers.setdefault(annotation.chain, len(numbers))
        types[at] = TYPES.index(annotation.type) if annotation.type in TYPES else -1
    own, is_real = chains[anaphors], is_open[:, 0]
    is_right, is_judged = is_real & (chains[candidates] == own[:, None]), is_real.copy()
    is_known, may_be_new = np.zeros((2, len(anaphors)), np.bool_)
    if text.corpus == "gum":
        types[sorted(set(range(len(mentions))) - covered)] = TYPES.index("none")
        is_right &= own[:, None] >= 0
        is_known = (own >= 0) | (forms < Form.DESCRIPTION)
    elif text.corpus == "litbank":
        # It marks only people, places and the like, so any other "it" means none of those.
        may_be_new = (own < 0) & ((forms == Form.IT) | (forms == Form.THEY))
        is_known = may_be_new | ((own >= 0) & (forms < Form.DESCRIPTION))
    elif text.question:
        verdicts = _verdicts(mentions, text.text, text.question)[candidates]
        is_known = np.array([mentions[at].head == text.question.pronoun for at in anaphors], bool)
        may_be_new = np.asarray(~(is_real & (verdicts > 0)).any(1))
        is_right = is_real & (verdicts >= np.where(may_be_new, 0, 1)[:, None])
        is_judged = is_right | (is_real & (verdicts < 0))
    weights = is_known * np.where(forms < Form.DESCRIPTION, _PRONOUN_WEIGHT, 1.0)
    is_right, is_judged = is_right[:, None] & is_open, is_judged[:, None] & is_open
    is_new = may_be_new[:, None, None] | ~is_right.any(2, keepdims=True)
    return Answers(
        types,
        np.concatenate([is_right, is_new], axis=2),
        np.concatenate([is_judged, np.ones_like(is_new)], axis=2),
        (weights * _CORPUS_WEIGHTS[text.corpus]).astype(np.float32),
    )
