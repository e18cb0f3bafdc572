"""Search by example: "[who] bought [what]" finds that verb's events, in any grammatical form."""

from ncsdp.events.search.matching import Match, Slot
from ncsdp.events.search.query import Query

__all__ = ["Match", "Query", "Slot"]
