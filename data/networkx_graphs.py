"""Graphs for NetworkX."""

from typing import Any

from ncsdp.data.errors import InputError
from ncsdp.data.graph import Graph


def _known(attributes: dict[str, Any]) -> dict[str, Any]:
    """GraphML and its kin cannot hold None."""
    return {name: value for name, value in attributes.items() if value is not None}


def to_networkx(graph: Graph) -> Any:
    """A DiGraph; a MultiDiGraph if two labels join one pair, which the parser never gives."""
    try:
        import networkx
    except ImportError:
        raise InputError("to_networkx needs an extra: pip install 'ncsdp[networkx]'") from None
    graph.check_positions()
    is_simple = len({arc[:2] for arc in graph.arcs}) == len(graph.arcs)
    result = networkx.DiGraph() if is_simple else networkx.MultiDiGraph()
    result.graph.update(_known({"id": graph.id, "text": graph.text, "source": graph.source}))
    for position, token in enumerate(graph.tokens):
        start, end = graph.spans[position] if graph.spans else (None, None)
        attributes = token._asdict() | {"start": start, "end": end, "top": position in graph.tops}
        result.add_node(position, **_known(attributes))
    for head, dependent, label, probability in graph.arcs:
        result.add_edge(head, dependent, **_known({"label": label, "probability": probability}))
    return result
