"""The date of publication that a web page states in its metadata."""

import re
from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from ncsdp.data.files import Line
from ncsdp.data.graph import Graph
from ncsdp.documents.passages import Passage

# Open Graph, schema.org, Dublin Core and Google Scholar. Dates of later changes do not count.
_NAMES = (
    r"article:published_time|datePublished|pubdate|(?:dc\.)?date|dcterms\.issued|dc\.date\.issued|"
    r"citation_(?:publication_)?date"
)
_DAY = r"\s*(\d{4})[-/](\d\d)[-/](\d\d)"
_TAG = re.compile(r"<(?:meta|time)\s[^<>]{0,500}>", re.IGNORECASE)
_NAMED = re.compile(rf"""\s(?:property|name|itemprop)\s*=\s*["']?(?:{_NAMES})["'\s/>]""", re.I)
_VALUE = re.compile(rf"""\s(?:content|datetime)\s*=\s*["']?{_DAY}""", re.IGNORECASE)
_LINKED_DATA = re.compile(rf'"datePublished"\s*:\s*"{_DAY}')


def publication_date(source: str) -> str | None:
    """None also if the page states several, as a list of articles does."""
    in_tags = (_VALUE.search(tag) for tag in _TAG.findall(source) if _NAMED.search(tag))
    days = {"-".join(one.groups()) for one in (*in_tags, *_LINKED_DATA.finditer(source)) if one}
    try:
        return date.fromisoformat(days.pop()).isoformat() if len(days) == 1 else None
    except ValueError:
        return None


class _Dated(NamedTuple):
    passage: Passage
    date: str

    @property
    def size(self) -> int:
        return self.passage.size

    def graphs(self) -> list[Graph]:
        graphs = self.passage.graphs()
        for graph in graphs:
            graph.date = self.date
        return graphs


class PageDate:
    """A page is read whole before its first passage is given, so its date is known by then."""

    def __init__(self) -> None:
        self._source: list[str] = []

    def noting(self, lines: Iterable[Line]) -> Iterator[Line]:
        for line in lines:
            self._source.append(line[1])
            yield line

    def dated(self, passages: Iterable[Passage]) -> Iterator[Passage]:
        found = None
        for passage in passages:
            if self._source:
                found, self._source = publication_date("".join(self._source)), []
            yield _Dated(passage, found) if found else passage
