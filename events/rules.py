"""The register of rules. Each has a name, a sentence that says what it does, and examples."""

from ncsdp.events import glossary
from ncsdp.events.syntax.questions import RULES, Example, Rule, once, rule

__all__ = ["RULES", "Example", "Rule", "explain", "once", "rule"]


def explain(label: str) -> str:
    """What an arc with this DM label says, or what the rule with this name does."""
    found = RULES.get(label) if isinstance(label, str) else None
    return found.says if found else glossary.explain(label)
