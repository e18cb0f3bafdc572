"""A point in time that is only as precise as its text, and the arithmetic on it."""

from datetime import date, timedelta
from typing import Literal, NamedTuple

Unit = Literal["day", "month", "year"]


class Moment(NamedTuple):
    year: int | None = None
    month: int | None = None
    day: int | None = None
    clock: str = ""  # such as 14:05, 14:05:30Z or 14:05+01:00
    is_decade: bool = False

    @property
    def exists(self) -> bool:
        """Without a year, 29 February does."""
        year = 2000 if self.year is None else self.year
        try:
            date(year, *(1 if part is None else part for part in (self.month, self.day)))
        except ValueError:
            return False
        return True

    def iso(self) -> str:
        if self.is_decade:
            return f"{self.year:04}"[:3] + "X"
        parts = zip(self[:3], (4, 2, 2), strict=True)
        day = "-".join(f"{part:0{width}}" for part, width in parts if part is not None)
        return f"{day}T{self.clock}" if self.clock else day

    def cut_to(self, unit: Unit) -> "Moment":
        month = None if unit == "year" else self.month
        return Moment(self.year, month, self.day if unit == "day" else None)

    def shifted(self, count: int, unit: Unit) -> "Moment | None":
        """As precise as the unit; None if this moment is less precise, or leaves the calendar."""
        if self.year is None or self.is_decade:
            return None
        if unit == "year":
            found = Moment(self.year + count)
        elif self.month is None:
            return None
        elif unit == "month":
            year, month = divmod(12 * self.year + self.month - 1 + count, 12)
            found = Moment(year, month + 1)
        elif self.day is None:
            return None
        else:
            try:
                later = date(self.year, self.month, self.day) + timedelta(count)
            except OverflowError:
                return None
            found = Moment(later.year, later.month, later.day)
        return found if found.exists else None

    def precedes(self, other: "Moment") -> bool:
        """As far as both are precise, and whatever their zones."""
        ours, theirs = (one.iso().rstrip("X") for one in (self, other))
        shared = min(len(ours), len(theirs), len("2021-03-04T14:05"))
        return ours[:shared] < theirs[:shared]
