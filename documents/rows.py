"""`Row`: a document among many in one file, such as a table's row or a mailbox's message."""

from collections.abc import Iterator
from typing import NamedTuple

from ncsdp.data.graph import Graph
from ncsdp.documents.markup import document_graphs, markup_in_cell


class Row(NamedTuple):
    text: str
    document: str
    source: str
    line: int
    markup: str | None
    date: str | None = None

    @property
    def size(self) -> int:
        return len(self.text)

    def each_graph(self) -> Iterator[Graph]:
        markup = self.markup or markup_in_cell(self.text)
        # Formats that have no field for a document still have one for a sentence's id.
        prefix = "_".join(self.document.split())
        for number, graph in enumerate(document_graphs(self.text, markup, self.source), 1):
            graph.id, graph.document, graph.line = f"{prefix}:{number}", self.document, self.line
            graph.date = self.date or graph.date
            yield graph

    def graphs(self) -> list[Graph]:
        return list(self.each_graph())
