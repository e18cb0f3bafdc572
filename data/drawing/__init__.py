"""Pictures of graphs."""

from collections.abc import Iterable

from ncsdp.data.drawing.diagram import make_diagram
from ncsdp.data.drawing.dot import to_dot
from ncsdp.data.drawing.svg import to_html, to_svg
from ncsdp.data.drawing.terminal import to_terminal
from ncsdp.data.drawing.tikz import to_tikz
from ncsdp.data.errors import InputError
from ncsdp.data.evaluation.metrics import align
from ncsdp.data.graph import Graph, check_several

_RENDERERS = {"svg": to_svg, "html": to_html, "dot": to_dot, "tikz": to_tikz, "text": to_terminal}
PICTURE_FORMATS = tuple(_RENDERERS)


def draw(
    graphs: Iterable[Graph], format: str = "svg", *, gold: Iterable[Graph] | None = None
) -> str:
    """The source of a picture of `graphs`, with their differences from `gold` marked."""
    if format not in _RENDERERS:
        raise InputError(f"cannot draw {format!r}; choose one of {', '.join(PICTURE_FORMATS)}")
    check_several(graphs)
    if gold is None:
        return _RENDERERS[format]([make_diagram(graph) for graph in graphs])
    pairs = align(gold, graphs)
    return _RENDERERS[format]([make_diagram(graph, expected) for expected, graph in pairs])
