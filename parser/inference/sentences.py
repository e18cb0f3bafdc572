"""Turns what a caller gives into graphs without arcs, or says what to give instead."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ncsdp.data import Graph, InputError, Token
from ncsdp.data.errors import InputTypeError
from ncsdp.data.text import sentence_graph

Sentence = str | Sequence[str] | Graph
_EXPECTED = "a sentence must be a string, a Graph or a list of non-empty strings"


def _wrong_type(value: object, expected: str) -> InputTypeError:
    fix = ""
    if isinstance(value, Mapping):
        fix = '; give the field that holds the text, such as record["text"]'
    elif isinstance(value, bytes | bytearray):
        fix = "; decode it first"
    elif isinstance(value, os.PathLike):
        fix = "; read the file first, with read_graphs(path) or path.read_text()"
    return InputTypeError(f"{expected}, not {value!r:.60}{fix}")


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, Mapping | bytes | bytearray)


def as_graph(sentence: Sentence) -> Graph:
    if isinstance(sentence, Graph):
        return sentence
    if isinstance(sentence, str):
        return sentence_graph(sentence)
    if not _is_list(sentence) or isinstance(sentence, set | frozenset):
        raise _wrong_type(sentence, _EXPECTED)
    words = list(sentence)
    if not all(isinstance(word, str) for word in words):
        raise _wrong_type(sentence, _EXPECTED)
    if not all(words):
        raise InputError(f"{_EXPECTED}, not {sentence!r:.60}")
    return Graph(list(map(Token, words)))


def as_graphs(sentences: Iterable[Sentence]) -> Iterator[Graph]:
    if isinstance(sentences, str | Graph):
        raise InputTypeError(
            "give a list of sentences: parse([sentence]), not parse(sentence); "
            "for a whole document, call parse_text(text)"
        )
    if not _is_list(sentences):
        raise _wrong_type(sentences, "give a list of sentences")
    return map(as_graph, sentences)


def check_text(text: str) -> str:
    if not isinstance(text, str):
        raise _wrong_type(text, "parse_text takes one string (and parse a list of sentences)")
    return text
