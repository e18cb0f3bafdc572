"""What `Graph.times` and `Event.when` hold. Offsets count as the graph's `spans` do."""

import logging
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

Relation = Literal["at", "before", "after", "since", "until"]
logger = logging.getLogger(__name__)
# Why a date has no value. A user can settle these, so they are counted.
UNORDERED = "dates whose day and month may be swapped"
UNDATED = "dates that depend on an unknown date of the document"
_FLAGS = {UNORDERED: "--date-order", UNDATED: "--date or --date-column"}


class When(NamedTuple):
    """An event's time. `text` and its offsets may be those of an earlier heading."""

    value: str  # ISO 8601, as precise as the text: 1950, 1942-06, 2021-03-04T14:05Z, 199X
    to: str | None  # the end of a range
    relation: Relation
    text: str
    start: int
    end: int

    def to_dict(self) -> dict[str, Any]:
        return self._asdict()

    def __str__(self) -> str:
        span = self.value if self.to is None else f"{self.value} to {self.to}"
        return span if self.relation == "at" else f"{self.relation} {span}"


@dataclass(frozen=True, kw_only=True)
class Time:
    """A date or a time in the text. Its `value` is None where there is doubt."""

    text: str
    start: int
    end: int
    value: str | None
    to: str | None
    document: str | None
    source: str | None
    sentence: str | None
    page: int | None
    tokens: range = field(repr=False)

    def as_when(self, relation: Relation = "at") -> When | None:
        if self.value is None:
            return None
        return When(self.value, self.to, relation, self.text, self.start, self.end)

    def to_dict(self) -> dict[str, Any]:
        """The record that `--to times` writes."""
        names = "document", "text", "start", "end", "value", "to", "source", "sentence"
        page = {} if self.page is None else {"page": self.page}
        return {name: getattr(self, name) for name in names} | page


class Dates(NamedTuple):
    """What a sentence says of time, and what it takes from the text before it."""

    times: list[Time]
    setting: When | None = None  # from a timestamp before its line, or a heading above it
    today: str | None = None  # the date of its document


def report_doubts(counts: Counter[str]) -> None:
    """One notice for the dates without a value, whose counts are taken out of `counts`."""
    parts = [
        f"{reason} ({count:,}; see {flag})"
        for reason, flag in _FLAGS.items()
        if (count := counts.pop(reason, 0))
    ]
    if parts:
        logger.warning("No value is given to %s.", ", or to ".join(parts))
