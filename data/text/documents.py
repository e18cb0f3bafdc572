"""Reads a document as it comes, and gives each sentence's graph its text and its offsets."""

import re
from collections.abc import Iterable, Iterator
from itertools import repeat
from typing import Literal

from ncsdp.data.files import PART_CHARACTERS, FilePath, Line
from ncsdp.data.graph import Graph, Span, Token
from ncsdp.data.text.layout import continuations
from ncsdp.data.text.sentences import sentence_spans, token_spans
from ncsdp.data.words import INVISIBLE

_NUMBERED = re.compile(r"\ufeff?(\d+)\t([^\t]+)")
_BLANK = re.compile(rf"[\s{INVISIBLE}]*")
_LINE_PART = re.compile(rf"[^\r\n]{{{PART_CHARACTERS}}}|[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
# So many lines are judged together, and so much running text is split at a time. That bounds
# the memory, so a sentence of over half as many characters is cut.
_BLOCK_LINES, _RUN_CHARACTERS = 200, 200_000


def split_id(line: str) -> tuple[str | None, str]:
    """The organisers' raw text has a number and a tab before each sentence."""
    match = _NUMBERED.fullmatch(line)
    return (match[1], match[2]) if match else (None, line)


def bare_tokens(forms: Iterable[str]) -> list[Token]:
    """`map(Token, forms)`, without the named tuple's slow constructor."""
    nothing = repeat(None)
    rows = zip(forms, nothing, nothing, nothing, strict=False)
    return list(map(tuple.__new__, repeat(Token), rows))


def _graph(
    text: str, spans: list[Span], offset: int, source: str | None, line: int | None
) -> Graph:
    """`spans` count within `text`, which starts at `offset` of its document."""
    first, last = (spans[0][0], spans[-1][1]) if spans else (0, 0)
    return Graph(
        bare_tokens([text[start:end] for start, end in spans]),
        source=source,
        line=line,
        text=text[first:last],
        offset=offset + first,
        spans=[(offset + start, offset + end) for start, end in spans] if offset else spans,
    )


def sentence_graph(sentence: str) -> Graph:
    """One sentence, whatever it holds."""
    return _graph(sentence, token_spans(sentence), 0, None, None)


def _is_whole(line: str) -> bool:
    """A very long line arrives in parts."""
    return len(line) < PART_CHARACTERS or line[-1] in "\r\n"


class _Reader:
    """Holds a run: text that has no certain boundary within it."""

    def __init__(self, source: str | None, offset: int = 0) -> None:
        self._source = source
        self._run: list[str] = []
        self._offset, self._size, self._line = offset, 0, 0
        self._opens: Literal["document", "paragraph"] | None = None if offset else "document"

    def _hold(self, number: int, text: str) -> None:
        self._line = self._line if self._run else number
        self._run.append(text)
        self._size += len(text)

    def _opened(self, graph: Graph) -> Graph:
        graph.opens, self._opens = self._opens, None
        return graph

    def _flush(self, *, goes_on: bool = False) -> Iterator[Graph]:
        """The run's sentences. If the text `goes_on`, its end waits, since it may be cut short."""
        text, offset, line, counted = "".join(self._run), self._offset, self._line, 0
        sentences = sentence_spans(text) if text else []
        waits_from = len(text)
        if goes_on and sentences:
            # Two sentences, for the boundary between them; of run-on text, one word.
            starts = [spans[0][0] for spans in sentences[-2:]] + [sentences[-1][-1][0], waits_from]
            waits_from = next(at for at in starts if len(text) - at <= _RUN_CHARACTERS / 2)
        for spans in sentences:
            if spans[-1][0] >= waits_from:
                spans = [span for span in spans if span[0] < waits_from]
            if spans:
                line, counted = line + text.count("\n", counted, spans[0][0]), spans[0][0]
                yield self._opened(_graph(text, spans, offset, self._source, line))
        self._run, self._size, self._offset = [], 0, offset + waits_from
        if waits_from < len(text):
            self._hold(line + text.count("\n", counted, waits_from), text[waits_from:])

    def _read_block(self, block: list[Line], known: int) -> Iterator[Graph]:
        """The first `known` lines have been read, and serve only as evidence."""
        texts = [text for _, text in block]
        for at, joins in enumerate([False, *continuations(texts)]):
            if at >= known:
                if not joins and at and _is_whole(texts[at - 1]):
                    yield from self._flush()
                self._hold(*block[at])
                if self._size >= _RUN_CHARACTERS:
                    yield from self._flush(goes_on=True)

    def sentence(self, number: int, line: str) -> Iterator[Graph]:
        """Take a whole line as one sentence, if it holds any token."""
        identifier, text = split_id(line.rstrip())
        start = len(line.rstrip()) - len(text)
        if spans := text and token_spans(text):
            graph = _graph(text, spans, self._offset + start, self._source, number)
            graph.id = identifier
            yield self._opened(graph)
        else:
            self._opens = self._opens or "paragraph"
        self._offset += len(line)

    def read(self, lines: Iterable[Line]) -> Iterator[Graph]:
        block: list[Line] = []
        known = size = 0
        for number, line in lines:
            is_alone = _is_whole(line) and (not block or _is_whole(block[-1][1]))
            if is_alone and (_BLANK.fullmatch(line) or _NUMBERED.fullmatch(line.rstrip())):
                if block:
                    yield from self._read_block(block, known)
                    yield from self._flush()
                    block, known, size = [], 0, 0
                yield from self.sentence(number, line)
                continue
            block.append((number, line))
            size += len(line)
            if len(block) >= _BLOCK_LINES or size >= _RUN_CHARACTERS:
                yield from self._read_block(block, known)
                block = block[-1:] if size >= _RUN_CHARACTERS else block[-_BLOCK_LINES // 10 :]
                known, size = len(block), 0
        if block:
            yield from self._read_block(block, known)
        yield from self._flush()


def read_text(lines: Iterable[Line], source: str | None) -> Iterator[Graph]:
    """The sentences of running text. `lines` are exact, with their line breaks."""
    return _Reader(source).read(lines)


def read_sentence_lines(lines: Iterable[Line], source: str | None) -> Iterator[Graph]:
    """A sentence from each line that is not blank. `lines` are exact and whole."""
    reader = _Reader(source)
    for number, line in lines:
        yield from reader.sentence(number, line)


def read_one_line(line: Line, source: str, offset: int, *, splits: bool) -> Iterator[Graph]:
    """The sentence of a line that starts at `offset`; with `splits`, its sentences."""
    reader = _Reader(source, offset)
    return reader.read([line]) if splits else reader.sentence(*line)


def text_graphs(text: str, source: FilePath | None = None) -> Iterator[Graph]:
    """The sentences of a document in a string."""

    def lines() -> Iterator[Line]:
        number = 1
        for match in _LINE_PART.finditer(text):
            yield number, match[0]
            number += _is_whole(match[0])

    return read_text(lines(), None if source is None else str(source))
