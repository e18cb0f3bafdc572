"""Limits on the date and the duty of the events that a search gives."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple, get_args

from ncsdp.data.errors import check_choice
from ncsdp.data.event_types import Duty, Event
from ncsdp.events.times import Dating

DUTIES: tuple[str, ...] = get_args(Duty)


def _bound(given: str | int | date | None) -> str | None:
    moment = None if given is None else Dating.of(str(given), None).date
    return moment and moment.iso()


def _comparable(value: str, bound: str, digit: str) -> tuple[str, str]:
    """Both cut to the less precise. A decade stands for its year that ends in `digit`."""
    shared = min(len(value), len(bound))
    return value.replace("X", digit)[:shared], bound[:shared]


class Filters(NamedTuple):
    after: str | None = None
    before: str | None = None
    duties: frozenset[str] = frozenset()

    @classmethod
    def of(
        cls,
        after: str | int | date | None,
        before: str | int | date | None,
        duty: str | Iterable[str] | None,
    ) -> "Filters":
        """`duty` is "any", names with commas between them, or a list."""
        names = (
            duty.replace(",", " ").split() or [""] if isinstance(duty, str) else list(duty or ())
        )
        for name in names:
            check_choice("duty", name, ("any", *DUTIES))
        return cls(_bound(after), _bound(before), frozenset(DUTIES if "any" in names else names))

    def _is_in_time(self, event: Event) -> bool:
        """Only if the whole of its time surely is."""
        if not (when := event.when) or when.value.startswith("T"):
            return False
        if self.after:
            first, bound = _comparable(when.value, self.after, "0")
            is_next = when.relation == "after" and when.value == self.after
            if when.relation in ("before", "until") or not (first > bound or is_next):
                return False
        if self.before:
            last, bound = _comparable(when.to or when.value, self.before, "9")
            return when.relation not in ("after", "since") and last < bound
        return True

    def admit(self, event: Event) -> bool:
        if self.duties and event.duty not in self.duties:
            return False
        return not (self.after or self.before) or self._is_in_time(event)
