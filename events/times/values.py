"""Works out the value of a date from the dates before it, and from the document's."""

from collections import Counter
from typing import Literal

from ncsdp.data.time_types import UNDATED, UNORDERED
from ncsdp.events.times.moments import Moment
from ncsdp.events.times.points import Point

Order = Literal["dmy", "mdy"]
_MONTHS_BACK = 7  # a story goes on, so a month much earlier than the last is in the next year
_MONTHS_FROM_TODAY = 3  # any further, and the month could as well be to come as past
_NEAR_YEARS = 30
_SENTENCES_OF_A_DAY = 3  # "the next day" needs the day before it to be this near
_HALF_A_DAY = 12


def _months_ahead(month: int, of: Moment) -> int:
    return month - (of.month or month)


class Calendar:
    """What one document has said of time so far."""

    def __init__(self, today: Moment | None, order: Order | None, doubts: Counter[str]) -> None:
        self.today, self.order, self.doubts = today, order, doubts
        self._latest: Moment | None = None
        self._age = 0  # of `_latest`, in sentences

    def next_sentence(self) -> None:
        self._age += 1

    def remember(self, moment: Moment) -> None:
        if moment.year is not None and not moment.is_decade:
            self._latest, self._age = moment, 0

    def is_year(self, point: Point) -> bool:
        """Whether a number that may be an amount is a year, as it is among years like it."""
        known = (one.year for one in (self._latest, self.today) if one and one.year)
        return any(abs(year - (point.moment.year or 0)) <= _NEAR_YEARS for year in known)

    def learn_order(self, point: Point) -> None:
        """25/04/2021 settles how the other dates of its document are read."""
        _, first, second, *_ = point.moment
        if point.is_unordered and self.order is None and max(first or 0, second or 0) > 12:
            self.order = "dmy" if (first or 0) > 12 else "mdy"

    def _doubt(self, reason: str) -> None:
        self.doubts[reason] += 1

    def _ordered(self, moment: Moment) -> Moment | None:
        swapped = moment._replace(month=moment.day, day=moment.month)
        if swapped == moment or (moment.day or 0) > 12:
            return moment
        if (moment.month or 0) > 12 or self.order == "dmy":
            return swapped
        if self.order is None:
            self._doubt(UNORDERED)
        return moment if self.order else None

    def _with_century(self, moment: Moment) -> Moment | None:
        near = self._latest or self.today
        if near is None or near.year is None or moment.year is None:
            self._doubt(UNDATED)
            return None
        return moment._replace(year=moment.year + 100 * round((near.year - moment.year) / 100))

    def _base(self, point: Point) -> Moment | None:
        if point.base == "document" and self.today is None:
            self._doubt(UNDATED)
        return self.today if point.base == "document" else self._latest

    def _shifted(self, point: Point) -> Moment | None:
        assert point.shift
        (count, unit), written = point.shift, point.moment
        if count is None:
            # Time has passed, and nobody knows how much.
            if point.base == "earlier" and self._latest:
                self._latest = self._latest.cut_to("month") if unit == "day" else None
            return None
        is_stale = point.base == "earlier" and unit == "day" and self._age > _SENTENCES_OF_A_DAY
        base = None if is_stale else self._base(point)
        if (found := base and base.shifted(count, unit)) is None:
            return None
        month, day = written.month or found.month, written.day or found.day
        return Moment(found.year, month, day, written.clock)

    def _with_year(self, point: Point) -> Moment | None:
        moment, month = point.moment, point.moment.month or 0
        if (base := self._base(point)) and base.year:
            ahead = _months_ahead(month, base)
            if point.direction:
                is_in_base_year = ahead * point.direction > 0
                return moment._replace(year=base.year + point.direction * (not is_in_base_year))
            return moment._replace(year=base.year + (ahead < -_MONTHS_BACK))
        if point.direction:
            return None
        if self.today is None or self.today.year is None:
            self._doubt(UNDATED)
            return None
        years = round(_months_ahead(month, self.today) / 12)
        is_near = abs(_months_ahead(month, self.today) - 12 * years) <= _MONTHS_FROM_TODAY
        return moment._replace(year=self.today.year - years) if is_near else None

    def _on_day(self, clock: str, day: Moment | None) -> Moment:
        if day is None or day.day is None:
            return Moment(clock=clock)
        is_past_midnight = int(day.clock[:2] or 0) - int(clock[:2]) > _HALF_A_DAY
        return (day.shifted(is_past_midnight, "day") or day)._replace(clock=clock)

    def value(self, point: Point, log_day: Moment | None = None) -> Moment | None:
        """None where there is doubt. A bare clock time is on `log_day`, or on a day just named."""
        moment: Moment | None = point.moment
        if point.shift:
            moment = self._shifted(point)
        elif point.moment.year is None and point.moment.month is None:
            just_named = self._latest if self._age <= 1 else None
            moment = self._on_day(point.moment.clock, just_named or log_day)
        elif point.moment.year is None:
            moment = self._with_year(point) if point.moment.exists else None
        else:
            moment = self._ordered(point.moment) if point.is_unordered else moment
            moment = self._with_century(moment) if moment and point.has_short_year else moment
        return moment if moment and moment.exists else None
