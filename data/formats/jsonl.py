"""One JSON object per sentence. Tokens are numbered from 1, as in the column formats."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from ncsdp.data.errors import InputError
from ncsdp.data.files import Line
from ncsdp.data.graph import Arc, Graph, Token


def _text(value: Any, what: str) -> str:
    if not isinstance(value, str) or not value.strip():
        raise ValueError(f"{what} must be a string that is not blank")
    value.encode()  # JSON can spell half a surrogate pair, which no file can hold
    return value


def _list(record: dict[str, Any], key: str) -> list[Any]:
    value = record.get(key, [])
    if not isinstance(value, list):
        raise ValueError(f'"{key}" must be a list')
    return value


def _token(entry: Any) -> Token:
    if not isinstance(entry, dict):
        return Token(_text(entry, "a token"))
    lemma, pos, sense = (
        None if entry.get(key) is None else _text(entry[key], key) for key in Token._fields[1:]
    )
    return Token(_text(entry.get("form"), "a token's form"), lemma, pos, sense)


def _graph(record: Any) -> Graph:
    if not isinstance(record, dict) or "tokens" not in record:
        raise ValueError('a line must be an object with "tokens"')
    graph = Graph([_token(entry) for entry in _list(record, "tokens")])

    def position(number: Any) -> int:
        if type(number) is not int or not 1 <= number <= len(graph.tokens):
            raise ValueError(f"{number!r} is no token number from 1 to {len(graph.tokens)}")
        return number - 1

    for arc in _list(record, "arcs"):
        if not isinstance(arc, dict):
            raise ValueError('an arc must be an object with "head", "dependent" and "label"')
        probability = arc.get("probability")
        if probability is not None and not (
            type(probability) in (int, float) and 0 <= probability <= 1
        ):
            raise ValueError("a probability must be a number from 0 to 1")
        ends = position(arc.get("head")), position(arc.get("dependent"))
        graph.arcs.append(Arc(*ends, _text(arc.get("label"), "a label"), probability))
    graph.tops = sorted(set(map(position, _list(record, "tops"))))
    graph.idle_predicates = list(map(position, _list(record, "idle_predicates")))
    comments = (_text(comment, "a comment") for comment in _list(record, "comments"))
    graph.comments = [text if text.startswith("#") else f"# {text}" for text in comments]
    graph.id = None if record.get("id") is None else _text(str(record["id"]), "an id")
    return graph


def read_jsonl(lines: Iterable[Line], source: str) -> Iterator[Graph]:
    decoder = json.JSONDecoder()
    for number, line in lines:
        # A loop, because files joined with cat can leave two objects on a line.
        while (line := line.lstrip()) and not line.startswith("#"):
            try:
                record, end = decoder.raw_decode(line)
                graph = _graph(record)
            except (json.JSONDecodeError, RecursionError):
                problem = "this is not valid JSON; write one whole object on each line"
                raise InputError(problem, source, number) from None
            except ValueError as error:
                raise InputError(f"{error}; repair the line", source, number) from None
            graph.source, graph.line, line = source, number, line[end:]
            yield graph


def format_jsonl(graph: Graph, number: int) -> str:
    record: dict[str, Any] = {} if graph.id is None else {"id": graph.id}
    record["tokens"] = [
        {key: value for key, value in token._asdict().items() if value is not None}
        for token in graph.tokens
    ]
    record["tops"] = [top + 1 for top in graph.tops]
    record["arcs"] = [
        {"head": arc.head + 1, "dependent": arc.dependent + 1, "label": arc.label}
        | ({} if arc.probability is None else {"probability": round(arc.probability, 6)})
        for arc in graph.arcs
    ]
    if graph.idle_predicates:
        record["idle_predicates"] = [index + 1 for index in graph.idle_predicates]
    if graph.comments:
        record["comments"] = graph.comments
    return json.dumps(record, ensure_ascii=False) + "\n"
