"""What the scorers on CoNLL-U files share: a sentence's text, its words, and their offsets."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

from ncsdp.data import InputError
from ncsdp.data.files import FilePath, read_lines

Record = dict[str, Any]  # of `--to events`
_TEXT, _COLUMNS = "# text = ", 10


class Word(NamedTuple):
    form: str
    lemma: str
    upos: str
    xpos: str
    features: str
    head: int  # from 0
    relation: str


def blocks(path: FilePath) -> Iterator[tuple[str, list[list[str]]]]:
    """Each sentence's text, and the cells of its words."""
    for is_sentence, block in groupby(read_lines(path), lambda line: bool(line[1])):
        if not is_sentence:
            continue
        numbers, lines = zip(*block, strict=True)
        rows = [line.split("\t") for line in lines if line.partition("\t")[0].isdigit()]
        text = next((line.removeprefix(_TEXT) for line in lines if line.startswith(_TEXT)), None)
        if rows and (text is None or min(map(len, rows)) < _COLUMNS):
            raise InputError(f"this needs CoNLL-U with a line {_TEXT!r}", path, numbers[0])
        if rows:
            yield text, rows


def words_of(rows: list[list[str]]) -> list[Word]:
    return [Word(*row[1:6], int(row[6]) - 1, row[7]) for row in rows]


def offsets(text: str, words: list[Word]) -> dict[int, int]:
    """The word at each offset of `text`."""
    word_at, reached = {}, 0
    for at, word in enumerate(words):
        if (start := text.find(word.form, reached)) >= 0:
            reached = start + len(word.form)
            word_at |= dict.fromkeys(range(start, reached), at)
    return word_at
