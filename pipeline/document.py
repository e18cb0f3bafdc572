"""`Document`: a text with its graphs, events, triples, entities and times."""

import datetime
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ncsdp.data import Event, Graph, Triple
from ncsdp.data.mention_types import Entity, Mention
from ncsdp.data.time_types import Time
from ncsdp.entities import entities_of
from ncsdp.forking import cached_property
from ncsdp.output.event_table import table_rows

if TYPE_CHECKING:
    from ncsdp.events.search import Match
    from ncsdp.parser import Parser


class Document:
    """What `ncsdp.read` gives. All but `graphs` is worked out when it is first asked for."""

    def __init__(
        self, graphs: list[Graph], text: str | Callable[[], str], key: Any, parser: "Parser"
    ) -> None:
        self.graphs, self.key, self._text, self._parser = graphs, key, text, parser

    @cached_property
    def text(self) -> str:
        """What the offsets point into: of a PDF, a Word file or a mail, the text taken out of it.

        Offsets count within each row, message and file, so several of those need `read_many`.
        """
        return self._text if isinstance(self._text, str) else self._text()

    @cached_property
    def events(self) -> list[Event]:
        return [event for graph in self.graphs for event in graph.events()]

    @cached_property
    def triples(self) -> list[Triple]:
        return [triple for graph in self.graphs for triple in graph.triples()]

    @cached_property
    def mentions(self) -> list[Mention]:
        return [mention for graph in self.graphs for mention in graph.mentions or ()]

    @cached_property
    def entities(self) -> list[Entity]:
        return entities_of(self.graphs)

    @cached_property
    def times(self) -> list[Time]:
        return [time for graph in self.graphs if graph.dates for time in graph.dates.times]

    @property
    def date(self) -> str | None:
        """The day from which "yesterday" is counted, in ISO 8601."""
        return next((graph.dates.today for graph in self.graphs if graph.dates), None)

    def table(self) -> list[dict[str, Any]]:
        """A row for each event, as `--to table` writes it. `pandas.DataFrame` takes the list."""
        return [row for graph in self.graphs for row in table_rows(graph)]

    def find(
        self,
        example: str | Sequence[str],
        *,
        status: str | Iterable[str] | None = None,
        after: str | int | datetime.date | None = None,
        before: str | int | datetime.date | None = None,
        duty: str | Iterable[str] | None = None,
    ) -> "list[Match]":
        """The events that are like `example`, such as "[who] bought [what]"."""
        from ncsdp.events.search import Query

        query = Query(example, self._parser, status, after=after, before=before, duty=duty)
        return list(query.matches(self.graphs, self._parser))

    def __repr__(self) -> str:
        opening = self.graphs[0].located().text or "" if self.graphs else ""
        count = len(self.graphs)
        shown = opening[:60] + " …" * (len(opening) > 60 or count > 1)
        return f"<Document of {count:,} sentence{'s' * (count != 1)}: {shown!r}>"

    def _repr_html_(self) -> str:
        from ncsdp.output.drawing.entities import entities_html

        return entities_html(self.graphs)
