"""Turns what a caller gives into graphs without arcs, or says what to give instead."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import starmap
from typing import Any

from ncsdp.data import Graph, InputError, Token
from ncsdp.data.errors import InputTypeError
from ncsdp.data.text import sentence_graph

Sentence = str | Sequence[str] | Graph
Document = str | tuple[Any, str]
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


def _document(position: int, document: Any) -> tuple[Any, str]:
    is_pair = isinstance(document, tuple | list) and len(document) == 2
    key, text = document if is_pair else (position, document)
    # A table's empty cell is None, or in pandas NaN or NA.
    is_missing = text is None or (isinstance(text, float) and math.isnan(text))
    if is_missing or type(text).__name__ == "NAType":
        return key, ""
    if not isinstance(text, str):
        raise _wrong_type(text, "a document must be a string, or a key and a string")
    return key, text


def as_documents(texts: Iterable[Document]) -> Iterator[tuple[Any, str]]:
    if isinstance(texts, str):
        raise InputTypeError("give a list of texts; for one, call parse_text(text)")
    if isinstance(texts, Mapping):
        texts = texts.items()
    if hasattr(texts, "columns"):  # a table would give the names of its columns
        raise InputTypeError('give the texts of a table, as in zip(table["id"], table["text"])')
    if not _is_list(texts):
        raise _wrong_type(texts, "give a list of texts")
    return starmap(_document, enumerate(texts))


def check_text(text: str) -> str:
    if not isinstance(text, str):
        raise _wrong_type(text, "parse_text takes one string (and parse a list of sentences)")
    return text
