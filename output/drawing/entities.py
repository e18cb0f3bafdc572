"""A document as HTML for a notebook, with its entities marked."""

from collections import Counter
from collections.abc import Sequence
from html import escape

from ncsdp.data.boundaries import Places
from ncsdp.data.graph import Graph
from ncsdp.data.mention_types import Mention, tells_more
from ncsdp.data.words import one_line, printable

_MAX_SENTENCES = 200
_COLOURS = {
    "person": "#c6def5",
    "organization": "#fbd9b5",
    "place": "#cfe8cf",
    "time": "#e6d7f2",
    "amount": "#f7efb2",
    None: "#e4e4e4",
}


def _safe(text: str) -> str:
    # Notebooks would take what stands between two dollar signs for a formula.
    return escape(printable(one_line(f".{text}.")[1:-1])).replace("$", "<span>$</span>")


def _marked(mention: Mention, text: str) -> str:
    note = ", ".join(filter(None, [mention.name, mention.kind, f"entity {mention.entity}"]))
    style = f"background:{_COLOURS[mention.kind]};color:black;border-radius:3px;padding:0 2px"
    name = f" <small>= {_safe(mention.name or '')}</small>" * tells_more(mention.text, mention.name)
    return f'<mark style="{style}" title="{escape(printable(note))}">{_safe(text)}{name}</mark>'


def _sentence(graph: Graph, shown: list[Mention]) -> str:
    """A phrase with another within it is marked only up to that one."""
    graph = graph.located()
    text, spans, parts, reached = graph.text or "", graph.spans_in_text, [], 0
    free = 0  # the first token that is not yet written
    for mention, following in zip(shown, [*shown[1:], None], strict=False):
        first, last, head = max(mention.first, free), mention.last, mention.head.token
        if following and following.first <= last:
            last = head
        start, end = spans[first][0], spans[last][1]
        parts += [_safe(text[reached:start]), _marked(mention, text[start:end])]
        reached, free = end, last + 1
    return "".join([*parts, _safe(text[reached:])])


def entities_html(graphs: Sequence[Graph]) -> str:
    """It marks mentions that have a kind, and those whose entity is mentioned again."""
    placed = list(zip(map(Places(), graphs), graphs[:_MAX_SENTENCES], strict=False))
    counts = Counter((at.document, m.entity) for at, graph in placed for m in graph.mentions or ())
    paragraphs: dict[tuple[int, int], list[str]] = {}
    for place, graph in placed:
        shown = [m for m in graph.mentions or () if m.kind or counts[place.document, m.entity] > 1]
        shown = [mention for mention in shown if mention.head.text.lower() != "and"]
        paragraphs.setdefault(place[:2], []).append(_sentence(graph, shown))
    lines = [f"<p>{' '.join(sentences)}</p>" for sentences in paragraphs.values()]
    if (left := len(graphs) - len(placed)) > 0:
        lines.append(f"<p><em>Sentences not shown: {left:,}</em></p>")
    return f'<div style="line-height:1.8">{"".join(lines)}</div>'
