"""Graphs in Graphviz's DOT language."""

from ncsdp.data.drawing.diagram import Diagram, Mark, Status

_STYLES = {
    Status.CORRECT: "solid",
    Status.MISSING: "dashed",
    Status.EXTRA: "dotted",
    Status.MISLABELLED: "bold",
}


def _quoted(text: str) -> str:
    # Graphviz reads character entities even in plain labels.
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'


def _attributes(mark: Mark) -> str:
    colour = f'"{mark.status.value}"'
    style = _STYLES[mark.status]
    return f"[label={_quoted(mark.text)}, style={style}, color={colour}, fontcolor={colour}]"


def to_dot(diagrams: list[Diagram]) -> str:
    """One graph, with a cluster per sentence."""
    lines = ["digraph sentences {", "  node [shape=box, style=rounded];"]
    for number, diagram in enumerate(diagrams):
        node = f"s{number}_"
        lines += [f"  subgraph cluster_{number} {{", f"    label={_quoted(diagram.title)};"]
        for position, word in enumerate(diagram.words):
            lines.append(f"    {node}{position} [label={_quoted(word)}];")
        for arc in diagram.arcs:
            lines.append(f"    {node}{arc.head} -> {node}{arc.dependent} {_attributes(arc)};")
        if diagram.tops:
            lines.append(f"    {node}top [shape=point];")
        for top in diagram.tops:
            lines.append(f"    {node}top -> {node}{top.dependent} {_attributes(top)};")
        lines.append("  }")
    return "\n".join([*lines, "}\n"])
