"""MRP's bi-lexical graphs (flavor 0): a JSON object a line, with nodes anchored in the text.

MRP has no tokens. Each node's anchors give one, and the tokenizer splits the text between them.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

from ncsdp.data.errors import InputError
from ncsdp.data.files import Line
from ncsdp.data.formats.json_lines import json_line
from ncsdp.data.formats.json_records import as_list, as_text, read_records
from ncsdp.data.graph import Arc, Graph, MrpRecord, Span, Token
from ncsdp.data.text.sentences import token_spans

_BI_LEXICAL = ("dm", "psd", "pas", "ccd", "ud", "eud")
_BODY = ("id", "input", "tops", "nodes", "edges")
# mtool, MRP's own reader, ignores a graph without a time in one of these forms.
_TIME_FORMS = ("%Y-%m-%d", "%Y-%m-%d (%H:%M)")
# Labels that only one framework has. PSD's functors are all capitals, and so are some of DM's.
_TELLING_LABELS = {
    "pas": re.compile(r"[a-z]+_(ARG\d|MOD)"),
    "dm": re.compile(r"ARG\d?|BV|[LR]-(INDEX|HNDL)|_.+_c"),
    "psd": re.compile(r"[A-Z][A-Z_]+\d?(-arg|\.member)?"),
    "ud": re.compile(r"(nsubj|obj|obl|nmod|det|case|amod|advmod|punct)(:.*)?"),
}


def _check_flavor(record: Any) -> None:
    if not isinstance(record, dict):
        raise ValueError("a line must be an object")
    framework = record.get("framework")
    flavor = record.get("flavor", 0 if framework in (None, *_BI_LEXICAL) else "unknown")
    if flavor != 0:
        raise InputError(
            f"this graph is of flavor {flavor!r:.20} ({framework!r:.20}), whose nodes are not "
            "words; give graphs of flavor 0, such as DM or PSD"
        )


def _objects(record: dict[str, Any], key: str) -> list[dict[str, Any]]:
    entries = [] if record.get(key) is None else as_list(record, key)
    if not all(isinstance(entry, dict) for entry in entries):
        raise ValueError(f'"{key}" must be a list of objects')
    return entries


def _span(node: dict[str, Any], text: str) -> Span:
    ends: list[Any] = [
        anchor.get(key) for anchor in _objects(node, "anchors") for key in ("from", "to")
    ]
    if type(node.get("id")) is not int:
        raise ValueError("a node's id must be a whole number")
    if not ends or not all(type(at) is int and 0 <= at <= len(text) for at in ends):
        raise ValueError(f'node {node["id"]} must have anchors within "input"')
    form = as_text(text[min(ends) : max(ends)], f"the text of node {node['id']}")
    if form != form.strip():
        raise ValueError(
            f'the anchors of node {node["id"]} give {form!r:.30}, so "input" has shifted'
        )
    return min(ends), max(ends)


def _properties(node: dict[str, Any]) -> dict[str, Any]:
    names, values = (
        [] if node.get(k) is None else as_list(node, k) for k in ("properties", "values")
    )
    if len(names) != len(values) or not all(isinstance(name, str) for name in names):
        raise ValueError(f"node {node['id']} must have a value for each of its properties")
    return dict(zip(names, values, strict=True))


def _token(node: dict[str, Any], form: str) -> Token:
    properties = _properties(node)
    fields = node.get("label"), properties.get("pos"), properties.get("frame")
    return Token(form, *(None if f is None else as_text(f, "a label or value") for f in fields))


def _graph(record: Any) -> Graph:
    _check_flavor(record)
    text = as_text(record.get("input"), '"input"')
    kept = MrpRecord({key: value for key, value in record.items() if key not in _BODY}, {}, {})
    spans: list[Span] = []
    graph = Graph([], text=text, spans=spans, mrp=kept)
    graph.id = None if record.get("id") is None else as_text(str(record["id"]), "an id")

    def add_plain_tokens(start: int, end: int) -> None:
        for left, right in token_spans(text[start:end]):
            spans.append((start + left, start + right))
            graph.tokens.append(Token(text[start + left : start + right]))

    positions, reached = dict[int, int](), 0
    anchored = [(_span(node, text), node) for node in _objects(record, "nodes")]
    for (start, end), node in sorted(anchored, key=lambda pair: pair[0]):
        add_plain_tokens(reached, start)
        if positions.setdefault(node["id"], len(spans)) != len(spans):
            raise ValueError(f"two nodes have the id {node['id']}")
        kept.nodes[len(spans)], reached = node, max(reached, end)
        spans.append((start, end))
        graph.tokens.append(_token(node, text[start:end]))
    add_plain_tokens(reached, len(text))

    def position(node_id: Any) -> int:
        if type(node_id) is not int or node_id not in positions:
            raise ValueError(f"{node_id!r:.20} is no node's id")
        return positions[node_id]

    for edge in _objects(record, "edges"):
        ends = position(edge.get("source")), position(edge.get("target"))
        graph.arcs.append(arc := Arc(*ends, as_text(edge.get("label"), "an edge's label")))
        kept.edges[arc[:3]] = edge
    graph.tops = sorted(set(map(position, as_list(record, "tops") if record.get("tops") else ())))
    return graph


def read_mrp(lines: Iterable[Line], source: str) -> Iterator[Graph]:
    return (graph for _, _, graph in read_records(lines, source, _graph))


def header_only(kept: MrpRecord | None) -> MrpRecord | None:
    """What still holds of a sentence when it is parsed anew: its time, source and targets."""
    if kept is None:
        return None
    return MrpRecord({key: kept.header[key] for key in kept.header if key != "provenance"}, {}, {})


def _node(graph: Graph, position: int, node_id: int, span: Span) -> dict[str, Any]:
    token, (start, end) = graph.tokens[position], span
    stored = graph.mrp.nodes.get(position, {}) if graph.mrp else {}
    merged = _properties(stored) | {"pos": token.pos, "frame": token.sense}
    properties = {name: value for name, value in merged.items() if value is not None}
    node = stored | {
        "id": node_id,
        "label": token.lemma or (None if stored else token.form),
        "properties": list(properties),
        "values": list(properties.values()),
        "anchors": stored.get("anchors") or [{"from": start, "to": end}],
    }
    return {key: value for key, value in node.items() if value not in (None, [])}


def node_positions(graph: Graph) -> list[int]:
    """The tokens that are nodes."""
    ends = {end for arc in graph.arcs for end in arc[:2]}
    return sorted(ends.union(graph.tops, graph.mrp.nodes if graph.mrp else ()))


def told_framework(graph: Graph) -> str | None:
    for name, telling in _TELLING_LABELS.items():
        if any(telling.fullmatch(arc.label) for arc in graph.arcs):
            return name
    return None


def _is_time(value: Any) -> bool:
    for form in _TIME_FORMS:
        with suppress(ValueError, TypeError):
            return bool(datetime.strptime(value, form))
    return False


def _header(graph: Graph, kept: MrpRecord, usual_framework: str) -> dict[str, Any]:
    """All that mtool needs. It pairs graphs with gold ones by their id and their framework."""
    header = {"flavor": 0, "framework": None, "version": 1.0, "time": None} | kept.header
    # A graph that was parsed anew is in its model's framework, whatever the input's was.
    if not (kept.nodes and header["framework"]):
        header["framework"] = told_framework(graph) or header["framework"] or usual_framework
    if not _is_time(header["time"]):
        header["time"] = datetime.now(UTC).strftime(_TIME_FORMS[0])
    return header


class MrpFormatter:
    """For one file. A graph whose labels tell nothing is in the framework of the one before."""

    def __init__(self) -> None:
        self.framework = "dm"

    def __call__(self, graph: Graph, number: int) -> str:
        self.framework = told_framework(graph) or self.framework
        return format_mrp(graph, number, self.framework)


def format_mrp(graph: Graph, number: int, usual_framework: str = "dm") -> str:
    if not graph.tokens:
        return ""
    graph, positions = graph.located(), node_positions(graph)
    kept, spans = graph.mrp or MrpRecord({}, {}, {}), graph.spans_in_text
    has_ids = all(position in kept.nodes for position in positions)
    ids = {position: kept.nodes[position]["id"] if has_ids else position for position in positions}
    header = _header(graph, kept, usual_framework)
    record = {"id": graph.id or str(number), **header, "input": graph.text}
    if graph.tops:
        record["tops"] = [ids[top] for top in graph.tops]
    record["nodes"] = [_node(graph, at, ids[at], spans[at]) for at in positions]
    record["edges"] = [
        kept.edges.get((head, dependent, label), {})
        | {"source": ids[head], "target": ids[dependent], "label": label}
        for head, dependent, label, _ in graph.arcs
    ]
    return json_line(record)
