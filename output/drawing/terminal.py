"""Graphs as plain text: a token a line, with its outgoing arcs."""

from ncsdp.data.words import display_width
from ncsdp.output.drawing.diagram import Diagram


def _table(diagram: Diagram) -> str:
    notes: list[list[str]] = [[] for _ in diagram.words]
    for top in diagram.tops:
        notes[top.dependent].append(top.text)
    for arc in diagram.arcs:
        notes[arc.head].append(f"{arc.text} → {diagram.words[arc.dependent]}({arc.dependent + 1})")
    widest, digits = max(map(display_width, diagram.words), default=0), len(str(len(notes)))
    lines = [f"#{diagram.title}"] * bool(diagram.title)
    for number, (word, note) in enumerate(zip(diagram.words, notes, strict=True), 1):
        padding = " " * (widest - display_width(word))
        lines.append(f"{number:>{digits}}  {word}{padding}  {', '.join(note)}".rstrip())
    return "\n".join(lines) + "\n"


def to_terminal(diagrams: list[Diagram]) -> str:
    return "\n".join(map(_table, diagrams))
