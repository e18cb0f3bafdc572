"""Reads GUM, LitBank and GAP, in their published formats, as raw text with annotated spans."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ncsdp.data import InputError
from ncsdp.data.files import FilePath, read_lines

_BRACKET = re.compile(r"\(([^()|]+)(\))?|([^()|]+)\)")
_ENTITY = re.compile(r"(?:^|\|)Entity=([^|]*)")
_GAP_COLUMNS = "Text Pronoun-offset A A-offset A-coref B B-offset B-coref".split()  # noqa: SIM905
# LitBank is tokenised, and the parser and the encoder expect text as people write it.
_CLINGS_LEFT = re.compile(r"[.,;:!?)\]”’]+|n['’]t|['’](?:s|d|ll|m|re|ve)", re.IGNORECASE)
_CLINGS_RIGHT = ("(", "[", "“", "‘")


class Annotation(NamedTuple):
    start: int
    end: int
    chain: str
    type: str | None = None  # GUM's entity type
    head: int | None = None  # the offset of its head word, where the corpus has syntax
    tag: str | None = None  # that word's universal POS tag


class Question(NamedTuple):
    """Of GAP: a pronoun's offset, and two names as (start, end, whether it is meant)."""

    pronoun: int
    names: list[tuple[int, int, bool]]


class Text(NamedTuple):
    corpus: str  # "gum", "litbank", "gap" or "raw"
    text: str
    annotations: tuple[Annotation, ...] = ()
    question: Question | None = None


def _blocks(path: FilePath) -> Iterator[list[str]]:
    lines = (line for _, line in read_lines(path))
    return (list(block) for has_text, block in groupby(lines, bool) if has_text)


def _brackets(marks: list[str]) -> Iterator[tuple[int, int, list[str]]]:
    """Each span's first token, last token and fields, from marks like "(3-person" and "3)"."""
    opened = defaultdict[str, list[tuple[int, list[str]]]](list)
    for at, mark in enumerate(marks):
        for opening, closed, closing in _BRACKET.findall(mark):
            fields = (opening or closing).split("-")
            if opening:
                opened[fields[0]].append((at, fields))
            if (closed or closing) and opened[fields[0]]:
                first, fields = opened[fields[0]].pop()
                yield first, at, fields


def _gum_sentence(block: list[str], sentence: str, offset: int) -> Iterator[Annotation]:
    rows = [line.split("\t") for line in block if line.partition("\t")[0].isdigit()]
    spans, reached = [], 0
    for row in rows:
        start = sentence.find(row[1], reached)
        start, reached = (start, start + len(row[1])) if start >= 0 else (reached, reached)
        spans.append((offset + start, offset + reached))
    marks = [match[1] if (match := _ENTITY.search(row[-1])) else "" for row in rows]
    for first, last, (chain, kind, *_) in _brackets(marks):
        inside = range(first, last + 1)
        head = next(at for at in inside if int(rows[at][6]) - 1 not in inside)
        yield Annotation(
            spans[first][0], spans[last][1], chain, kind, spans[head][0], rows[head][3]
        )


def read_gum(path: FilePath) -> list[Text]:
    documents: list[tuple[list[str], list[Annotation]]] = []
    for block in _blocks(path):
        comments = dict(line.partition(" = ")[::2] for line in block if line.startswith("#"))
        if "# newdoc id" in comments:
            documents.append(([], []))
        if not documents or "# text" not in comments:
            raise InputError("this is not GUM's CoNLL-U, with # newdoc id and # text", path)
        parts, annotations = documents[-1]
        parts += ["\n\n" if "# newpar" in comments else " "] * bool(parts)
        annotations += _gum_sentence(block, comments["# text"], sum(map(len, parts)))
        parts.append(comments["# text"])
    return [Text("gum", "".join(parts), tuple(found)) for parts, found in documents]


def _novel(rows: list[list[str]]) -> Text:
    text, spans, is_quoted, clings = "", [], False, True
    for row in rows:
        word = row[3]
        is_quoted ^= word == '"'
        if not (clings or _CLINGS_LEFT.fullmatch(word) or (word == '"' and not is_quoted)):
            text += " "
        spans.append((len(text), len(text := text + word)))
        clings = word in _CLINGS_RIGHT or (word == '"' and is_quoted)
    found = _brackets([row[-1] for row in rows])
    return Text(
        "litbank", text, tuple(Annotation(spans[a][0], spans[b][1], f[0]) for a, b, f in found)
    )


def read_litbank(path: FilePath) -> list[Text]:
    lines = (line for block in _blocks(path) for line in block if not line.startswith("#"))
    rows = [line.split("\t") for line in lines]
    if any(len(row) < 12 for row in rows):
        raise InputError("this is not LitBank's coreference, in the CoNLL-2012 format", path)
    return [_novel(list(novel)) for _, novel in groupby(rows, lambda row: row[0])]


def read_gap(path: FilePath) -> list[Text]:
    header, *rows = [line.split("\t") for block in _blocks(path) for line in block] or [[]]
    if not set(_GAP_COLUMNS) <= set(header):
        raise InputError(f"this is not GAP, with the columns {', '.join(_GAP_COLUMNS)}", path)
    texts: list[Text] = []
    for row in (dict(zip(header, cells, strict=False)) for cells in rows):
        if not all(map(row.get, _GAP_COLUMNS)):
            raise InputError("this row lacks a cell; copy the file again", path, len(texts) + 2)
        names = [
            (start := int(row[f"{x}-offset"]), start + len(row[x]), row[f"{x}-coref"] == "TRUE")
            for x in "AB"
        ]
        texts.append(Text("gap", row["Text"], (), Question(int(row["Pronoun-offset"]), names)))
    return texts
