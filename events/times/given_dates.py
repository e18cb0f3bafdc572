"""Reads a document's own date: one that a user gives, or a cell of a table."""

import re
from collections import Counter
from datetime import UTC, datetime

from ncsdp.data.time_types import UNORDERED
from ncsdp.events.times.expressions import find_expressions
from ncsdp.events.times.moments import Moment
from ncsdp.events.times.values import Calendar, Order

EXAMPLES = "write it like 2024-03-01 or 1 March 2024"
_EXCELS_DAY_ZERO = Moment(1899, 12, 30)
_SERIAL = re.compile(r"([1-7]\d{4})(?:[.,]\d+)?")  # the days of 1927 to 2119
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:T?\d{4,6}Z?)?")
_UNIX_TIME = re.compile(r"(1\d{9})(?:\d{3}|\.\d+)?")
_YEAR_AND_MONTH = re.compile(r"(\d{4})-(\d\d)")
_TWO_DIGIT_YEAR = re.compile(r"^(\d\d?)[-.](\d\d?)[-.](\d\d)\b")
# As in POSIX, the years 69 to 99 are of the 1900s, and the others of the 2000s.
_MIDDLE_OF_SHORT_YEARS = Moment(2018)


def _from_number(text: str) -> Moment | None:
    if match := _SERIAL.fullmatch(text):
        return _EXCELS_DAY_ZERO.shifted(int(match[1]), "day")
    if match := _COMPACT.fullmatch(text) or _YEAR_AND_MONTH.fullmatch(text):
        return Moment(*map(int, match.groups()))  # type: ignore[arg-type]
    if match := _UNIX_TIME.fullmatch(text):
        return Moment(*datetime.fromtimestamp(int(match[1]), UTC).timetuple()[:3])
    return None


class DateReader:
    """For the dates of one source, since one of them may settle the order of day and month."""

    def __init__(self, order: Order | None) -> None:
        self._calendar = Calendar(_MIDDLE_OF_SHORT_YEARS, order, Counter())

    @property
    def order(self) -> Order | None:
        return self._calendar.order

    def __call__(self, text: str) -> Moment | None:
        """The day, without its time. None if day and month are in doubt; ValueError if no date."""
        text = _TWO_DIGIT_YEAR.sub(r"\1/\2/\3", text.strip().lstrip("'"))
        if (moment := _from_number(text)) is None:
            found = find_expressions(text[:200])
            if not found or found[0].last or found[0].first.moment.year is None:
                raise ValueError(text)
            self._calendar.doubts.clear()
            self._calendar.learn_order(found[0].first)
            moment = self._calendar.value(found[0].first)
            if self._calendar.doubts[UNORDERED]:
                return None
        if moment is None or not moment.exists or moment.is_decade:
            raise ValueError(text)
        return moment.cut_to("day")
