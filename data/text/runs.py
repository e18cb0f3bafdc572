"""`Run`: a stretch of raw text, and the graphs of its sentences."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from ncsdp.data.graph import Graph, Span, Token
from ncsdp.data.memo import WordMemo
from ncsdp.data.text.lists import joined_lists
from ncsdp.data.text.sentences import sentence_spans, token_spans

Opening = Literal["document", "paragraph"] | None
_BARE_TOKENS = WordMemo[str, Token](Token)


def bare_tokens(forms: Iterable[str]) -> list[Token]:
    """Equal forms share one token, which saves memory and makes every later look-up quicker."""
    return _BARE_TOKENS.of(forms)


def located_graph(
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


def _close_gap(graph: Graph, lead: int) -> None:
    """Take out of its text what stands between its first `lead` tokens and the next."""
    text, spans = graph.text or "", graph.spans_in_text
    end, start = spans[lead - 1][1], spans[lead][0]
    start = max(len(text[:start].rstrip()), text.rfind("\n", end, start))  # with the indent
    graph.text = text[:end] + text[start:]
    graph.seen_spans = spans[:lead] + [(a - start + end, b - start + end) for a, b in spans[lead:]]


class Run(NamedTuple):
    """Text that has no certain boundary within it, and is not yet split.

    Splitting is most of the work of reading, so it can be left to another process.
    """

    text: str
    offset: int
    source: str | None
    line: int
    opens: Opening
    is_sentence: bool = False
    id: str | None = None
    sentences: list[list[Span]] | None = None  # if they had to be found already

    @property
    def size(self) -> int:
        return len(self.text)

    def split(self) -> list[list[Span]]:
        """The spans of each sentence's tokens, before lists are joined."""
        if self.sentences is not None:
            return self.sentences
        return [token_spans(self.text)] if self.is_sentence else sentence_spans(self.text)

    def graphs(self) -> list[Graph]:
        text, offset, source, line, opens, _, identifier, _ = self
        graphs, counted = [], 0
        for spans, gaps in joined_lists(text, self.split()):
            line, counted = line + text.count("\n", counted, spans[0][0]), spans[0][0]
            graphs.append(located_graph(text, spans, offset, source, line))
            for gap in gaps:
                _close_gap(graphs[-1], gap)
        if graphs:
            graphs[0].opens, graphs[0].id = opens, identifier
        return graphs
