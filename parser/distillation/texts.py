"""Raw text as the network sees it in parsing, with the end of each file held out."""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain

from ncsdp.data import Graph, Token
from ncsdp.parser.inference.list_parts import divide

# The text that is left out before the held-out end, so that no document lies on both sides.
_GAP_TOKENS = 15_000
_MAX_SHARE = 0.1  # of a small file, for the end and the gap together


def as_parsed(sentences: Iterable[Graph]) -> Iterator[Graph]:
    """A list is parsed item by item, without its marks, so it is learnt in that way too."""
    for graph in sentences:
        if not (division := divide(graph)):
            yield graph
            continue
        for part in division.parts:
            tokens = [Token(form) for _, form in part.words]
            yield Graph(tokens, source=graph.source, line=graph.line)


def without_end(sentences: Iterable[Graph], tokens: int, end: list[Graph]) -> Iterator[Graph]:
    """The sentences up to a gap. The last `tokens` or so, after that gap, are added to `end`.

    Plain text does not mark its documents. But one that is shorter than the gap, and reaches into
    the end, has no sentence among the others.
    """
    waiting, held, total, wanted = deque[Graph](), 0, 0, tokens and tokens + _GAP_TOKENS
    for graph in sentences:
        waiting.append(graph)
        held, total = held + len(graph.tokens), total + len(graph.tokens)
        while held > wanted:
            held -= len(waiting[0].tokens)
            yield waiting.popleft()
    spared = min(held, _MAX_SHARE * total)
    before = accumulate(chain([0], (len(graph.tokens) for graph in waiting)))
    for graph, start in zip(waiting, before, strict=False):
        if held - start > spared:
            yield graph
        elif (held - start) * wanted <= spared * tokens:
            end.append(graph)
