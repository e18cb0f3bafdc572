"""What happens to a sentence that is too long to parse."""

import logging
from collections.abc import Iterable, Iterator

from ncsdp.data.errors import InputError
from ncsdp.data.formats.conll import HEAD, MISC, sentence_id, without_graph
from ncsdp.data.formats.mrp import header_only
from ncsdp.data.graph import MAX_TOKENS, ConllRows, Graph

logger = logging.getLogger(__name__)
POLICIES = ("refuse", "skip", "split")
# Pieces far under the limit parse much better.
_MAX_PIECE = 200


def _cut(words: list[str], start: int) -> int:
    """The end of the piece from `start`: after the strongest mark in its second half."""
    end = start + _MAX_PIECE
    if end >= len(words):
        return len(words)
    for marks in (".?!", ";:", ","):
        for at in range(end, end - _MAX_PIECE // 2, -1):
            if words[at - 1] in marks:
                return at
    return end


def _piece(graph: Graph, start: int, end: int, number: int) -> Graph:
    piece = Graph(graph.tokens[start:end], source=graph.source, line=graph.line, page=graph.page)
    piece.id, piece.document = graph.id and f"{graph.id}.{number}", graph.document
    if number == 1:
        piece.comments = [
            c for c in graph.comments if not (sentence_id(c) or c.startswith("# text"))
        ]
        piece.opens = graph.opens
    if graph.rows:
        # Heads count from the start of the whole sentence, and so cannot be kept.
        words = [
            [*cells[:HEAD], "_", "_", "_", cells[MISC]] for cells in graph.rows.words[start:end]
        ]
        piece.rows = ConllRows(graph.rows.format, words)
    if graph.spans:
        piece.spans = graph.spans[start:end]
        piece.offset = piece.spans[0][0]
        piece.text = graph.text and graph.excerpt(piece.offset, piece.spans[-1][1])
    if graph.seen_spans:
        first = graph.seen_spans[start][0]
        piece.seen_spans = [(a - first, b - first) for a, b in graph.seen_spans[start:end]]
    return piece


def _pieces(graph: Graph) -> Iterator[Graph]:
    words, start, number = graph.words, 0, 0
    while start < len(words):
        end, number = _cut(words, start), number + 1
        yield _piece(graph, start, end, number)
        start = end


def count_within_limit(graphs: list[Graph], policy: str) -> int:
    """How many sentences `within_limit` gives."""
    long = [graph for graph in graphs if policy == "split" and len(graph.tokens) > MAX_TOKENS]
    return len(graphs) - len(long) + sum(1 for graph in long for _ in _pieces(graph))


def within_limit(graphs: Iterable[Graph], policy: str) -> Iterator[Graph]:
    """`graphs`, with each that is over the limit refused, split, or left without any arcs."""
    if policy not in POLICIES:
        raise InputError(f"long_sentences must be one of {', '.join(POLICIES)}, not {policy!r}")
    for graph in graphs:
        if len(graph.tokens) <= MAX_TOKENS:
            yield graph
        elif policy == "refuse":
            graph.check_length("split it, or add --long-sentences skip or --long-sentences split")
        elif policy == "split":
            logger.warning("%s", graph.error(f"has {len(graph.tokens):,} tokens, and is split."))
            yield from _pieces(graph)
        else:
            logger.warning(
                "%s", graph.error(f"has {len(graph.tokens):,} tokens, and gets no arcs.")
            )
            yield graph.changed(
                tokens=[token._replace(sense=None) for token in graph.tokens],
                arcs=[],
                tops=[],
                idle_predicates=[],
                mentions=None,
                mrp=header_only(graph.mrp),
                rows=graph.rows and without_graph(graph.rows),
            )
