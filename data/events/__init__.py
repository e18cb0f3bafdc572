"""Who did what to whom, read off DM graphs."""

from ncsdp.data.events.glossary import explain
from ncsdp.data.events.reading import find_events

__all__ = ["explain", "find_events"]
