"""Search by example: "[who] bought [what]" finds events of that shape, however they are worded."""

from ncsdp.events.search.matching import Match, Slot
from ncsdp.events.search.query import Query

__all__ = ["Match", "Query", "Slot"]
