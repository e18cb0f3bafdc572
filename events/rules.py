"""The register of rules. Each has a name, a sentence that says what it does, and examples."""

from ncsdp.events import glossary
from ncsdp.events.syntax.questions import RULES, Example, Rule, once, rule

__all__ = ["RULES", "Example", "Rule", "explain", "once", "rule"]

# Stored events may list these, which the bundled model no longer needs.
_RETIRED = {
    "active-conjunct": 'A passive needs a "be", so a bare conjunct of an active verb has the same '
    "doer.",
    "one-arc-a-clause": "Of two arcs that reach one clause, only the outer one stays.",
    "stray-bound": 'A word such as "almost" before a number bounds that number, and not the verb.',
    "two-objects": "Of two objects with the same role, one is who receives, or the name given.",
    "verb-after-do": 'What "does not" negates is a verb, though it may look like an adjective or '
    "a noun.",
}


def explain(label: str) -> str:
    """What an arc with this DM label says, or what the rule with this name does."""
    if isinstance(label, str) and (label in RULES or label in _RETIRED):
        return RULES[label].says if label in RULES else _RETIRED[label]
    return glossary.explain(label)
