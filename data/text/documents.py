"""Reads a document as it comes, and gives each sentence's graph its text and its offsets."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from ncsdp.data.files import PART_CHARACTERS, FilePath, Line
from ncsdp.data.graph import Graph
from ncsdp.data.text.layout import continuations
from ncsdp.data.text.list_runs import with_lists_gathered
from ncsdp.data.text.runs import Opening as Opening  # released here
from ncsdp.data.text.runs import Run as Run
from ncsdp.data.text.runs import bare_tokens as bare_tokens
from ncsdp.data.text.runs import located_graph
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


def sentence_graph(sentence: str) -> Graph:
    """One sentence, whatever it holds."""
    return located_graph(sentence, token_spans(sentence), 0, None, None)


def _is_whole(line: str) -> bool:
    """A very long line arrives in parts."""
    return len(line) < PART_CHARACTERS or line[-1] in "\r\n"


class _Reader:
    """Gathers lines into runs."""

    def __init__(self, source: str | None, offset: int = 0) -> None:
        self._source = source
        self._run: list[str] = []
        self._offset, self._size, self._line = offset, 0, 0
        self._opens: Opening = None if offset else "document"

    def _hold(self, number: int, text: str) -> None:
        self._line = self._line if self._run else number
        self._run.append(text)
        self._size += len(text)

    def _opening(self) -> Opening:
        opens, self._opens = self._opens, None
        return opens

    def _flush(self, *, goes_on: bool = False) -> Iterator[Run]:
        """If the text `goes_on`, its end waits, since it may be cut short."""
        text, offset, line = "".join(self._run), self._offset, self._line
        waits_from, sentences = len(text), None
        if goes_on and (found := sentence_spans(text)):
            # Two sentences, for the boundary between them; of run-on text, one word.
            starts = [spans[0][0] for spans in found[-2:]] + [found[-1][-1][0], waits_from]
            waits_from = next(at for at in starts if len(text) - at <= _RUN_CHARACTERS / 2)
            sentences = [[span for span in spans if span[0] < waits_from] for spans in found]
        if not _BLANK.fullmatch(done := text[:waits_from]):
            yield Run(done, offset, self._source, line, self._opening(), sentences=sentences)
        self._run, self._size, self._offset = [], 0, offset + waits_from
        if waits_from < len(text):
            self._hold(line + done.count("\n"), text[waits_from:])

    def _read_block(self, block: list[Line], known: int) -> Iterator[Run]:
        """The first `known` lines have been read, and serve only as evidence."""
        texts = [text for _, text in block]
        for at, joins in enumerate([False, *continuations(texts)]):
            if at >= known:
                if not joins and at and _is_whole(texts[at - 1]):
                    yield from self._flush()
                self._hold(*block[at])
                if self._size >= _RUN_CHARACTERS:
                    yield from self._flush(goes_on=True)

    def sentence(self, number: int, line: str) -> Iterator[Run]:
        """Take a whole line as one sentence, if it holds any token."""
        identifier, text = split_id(line.rstrip())
        if _BLANK.fullmatch(text):
            self._opens = self._opens or "paragraph"
        else:
            start = self._offset + len(line.rstrip()) - len(text)
            yield Run(text, start, self._source, number, self._opening(), True, identifier)
        self._offset += len(line)

    def read(self, lines: Iterable[Line]) -> Iterator[Run]:
        return with_lists_gathered(self._runs_and_gaps(lines))

    def _runs_and_gaps(self, lines: Iterable[Line]) -> Iterator[Run | str]:
        """A string is an empty line."""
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
                if _BLANK.fullmatch(line):
                    yield line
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


def text_runs(lines: Iterable[Line], source: str | None) -> Iterator[Run]:
    """`lines` are exact, with their line breaks."""
    return _Reader(source).read(lines)


def line_runs(lines: Iterable[Line], source: str | None) -> Iterator[Run]:
    """A run of one sentence for each line that is not blank. `lines` are exact and whole."""
    reader = _Reader(source)
    for number, line in lines:
        yield from reader.sentence(number, line)


def _graphs(runs: Iterable[Run]) -> Iterator[Graph]:
    return chain.from_iterable(map(Run.graphs, runs))


def read_text(lines: Iterable[Line], source: str | None) -> Iterator[Graph]:
    return _graphs(text_runs(lines, source))


def read_sentence_lines(lines: Iterable[Line], source: str | None) -> Iterator[Graph]:
    return _graphs(line_runs(lines, source))


def read_one_line(line: Line, source: str, offset: int, *, splits: bool) -> Iterator[Graph]:
    """The sentence of a line that starts at `offset`; with `splits`, its sentences."""
    reader = _Reader(source, offset)
    return _graphs(reader.read([line]) if splits else reader.sentence(*line))


def string_lines(text: str, number: int = 1) -> Iterator[Line]:
    """The numbered lines of a string, with their breaks. A long one comes in parts."""
    for match in _LINE_PART.finditer(text):
        yield number, match[0]
        number += _is_whole(match[0])


def text_graphs(text: str, source: FilePath | None = None, *, line: int = 1) -> Iterator[Graph]:
    """The sentences of a document in a string, which starts on `line` of its source."""
    name = None if source is None else str(source)
    if len(text) < PART_CHARACTERS and text.isprintable():
        # One line without tabs, as most cells of a table are, has no layout to judge.
        return iter(Run(text, 0, name, line, "document").graphs())
    return read_text(string_lines(text, line), name)
