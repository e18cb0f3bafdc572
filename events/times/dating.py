"""Gives each sentence of a stream its dates. It needs only their text, and no graph."""

import datetime
import logging
import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple, cast, get_args

from ncsdp.data.boundaries import document_key, opens_document, opens_paragraph
from ncsdp.data.errors import InputError, check_choice
from ncsdp.data.graph import Graph
from ncsdp.data.time_types import UNORDERED, Dates, Time, When
from ncsdp.data.words import word_set
from ncsdp.events.times.expressions import Expression, find_expressions
from ncsdp.events.times.given_dates import EXAMPLES, DateReader
from ncsdp.events.times.moments import Moment
from ncsdp.events.times.points import word_before
from ncsdp.events.times.values import Calendar, Order

logger = logging.getLogger(__name__)
_BEFORE_A_STAMP = re.compile(r"\W*(?:\d{1,2}[.)]\s+)?")
_AFTER_A_STAMP = re.compile(r"[\])*]*(?:\s*[:|–—]|\s+-\s|\t)|\]\s")
_DATE_LABEL = re.compile(r"(?i)\W*(?:\w+ )?date\s*:\s*")
_MAX_TITLE_TOKENS = 3  # a longer line without a stop may be an item of a list
# A date after these is that of a thing, or lies off the story's line.
_ASIDE = word_set("the a an its his her their ( [ since born")


class Dating(NamedTuple):
    """What the user has said about dates."""

    date: Moment | None = None  # of the documents that have none of their own
    order: Order | None = None
    is_lenient: bool = False  # a document's unreadable date then gets a notice, and ends no run

    @classmethod
    def of(cls, given: str | datetime.date | None, order: str | None) -> "Dating":
        check_choice("order of dates", order, get_args(Order))
        checked = cast(Order | None, order)
        if given is None:
            return cls(None, checked)
        try:
            moment = DateReader(checked)(str(given))
        except ValueError:
            raise InputError(f"the date {given!r:.60} is unreadable; {EXAMPLES}") from None
        if moment is None:
            raise InputError(f"in the date {given!r:.60}, day and month may be swapped; {EXAMPLES}")
        return cls(moment, checked)


def _unreadable(graph: Graph) -> InputError:
    problem = f"the date {graph.date!r:.60} is unreadable; {EXAMPLES}, or leave it empty"
    return InputError(problem, graph.source, graph.line)


def check_own_date(graph: Graph) -> None:
    """Raise what a `Dater` would for the date of this graph's document."""
    try:
        if graph.date is not None:
            DateReader(None)(graph.date)
    except ValueError:
        raise _unreadable(graph) from None


def _is_title(graph: Graph) -> bool:
    """Such as "Notes", "Root Cause Analysis" or "Dear Ida,"."""
    words = graph.words
    if not opens_paragraph(graph) or not words[0][:1].isalpha() or words[-1] in ".!?":
        return False
    is_capitalised = not any(word.islower() for word in words if len(word) > _MAX_TITLE_TOKENS)
    return is_capitalised or words[-1] == "," or len(words) < _MAX_TITLE_TOKENS


def _time(graph: Graph, found: Expression, first: Moment | None, last: Moment | None) -> Time:
    places, spans = graph.spans_in_text, graph.spans or []
    tokens = range(
        bisect_right(places, found.start, key=lambda span: span[1]),
        bisect_left(places, found.end, key=lambda span: span[0]),
    )
    # Where markup was taken out, only the ends of tokens have a place in the source.
    start, end = found.start + graph.offset, found.end + graph.offset
    if graph.seen_spans:
        start, end = spans[tokens[0]][0], spans[tokens[-1]][1]
    return Time(
        text=graph.excerpt(start, end),
        start=start,
        end=end,
        value=first and first.iso(),
        to=last and last.iso(),
        document=graph.document,
        source=graph.source,
        sentence=graph.id,
        page=graph.page,
        tokens=tokens,
    )


class Dater:
    """What is remembered from sentence to sentence. It pickles."""

    def __init__(
        self, dating: Dating | None = None, source: str | None = None, order: Order | None = None
    ) -> None:
        """To go on within a table, give what another had `settled`."""
        self._dating, self.doubts = dating or Dating(), Counter[str]()
        self._key: object = None
        self._source, self._read_date = source, DateReader(self._dating.order or order)
        self._start(self._dating.date)

    @property
    def settled(self) -> tuple[str | None, Order | None]:
        """The latest source, and the order of day and month that its documents' dates show."""
        return self._source, self._read_date.order

    def _start(self, today: Moment | None) -> None:
        self._calendar = Calendar(today, self._dating.order, self.doubts)
        self._today = today.iso() if today else None
        self._heading: When | None = None
        self._stamp: tuple[When | None, int | None] | None = None  # with the number of its line
        self._log_day = today  # on which a timestamp without a day is

    def _own_date(self, graph: Graph) -> Moment | None:
        if graph.source != self._source:
            self._source, self._read_date = graph.source, DateReader(self._dating.order)
        if graph.date is None:
            return self._dating.date
        try:
            moment = self._read_date(graph.date)
        except ValueError:
            error = _unreadable(graph)
            if not self._dating.is_lenient:
                raise error from None
            logger.warning("%s. Its document gets no date.", error)
            return None
        self.doubts[UNORDERED] += moment is None
        return moment

    def _values(
        self, text: str, found: Expression, *, is_stamp: bool
    ) -> tuple[Moment | None, Moment | None]:
        calendar, day = self._calendar, self._log_day if is_stamp or self._heading else None
        first = calendar.value(found.first, day)
        before = word_before(text, found.start)
        is_aside = not is_stamp and (before in _ASIDE or before.endswith(("'s", "’s")))
        is_told_from_today = found.first.base == "document" and not found.first.moment.clock
        is_span_of_years = bool(found.last and first and not first.month)
        if first and not (is_aside or is_told_from_today or is_span_of_years):
            calendar.remember(first)
        if found.last is None:
            return first, None
        last = first and calendar.value(found.last, first)
        if first and last and not found.last.moment.year and last.precedes(first) and last.year:
            last = last._replace(year=last.year + 1) if found.last.moment.month else None
        is_sound = first and last and last.exists and not last.precedes(first)
        return (first, last) if is_sound else (None, None)

    def _expressions(self, text: str) -> Iterator[Expression]:
        found = find_expressions(text)
        for one in found:
            self._calendar.learn_order(one.first)
        for one in found:
            points = [one.first, one.last or one.first]
            is_number = all(point.may_be_number and point.moment.year for point in points)
            if not is_number or one.start < one.first.start or self._calendar.is_year(one.first):
                yield one

    def _dates(self, graph: Graph) -> Dates:
        text, times, is_stamped = graph.text or "", list[Time](), False
        for found in self._expressions(text):
            is_first = not times and _BEFORE_A_STAMP.fullmatch(text, 0, found.start) is not None
            is_whole = is_first and not any(map(str.isalnum, text[found.end :]))
            is_heading = is_whole and not text.endswith((".", "!", "?"))
            is_marked = found.first.moment.clock or _AFTER_A_STAMP.match(text, found.end)
            is_stamp = is_first and bool(is_marked or is_heading)
            first, last = self._values(text, found, is_stamp=is_stamp)
            if first or not found.first.shift or found.first.shift[0] is not None:
                times.append(_time(graph, found, first, last))
            if first and _DATE_LABEL.fullmatch(text, 0, found.start):
                self._log_day = first
            if is_stamp and times:
                is_stamped, self._log_day = True, first
                if is_heading:
                    self._heading, self._stamp = times[0].as_when(), None
                else:
                    self._stamp = times[0].as_when(), graph.line
        if not is_stamped and _is_title(graph):
            self._heading = None
        setting = self._stamp[0] if self._stamp else self._heading
        return Dates(times, setting, self._today)

    def date(self, graph: Graph) -> Dates:
        """Those of the next sentence."""
        if opens_document(graph, self._key):
            self._start(self._own_date(graph))
        self._key = document_key(graph)
        if not graph.tokens:
            return Dates([], None, self._today)
        # The sentences of a table's cell or a mail all have one line, so a stamp holds for one.
        if self._stamp and (graph.opens or graph.document or graph.line != self._stamp[1]):
            self._stamp = None
        self._calendar.next_sentence()
        return self._dates(graph.located())

    def stream(self, graphs: Iterable[Graph]) -> Iterator[Graph]:
        """Sets each graph's `dates`."""
        for graph in graphs:
            graph.dates = self.date(graph)
            yield graph
