"""What a graph says: events and their statuses, triples, and search."""

from ncsdp.events import glossary
from ncsdp.events.reading import find_events
from ncsdp.events.rules import RULES, Rule
from ncsdp.events.triples import find_triples

__all__ = ["RULES", "Rule", "explain", "find_events", "find_triples"]


def explain(label: str) -> str:
    """What an arc with this DM label says, or what the rule with this name does."""
    found = RULES.get(label) if isinstance(label, str) else None
    return found.says if found else glossary.explain(label)
