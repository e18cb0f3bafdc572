"""The features by which the network knows a token. Stored vocabularies rely on these strings."""

import re
import string
from functools import lru_cache

from ncsdp.configs import ModelConfig
from ncsdp.data import Graph
from ncsdp.data.words import normalize_word

WHOLE_WORD_PREFIXES = ("word:", "lemma:", "pos:")
_MAX_CHARACTERS = 48
_DIGIT, _REPEATS = re.compile(r"\d"), re.compile(r"(.)\1\1+")
_ASCII_CLASSES = str.maketrans(string.ascii_letters, "x" * 26 + "X" * 26)


def clip(word: str) -> str:
    """The word in its plain spelling, without the middle if it is absurdly long."""
    half = _MAX_CHARACTERS // 2
    return normalize_word(word if len(word) <= _MAX_CHARACTERS else word[:half] + word[-half:])


def _shape(word: str) -> str:
    if word.isascii():
        return _shortened(word.translate(_ASCII_CLASSES))
    return _shortened("".join("X" if c.isupper() else "x" if c.isalpha() else c for c in word))


@lru_cache(4096)
def _shortened(classes: str) -> str:
    return _REPEATS.sub(r"\1\1", classes)


def form_features(form: str) -> list[str]:
    word = clip(form)
    word = word if word.isalpha() else _DIGIT.sub("0", word)
    lower = word.lower()
    return [
        "word:" + lower,
        "shape:" + _shape(word),
        "prefix3:" + lower[:3],
        "prefix5:" + lower[:5],
        "suffix1:" + lower[-1:],
        "suffix2:" + lower[-2:],
        "suffix3:" + lower[-3:],
        "suffix4:" + lower[-4:],
    ]


def column_features(graph: Graph, config: ModelConfig) -> list[list[str]]:
    """For each optional column that the model reads, a feature per token."""
    columns = []
    if config.use_lemma:
        columns.append([f"lemma:{clip(token.lemma or '_').lower()}" for token in graph.tokens])
    if config.use_pos:
        columns.append([f"pos:{token.pos or '_'}" for token in graph.tokens])
    return columns


def check_input(graph: Graph, config: ModelConfig) -> None:
    """Refuse a sentence that is too long, or lacks a column that the model reads."""
    graph.check_length()
    check_columns(graph, config)


def check_columns(graph: Graph, config: ModelConfig) -> None:
    # SDP gives punctuation no lemma, so a sentence of nothing else may have none.
    has_words = config.use_lemma and any(word.isalnum() for word in graph.words)
    if has_words and not any(token.lemma for token in graph.tokens):
        raise graph.error(
            "has no lemmas, which this model needs; add them, or train with model.use_lemma=false"
        )
    if config.use_pos and graph.tokens and not any(token.pos for token in graph.tokens):
        raise graph.error(
            "has no POS tags, which this model needs; add them, or train with model.use_pos=false"
        )
