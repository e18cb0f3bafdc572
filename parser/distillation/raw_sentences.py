"""Chooses the sentences of raw text that a teacher is to label."""

import hashlib
import logging
import re
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ncsdp.data import Graph
from ncsdp.parser.training.spool import GraphSpool

Floats = NDArray[np.float64]
Keys = NDArray[np.uint64]
Numbers = NDArray[np.int64]
logger = logging.getLogger(__name__)
_MIN_TOKENS, _MAX_TOKENS = 2, 120
# Tables, code and markup, and the holes that are left where markup was removed.
_DEBRIS = re.compile(r"[|{}\\^\ufffd]|\( [);,]|, [,.;](?: |$)")
_MIN_SHARE_OF_WORDS = 1 / 3
_WORD = re.compile(r"[^\W_]+")
# So many words in a row mark a sentence as an edited copy of another.
_SHARED_RUN = 8


def is_language(words: list[str]) -> bool:
    """Headings, list items, lines of logs, amounts and citations are. Tables and code are not."""
    lettered = sum(word[0].isalpha() for word in words)
    return lettered >= _MIN_SHARE_OF_WORDS * len(words) and not _DEBRIS.search(" ".join(words))


is_prose = is_language  # its released name


def _plain_words(graph: Graph) -> list[str]:
    return _WORD.findall(" ".join(graph.words).casefold())


def _key(plain: list[str]) -> int:
    """The same for copies that differ in case, punctuation or tokens."""
    return int.from_bytes(hashlib.blake2b("".join(plain).encode(), digest_size=8).digest())


def _runs(plain: list[str]) -> Iterator[tuple[str, ...]]:
    return zip(*(plain[start:] for start in range(_SHARED_RUN)), strict=False)


def _usable(
    text: Iterable[Graph], gold: Iterable[Graph], held_out: Iterable[Graph], dropped: Counter[str]
) -> Iterator[tuple[int, Graph]]:
    """The usable sentences with their keys. The others are counted in `dropped`, by reason."""
    unseen = list(map(_plain_words, held_out))
    forbidden = set(map(_key, unseen))
    forbidden_runs = {run for plain in unseen for run in _runs(plain)}
    seen = {_key(_plain_words(graph)) for graph in gold}
    for graph in text:
        plain = _plain_words(graph)
        if (key := _key(plain)) in forbidden or not forbidden_runs.isdisjoint(_runs(plain)):
            dropped["repeat held-out ones"] += 1
        elif not _MIN_TOKENS <= len(graph.tokens) <= _MAX_TOKENS:
            dropped[f"are not of {_MIN_TOKENS} to {_MAX_TOKENS} tokens"] += 1
        elif not is_language(graph.words):
            dropped["are tables, code or markup"] += 1
        elif key in seen:
            dropped["repeat others"] += 1
        else:
            seen.add(key)
            yield key, Graph(graph.tokens, source=graph.source, line=graph.line)


def _within_budget(
    worths: Floats, keys: Keys, sizes: Numbers, texts: Numbers, words: int
) -> Numbers:
    """The numbers of the sentences of most worth, or else of an even sample."""
    ranked = np.lexsort((keys, worths))[::-1]
    # A small file is given for a reason, and a model can be sure of what it gets wrong. So each
    # file gets half of an even share, whatever its sentences seem worth.
    names, is_owed = np.unique(texts), np.zeros(len(ranked), bool)
    for name in names:
        own = texts[ranked] == name
        is_owed[own] = sizes[ranked[own]].cumsum() <= words / len(names) / 2
    ranked = np.concatenate([ranked[is_owed], ranked[~is_owed]])
    return ranked[: np.searchsorted(sizes[ranked].cumsum(), words) + 1]


def stream_chosen(
    text: Iterable[Graph],
    gold: Iterable[Graph],
    held_out: Iterable[Graph],
    words: int | None,
    worth: Callable[[Iterable[Graph]], Iterable[float]] | None = None,
    spool_near: Path | None = None,
) -> Iterator[Graph]:
    """Distinct sentences that are in neither `gold` nor `held_out`, in a random order.

    With `words`, about so many tokens: the sentences of most `worth`, or else an even sample.
    """
    dropped, sentences = Counter[str](), GraphSpool(near=spool_near)
    keys, sizes, texts = array("Q"), array("q"), array("q")
    sources: dict[str | None, int] = {}
    for key, graph in _usable(text, gold, held_out, dropped):
        sentences.append(graph)
        keys.append(key)
        sizes.append(len(graph.tokens))
        texts.append(sources.setdefault(graph.source, len(sources)))
    chosen = np.arange(len(keys))
    if words and sum(sizes) > words:
        worths = np.fromiter(worth(sentences), float) if worth else np.zeros(len(keys))
        chosen = _within_budget(worths, np.array(keys), np.array(sizes), np.array(texts), words)
    tokens = np.array(sizes)[chosen].sum()
    reasons = "".join(f"; {count:,} {reason}" for reason, count in dropped.most_common())
    logger.info(
        "Chose %s sentences of raw text (%s tokens)%s.", f"{len(chosen):,}", f"{tokens:,}", reasons
    )
    for number in chosen[np.array(keys)[chosen].argsort()[::-1]]:
        yield sentences[number]


def choose_sentences(
    text: Iterable[Graph],
    gold: Iterable[Graph],
    held_out: Iterable[Graph],
    words: int | None,
    worth: Callable[[Iterable[Graph]], Iterable[float]] | None = None,
) -> list[Graph]:
    """`stream_chosen` as a list."""
    return list(stream_chosen(text, gold, held_out, words, worth))
