"""Offsets in files: the entries by which CoNLL-U holds them, and reading them back."""

import re
from itertools import pairwise

from ncsdp.data.graph import Graph, Span

_TOKEN_RANGE = re.compile(r"(?:^|\|)TokenRange=(\d{1,15}):(\d{1,15})(?:\||$)")
_PAGE = re.compile(r"# page = (\d{1,9})")
_MAX_GAP = 10_000
_DOCUMENT, _MARKUP = "# document = ", "# markup = removed"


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


def with_seen_text(graph: Graph, spans: list[Span], text: str) -> bool:
    """Give `graph` spans in a source with markup, and a reader's `text`, if it has the words."""
    seen, at = [], 0
    for word in graph.words:
        if (start := text.find(word, at)) < 0:
            return False
        seen.append((start, at := start + len(word)))
    graph.text, graph.offset, graph.spans, graph.seen_spans = text, spans[0][0], spans, seen
    return True


def _spaced(words: list[str], miscs: list[str]) -> str:
    gaps = ("" if "SpaceAfter=No" in misc else " " for misc in miscs)
    return "".join(map(str.__add__, words, gaps)).rstrip(" ")


def read_token_ranges(graph: Graph, miscs: list[str]) -> None:
    """Also reads what `origin_comments` wrote."""
    if miscs and "TokenRange" in miscs[0]:
        matches = list(filter(None, map(_TOKEN_RANGE.search, miscs)))
        if len(matches) == len(miscs):
            spans = [(int(match[1]), int(match[2])) for match in matches]
            if _MARKUP in graph.comments:
                with_seen_text(graph, spans, _spaced(graph.words, miscs))
            else:
                with_text(graph, spans)
    for comment in graph.comments:
        if comment.startswith(_DOCUMENT):
            graph.document = comment.removeprefix(_DOCUMENT)
        elif page := _PAGE.fullmatch(comment):
            graph.page = int(page[1])


def origin_comments(graph: Graph) -> list[str]:
    comments = [_DOCUMENT + " ".join(graph.document.split())] if graph.document else []
    if graph.page is not None:
        comments.append(f"# page = {graph.page}")
    if graph.seen_spans:
        comments.append(_MARKUP)
    return [comment for comment in comments if comment not in graph.comments]


def misc_entries(graph: Graph) -> list[str]:
    """For each token of a graph with offsets, its SpaceAfter and TokenRange."""
    spans, text = graph.spans or [], graph.text or ""
    gaps = [text[end:start] for (_, end), (start, _) in pairwise(graph.spans_in_text)] + [" "]
    return [
        f"TokenRange={start}:{end}"
        if gap == " " or any(map(str.isspace, gap))
        else f"SpaceAfter=No|TokenRange={start}:{end}"
        for gap, (start, end) in zip(gaps, spans, strict=True)
    ]


def text_comment(graph: Graph, entries: list[str] | None = None) -> str:
    """Readers check it against the words, so it has just what they and SpaceAfter give."""
    return "# text = " + _spaced(graph.words, entries or misc_entries(graph))
