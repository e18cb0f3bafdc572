"""What a graph says: events and their statuses, triples, and search."""

from ncsdp.events.glossary import explain
from ncsdp.events.reading import find_events

__all__ = ["explain", "find_events"]
