"""ncsdp is a semantic dependency parser, and finds who did what to whom in English text.

    >>> import ncsdp
    >>> print(*ncsdp.read("The geese were fed by Omar.").events)
    feed (ARG1: Omar; ARG2: The geese)

Importing this package loads little else: each name is fetched when it is first used.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING

from ncsdp import forking, moved  # noqa: F401 (the first must be there before any lazy import)
from ncsdp.lazy import lazy_names

if TYPE_CHECKING:
    from datetime import date

    from ncsdp.data import (
        Arc,
        Argument,
        Entity,
        Event,
        Graph,
        InputError,
        Mention,
        Token,
        Triple,
        evaluate,
    )
    from ncsdp.data.files import FilePath
    from ncsdp.documents import read_graphs
    from ncsdp.entities import link
    from ncsdp.events.search import Match
    from ncsdp.output import write_graphs
    from ncsdp.parser import Parser
    from ncsdp.pipeline.document import Document
    from ncsdp.pipeline.read import read, read_many

__version__ = "0.5.0"
__all__ = [
    "Arc",
    "Argument",
    "Document",
    "Entity",
    "Event",
    "Graph",
    "InputError",
    "Match",
    "Mention",
    "Parser",
    "Token",
    "Triple",
    "__version__",
    "evaluate",
    "explain",
    "find",
    "link",
    "load",
    "read",
    "read_graphs",
    "read_many",
    "write_graphs",
]

__getattr__ = lazy_names(
    __name__,
    {
        "data": "Arc Argument Entity Event Graph InputError Mention Token Triple evaluate",
        "documents": "read_graphs",
        "output": "write_graphs",
        "entities": "link",
        "pipeline.document": "Document",
        "pipeline.read": "read read_many",
        "events.search": "Match",
        "parser": "Parser",
    },
)
moved.keep_old_modules()


def __dir__() -> list[str]:
    return __all__


def load(
    path: "FilePath | Sequence[FilePath] | None" = None,
    *,
    device: str = "cpu",
    precision: str = "auto",
    threads: int | None = None,
) -> "Parser":
    """A parser with the model in the folder `path`; by default, the bundled English one.

    "hf:user/repo" is fetched from the Hugging Face hub. A list of models is an ensemble.
    """
    from ncsdp.parser import Parser

    return Parser.load(path, device=device, precision=precision, threads=threads)


_bundled = cache(load)


def find(
    example: str | Sequence[str],
    graphs: "Iterable[Graph]",
    *,
    status: str | Iterable[str] | None = None,
    parser: "Parser | None" = None,
    names: bool = True,
    after: "str | int | date | None" = None,
    before: "str | int | date | None" = None,
    duty: str | Iterable[str] | None = None,
) -> "Iterator[Match]":
    """The events in `graphs` that are like `example`, such as "[who] bought [what]"; lazily.

    `status` is "any" or some statuses; by default, asserted events are found. `parser`, by default
    the bundled one, reads the example, and those graphs without arcs that may match. With
    `names`, graphs without mentions get names from the sentences before them. `after`, `before` and
    `duty` are the command's options of those names.
    """
    from ncsdp.entities.linking import Linking
    from ncsdp.events.search.query import Query, admitted
    from ncsdp.pipeline.search import Search

    parser = parser or _bundled()
    query = Query(example, parser, status, after=after, before=before, duty=duty)
    search = Search(query, Linking() if names else None)
    return search.query.wanted(search.candidates(admitted(graphs), parser))


def explain(label: str) -> str:
    """What an arc with this DM label says, or what the rule with this name does."""
    from ncsdp import entities, events

    found = entities.RULES.get(label) if isinstance(label, str) else None
    return found.says if found else events.explain(label)
