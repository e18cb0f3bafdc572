"""Graphs in Graphviz's DOT language."""

from ncsdp.output.drawing.diagram import Diagram, Mark, Status

_STYLES = {
    Status.CORRECT: "solid",
    Status.MISSING: "dashed",
    Status.EXTRA: "dotted",
    Status.MISLABELLED: "bold",
}


def _quoted(text: str) -> str:
    # Graphviz reads character entities even in plain labels.
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'


def _attributes(mark: Mark, note: str) -> str:
    colour = f'"{mark.status.value}"'
    style = _STYLES[mark.status]
    tooltip = f", labeltooltip={_quoted(' '.join(note.splitlines()))}" if note else ""
    looks = f"style={style}, color={colour}, fontcolor={colour}"
    return f"[label={_quoted(mark.text)}, {looks}{tooltip}]"


def to_dot(diagrams: list[Diagram]) -> str:
    """One graph, with a cluster per sentence."""
    lines = ["digraph sentences {", "  node [shape=box, style=rounded];"]
    for number, diagram in enumerate(diagrams):
        node = f"s{number}_"
        lines += [f"  subgraph cluster_{number} {{", f"    label={_quoted(diagram.title)};"]
        for position, word in enumerate(diagram.words):
            lines.append(f"    {node}{position} [label={_quoted(word)}];")
        for arc in diagram.arcs:
            attributes = _attributes(arc, diagram.note(arc))
            lines.append(f"    {node}{arc.head} -> {node}{arc.dependent} {attributes};")
        if diagram.tops:
            lines.append(f"    {node}top [shape=point];")
        for top in diagram.tops:
            attributes = _attributes(top, diagram.note(top))
            lines.append(f"    {node}top -> {node}{top.dependent} {attributes};")
        lines.append("  }")
    return "\n".join([*lines, "}\n"])
