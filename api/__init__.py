"""ncsdp finds who did what to whom in English text, as semantic dependency graphs.

    >>> import ncsdp
    >>> for graph in ncsdp.load().parse_text("The geese were fed by Omar."):
    ...     print(*graph.events())
    feed (ARG1: Omar; ARG2: The geese)

Importing this package loads nothing else: each name is fetched when it is first used.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import TYPE_CHECKING

from ncsdp import moved
from ncsdp.lazy import lazy_names

if TYPE_CHECKING:
    from ncsdp.data import (
        Arc,
        Argument,
        Event,
        Graph,
        InputError,
        Token,
        Triple,
        evaluate,
        explain,
        read_graphs,
        write_graphs,
    )
    from ncsdp.data.files import FilePath
    from ncsdp.events.search import Match
    from ncsdp.parser import Parser

__version__ = "0.3.0"
__all__ = [
    "Arc",
    "Argument",
    "Event",
    "Graph",
    "InputError",
    "Match",
    "Parser",
    "Token",
    "Triple",
    "__version__",
    "evaluate",
    "explain",
    "find",
    "load",
    "read_graphs",
    "write_graphs",
]

__getattr__ = lazy_names(
    __name__,
    {
        "data": "Arc Argument Event Graph InputError Token Triple evaluate explain read_graphs "
        "write_graphs",
        "events.search": "Match",
        "parser": "Parser",
    },
)
moved.keep_old_modules()


def __dir__() -> list[str]:
    return __all__


def load(
    path: "FilePath | None" = None,
    *,
    device: str = "cpu",
    precision: str = "auto",
    threads: int | None = None,
) -> "Parser":
    """A parser with the model in the folder `path`; by default, the bundled English one."""
    from ncsdp.parser import Parser

    return Parser.load(path, device=device, precision=precision, threads=threads)


_bundled = cache(load)


def find(
    example: str,
    graphs: "Iterable[Graph]",
    *,
    status: str | Iterable[str] | None = None,
    parser: "Parser | None" = None,
) -> "Iterator[Match]":
    """The events in `graphs` that are like `example`, such as "[who] bought [what]"; lazily.

    `status` is "any" or some statuses; by default, asserted events are found. `parser`, by default
    the bundled one, reads the example, and those graphs without arcs that may match.
    """
    from ncsdp.events.search import Query

    parser = parser or _bundled()
    return Query(example, parser, status).matches(graphs, parser)
