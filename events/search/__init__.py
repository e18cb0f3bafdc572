"""Search by example: "[who] bought [what]" finds that verb's events, in any grammatical form."""

from ncsdp.events.search.matching import Match, Slot
from ncsdp.events.search.query import Query
from ncsdp.moved import forward_modules

__all__ = ["Match", "Query", "Slot"]

__getattr__ = forward_modules(__name__)
