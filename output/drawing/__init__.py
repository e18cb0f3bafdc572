"""Pictures of graphs."""

from collections.abc import Iterable

from ncsdp.data.errors import InputError
from ncsdp.data.evaluation.metrics import align
from ncsdp.data.graph import Graph, check_several
from ncsdp.output.drawing.diagram import make_diagram
from ncsdp.output.drawing.dot import to_dot
from ncsdp.output.drawing.events import events_picture
from ncsdp.output.drawing.shapes import html_page, svg_file
from ncsdp.output.drawing.svg import to_html, to_svg
from ncsdp.output.drawing.terminal import to_terminal
from ncsdp.output.drawing.tikz import to_tikz

_RENDERERS = {"svg": to_svg, "html": to_html, "dot": to_dot, "tikz": to_tikz, "text": to_terminal}
PICTURE_FORMATS = tuple(_RENDERERS)


def check_events_fit(format: str, has_gold: bool) -> None:
    if has_gold:
        raise InputError("events cannot be compared with gold; leave out --events or --gold")
    if format not in ("svg", "html"):
        raise InputError("events are drawn as svg or html; give --output FILE.html, or --to svg")


def draw(
    graphs: Iterable[Graph],
    format: str = "svg",
    *,
    gold: Iterable[Graph] | None = None,
    events: bool = False,
) -> str:
    """The source of a picture of `graphs`, with their differences from `gold` marked.

    With `events`, it shows each sentence's events under its words, in place of the arcs.
    """
    if format not in _RENDERERS:
        raise InputError(f"cannot draw {format!r}; choose one of {', '.join(PICTURE_FORMATS)}")
    check_several(graphs)
    if events:
        check_events_fit(format, gold is not None)
        pictures = list(map(events_picture, graphs))
        return svg_file(pictures) if format == "svg" else html_page(pictures, "Events")
    if gold is None:
        return _RENDERERS[format]([make_diagram(graph) for graph in graphs])
    pairs = align(gold, graphs)
    return _RENDERERS[format]([make_diagram(graph, expected) for expected, graph in pairs])
