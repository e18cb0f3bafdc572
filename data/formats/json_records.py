"""What the formats with a JSON value on each line share."""

import json
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from ncsdp.data.errors import InputError
from ncsdp.data.files import Line
from ncsdp.data.formats.blocks import IdleLines
from ncsdp.data.graph import Graph


def as_text(value: Any, what: str) -> str:
    if not isinstance(value, str) or not value.strip():
        raise ValueError(f"{what} must be a string that is not blank")
    value.encode()  # JSON can spell half a surrogate pair, which no file can hold
    return value


def as_list(record: dict[str, Any], key: str) -> list[Any]:
    value = record.get(key, [])
    if not isinstance(value, list):
        raise ValueError(f'"{key}" must be a list')
    return value


def read_records(
    lines: Iterable[Line], source: str, build: Callable[[Any], Graph]
) -> Iterator[tuple[int, Any, Graph]]:
    """Each value with its line and its graph. `build` raises ValueError at a fault."""
    decoder, idle = json.JSONDecoder(), IdleLines(source)
    for number, line in lines:
        if line.lstrip()[:1] in "#":
            idle.add(number, line)
        # A loop, because files joined with cat can leave two objects on a line.
        while (line := line.lstrip()) and not line.startswith("#"):
            try:
                record, end = decoder.raw_decode(line)
                graph = build(record)
            except (json.JSONDecodeError, RecursionError):
                problem = "this is not valid JSON; write one whole object on each line"
                raise InputError(problem, source, number) from None
            except InputError as error:
                raise InputError(str(error), source, number) from None
            except ValueError as error:
                raise InputError(f"{error}; repair the line", source, number) from None
            if graph.source is None:
                graph.source, graph.line = source, number
            line = line[end:]
            yield number, record, graph
