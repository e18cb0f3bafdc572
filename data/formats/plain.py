"""Sentences without annotation: `tokens`, a sentence a line, and running `text`."""

import re
from collections.abc import Iterable, Iterator

from ncsdp.data.files import Line
from ncsdp.data.graph import Graph, Token
from ncsdp.data.tokenizer import split_sentences, tokenize

_NUMBERED = re.compile(r"(\d+)\t([^\t]+)")
# Any blank separates tokens, except a no-break space inside a number such as 10 000.
_TOKEN = re.compile(r"(?:\S|(?<=\d)[\u00a0\u202f](?=\d))+")
_FINISHED = re.compile(r"""[.?!…]["'”’)\]]*$""")
# A shorter line that lacks a full stop is taken for a heading, not for wrapped text.
_MIN_WRAPPED_LINE = 55
# A paragraph is held in memory, so one without any full stop must be cut somewhere.
_MAX_WRAPPED_LINES = 1000


def split_id(line: str) -> tuple[str | None, str]:
    """The organisers' raw text has a number and a tab before each sentence."""
    match = _NUMBERED.fullmatch(line)
    return (match[1], match[2]) if match else (None, line)


def _graph(words: list[str], identifier: str | None, source: str, line: int) -> Graph:
    return Graph(list(map(Token, words)), id=identifier, source=source, line=line)


def read_tokens(lines: Iterable[Line], source: str) -> Iterator[Graph]:
    for number, line in lines:
        identifier, sentence = split_id(line)
        if words := _TOKEN.findall(sentence):
            yield _graph(words, identifier, source, number)


def _continues(previous: str, line: str) -> bool:
    """Whether a line break is only the wrapping of a paragraph."""
    if not line or split_id(line)[0] or split_id(previous)[0]:
        return False
    if _FINISHED.search(previous):
        # The period may belong to an abbreviation.
        word = previous.split()[-1]
        return word.endswith(".") and tokenize(f"{word} {line}")[0] == word != "."
    return (
        len(previous) >= _MIN_WRAPPED_LINE
        or previous.endswith(",")
        or (line.lstrip()[:1].islower() and _FINISHED.search(line) is not None)
    )


def _paragraphs(lines: Iterable[Line]) -> Iterator[Line]:
    first, held = 0, list[str]()
    for number, line in lines:
        if held and (len(held) == _MAX_WRAPPED_LINES or not _continues(held[-1], line)):
            yield first, " ".join(held)
            held = []
        if line.strip():
            first = first if held else number
            held.append(line)
    if held:
        yield first, " ".join(held)


def read_text(lines: Iterable[Line], source: str) -> Iterator[Graph]:
    for number, paragraph in _paragraphs(lines):
        identifier, text = split_id(paragraph)
        for words in [tokenize(text)] if identifier else split_sentences(text):
            yield _graph(words, identifier, source, number)


def format_tokens(graph: Graph, number: int) -> str:
    numbers_kept = (re.sub(r"(?<=\d) (?=\d)", "\u00a0", word) for word in graph.words)
    words = ["_".join(_TOKEN.findall(word)) or "_" for word in numbers_kept]
    return " ".join(words) + "\n" if words else ""
