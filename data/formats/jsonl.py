"""One JSON object per sentence. Tokens are numbered from 1, as in the column formats."""

import logging
from collections.abc import Iterable, Iterator
from typing import Any

from ncsdp.data.files import Line
from ncsdp.data.formats.json_lines import json_text
from ncsdp.data.formats.json_records import as_list, as_text, read_records
from ncsdp.data.formats.offsets import with_seen_text, with_text
from ncsdp.data.formats.stored_mentions import mention_record, read_mention
from ncsdp.data.graph import Arc, Graph, Token
from ncsdp.data.memo import WordMemo

logger = logging.getLogger(__name__)
_KEYS = {
    "": {"id", "tokens", "tops", "arcs", "idle_predicates", "comments"}
    | {"source", "line", "text", "offset", "opens", "document", "page", "markup", "mentions"}
    | {"date"},
    "tokens": {*Token._fields, "start", "end"},
    "arcs": set(Arc._fields),
}
_MAX_REPORTED_KEYS = 20


def _token(entry: Any) -> Token:
    if not isinstance(entry, dict):
        return Token(as_text(entry, "a token"))
    lemma, pos, sense = (
        None if entry.get(key) is None else as_text(entry[key], key) for key in Token._fields[1:]
    )
    return Token(as_text(entry.get("form"), "a token's form"), lemma, pos, sense)


def _read_provenance(record: dict[str, Any], graph: Graph) -> None:
    if record.get("source") is not None:
        graph.source = as_text(record["source"], "a source")
        graph.line = record["line"] if type(record.get("line")) is int else None
    if record.get("opens") in ("document", "paragraph"):
        graph.opens = record["opens"]
    if record.get("document") is not None:
        graph.document = str(record["document"]).encode().decode()
    if type(record.get("page")) is int:
        graph.page = record["page"]
    if isinstance(record.get("date"), str):
        graph.date = record["date"]
    text = record.get("text")
    if text is not None and not isinstance(text, str):
        raise ValueError('"text" must be a string')
    entries = [entry if isinstance(entry, dict) else {} for entry in record["tokens"]]
    if not any("start" in entry or "end" in entry for entry in entries):
        graph.text = text
        return
    spans: list[Any] = [(entry.get("start"), entry.get("end")) for entry in entries]
    if not all(type(start) is type(end) is int and 0 <= start <= end for start, end in spans):
        raise ValueError('every token, or none, must have whole numbers as "start" and "end"')
    offset = record.get("offset", spans[0][0])
    if type(offset) is not int:
        raise ValueError('"offset" must be a whole number')
    if record.get("markup") is True and text and with_seen_text(graph, spans, text):
        return
    # Other programs' offsets may count from the start of "text", or in other units.
    for at in (offset, 0) if text else ():
        graph.text, graph.offset, graph.spans = text, at, spans
        if [graph.excerpt(*span) for span in spans] == graph.words:
            return
    if text or not with_text(graph, spans):
        graph.text, graph.offset, graph.spans = text, 0, None
        logger.warning("%s", graph.error("has offsets that miss its words, and are left out."))


def _unknown_keys(record: Any) -> set[str]:
    if not isinstance(record, dict):
        return set()
    unknown = record.keys() - _KEYS[""]
    for part in ("tokens", "arcs"):
        keys = set().union(*(entry for entry in record.get(part, ()) if isinstance(entry, dict)))
        unknown.update(f"{part}.{key}" for key in keys - _KEYS[part])
    return unknown


def _graph(record: Any) -> Graph:
    record = {"tokens": record} if isinstance(record, list) else record
    if not isinstance(record, dict) or "tokens" not in record:
        raise ValueError('a line must be an object with "tokens", or a list of words')
    graph = Graph([_token(entry) for entry in as_list(record, "tokens")])

    def position(number: Any) -> int:
        if type(number) is not int or not 1 <= number <= len(graph.tokens):
            raise ValueError(f"{number!r} is no token number from 1 to {len(graph.tokens)}")
        return number - 1

    for arc in as_list(record, "arcs"):
        if not isinstance(arc, dict):
            raise ValueError('an arc must be an object with "head", "dependent" and "label"')
        probability = arc.get("probability")
        if probability is not None and not (
            type(probability) in (int, float) and 0 <= probability <= 1
        ):
            raise ValueError("a probability must be a number from 0 to 1")
        ends = position(arc.get("head")), position(arc.get("dependent"))
        graph.arcs.append(Arc(*ends, as_text(arc.get("label"), "a label"), probability))
    graph.tops = sorted(set(map(position, as_list(record, "tops"))))
    graph.idle_predicates = list(map(position, as_list(record, "idle_predicates")))
    comments = (as_text(comment, "a comment") for comment in as_list(record, "comments"))
    graph.comments = [text if text.startswith("#") else f"# {text}" for text in comments]
    graph.id = None if record.get("id") is None else as_text(str(record["id"]), "an id")
    _read_provenance(record, graph)
    if record.get("mentions") is not None:
        located = graph.located()
        graph.mentions = [read_mention(entry, located) for entry in as_list(record, "mentions")]
    return graph


def read_jsonl(lines: Iterable[Line], source: str) -> Iterator[Graph]:
    reported: set[str] = set()
    for number, record, graph in read_records(lines, source, _graph):
        if len(reported) < _MAX_REPORTED_KEYS and (unknown := _unknown_keys(record) - reported):
            reported |= unknown
            names = ", ".join(f"{key!r:.40}" for key in sorted(unknown)[:_MAX_REPORTED_KEYS])
            logger.warning("%s, line %d: unknown keys are left out: %s.", source, number, names)
        yield graph


def _token_fields(token: Token) -> str:
    known = zip(Token._fields, token, strict=True)
    return ", ".join([f'"{key}": {json_text(value)}' for key, value in known if value is not None])


# Tokens and arcs are most of a file. Writing them as text is quicker than through dictionaries.
_TOKEN_FIELDS = WordMemo(_token_fields)
_LABELS = WordMemo[str, str](json_text)


def _tokens_text(graph: Graph, has_spans: bool) -> str:
    fields = _TOKEN_FIELDS.of(graph.tokens)
    if not (has_spans and graph.spans):
        return ", ".join([f"{{{one}}}" for one in fields])
    placed = zip(fields, graph.spans, strict=True)
    return ", ".join([f'{{{one}, "start": {start}, "end": {end}}}' for one, (start, end) in placed])


def _arc_text(arc: Arc) -> str:
    head, dependent, label, probability = arc
    fields = f'"head": {head + 1}, "dependent": {dependent + 1}, "label": {_LABELS[label]}'
    if probability is None:
        return f"{{{fields}}}"
    if not 1e-4 <= probability <= 1:  # Python writes these with an exponent, or as NaN
        return f'{{{fields}, "probability": {json_text(round(probability, 6))}}}'
    digits = f"{probability:.6f}".rstrip("0")
    return f'{{{fields}, "probability": {"1.0" if digits == "1." else digits}}}'


def _provenance(graph: Graph, has_spans: bool, with_source: bool) -> dict[str, Any]:
    known: dict[str, Any] = {"id": graph.id}
    if has_spans or with_source:
        known |= {"source": graph.source, "line": graph.line, "opens": graph.opens}
    known |= {"document": graph.document, "page": graph.page, "date": graph.date}
    known["text"] = graph.text or None
    if has_spans and graph.seen_spans:
        known["markup"] = True
    if has_spans and graph.spans and graph.offset != graph.spans[0][0]:
        known["offset"] = graph.offset
    return {key: value for key, value in known.items() if value is not None}


def _additions(graph: Graph) -> dict[str, Any]:
    record: dict[str, Any] = {}
    if graph.idle_predicates:
        record["idle_predicates"] = [index + 1 for index in graph.idle_predicates]
    if graph.comments:
        record["comments"] = graph.comments
    if graph.mentions is not None:
        record["mentions"] = list(map(mention_record, graph.mentions))
    return record


def format_jsonl(graph: Graph, number: int, *, with_source: bool = False) -> str:
    has_spans = bool(graph.spans) and graph.located() is graph
    before, after = _provenance(graph, has_spans, with_source), _additions(graph)
    fields = [
        *([json_text(before)[1:-1]] if before else ()),
        f'"tokens": [{_tokens_text(graph, has_spans)}]',
        f'"tops": [{", ".join([str(top + 1) for top in graph.tops])}]',
        f'"arcs": [{", ".join(map(_arc_text, graph.arcs))}]',
        *([json_text(after)[1:-1]] if after else ()),
    ]
    return f"{{{', '.join(fields)}}}\n"
