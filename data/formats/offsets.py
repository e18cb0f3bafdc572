"""Offsets in files: the entries by which CoNLL-U holds them, and reading them back."""

import re
from itertools import pairwise

from ncsdp.data.graph import Graph, Span

_TOKEN_RANGE = re.compile(r"(?:^|\|)TokenRange=(\d{1,15}):(\d{1,15})(?:\||$)")
_MAX_GAP = 10_000


def with_text(graph: Graph, spans: list[Span]) -> bool:
    """Give `graph` these spans, and a text with blanks between its words, if they fit those."""
    parts, at = [], spans[0][0]
    for word, (start, end) in zip(graph.words, spans, strict=True):
        if end - start != len(word) or not 0 <= start - at <= _MAX_GAP:
            return False
        parts.append(" " * (start - at) + word)
        at = end
    graph.text, graph.offset, graph.spans = "".join(parts), spans[0][0], spans
    return True


def read_token_ranges(graph: Graph, miscs: list[str]) -> None:
    if miscs and "TokenRange" in miscs[0]:
        matches = list(filter(None, map(_TOKEN_RANGE.search, miscs)))
        if len(matches) == len(miscs):
            with_text(graph, [(int(match[1]), int(match[2])) for match in matches])


def misc_entries(graph: Graph) -> list[str]:
    """For each token of a graph with offsets, its SpaceAfter and TokenRange."""
    spans = graph.spans or []
    gaps = [graph.excerpt(end, start) for (_, end), (start, _) in pairwise(spans)] + [" "]
    return [
        "SpaceAfter=No|" * (not any(map(str.isspace, gap))) + f"TokenRange={start}:{end}"
        for gap, (start, end) in zip(gaps, spans, strict=True)
    ]


def text_comment(graph: Graph) -> str:
    """Readers check it against the words, so it has just what they and SpaceAfter give."""
    spaced = (" " * (not entry.startswith("SpaceAfter")) for entry in misc_entries(graph))
    return "# text = " + "".join(map(str.__add__, graph.words, spaced)).rstrip(" ")
