"""The deduction rules of the chart, as data.

Rules 01-26 are numbered as in Kuhlmann, "Tabulation of Noncrossing Acyclic Digraphs". The note
omits the base cases B1-B3, without which no rule can fire. See docs/chart.md.
"""

from dataclasses import dataclass, replace
from enum import Enum
from itertools import product


class Item(Enum):
    """What is known of a graph on the span i..j."""

    MINMAX_COVERED = "has the arc i → j"
    MAXMIN_COVERED = "has the arc j → i"
    TWO_WAY_COVERED = "has both arcs"
    MINMAX_CONNECTED = "no covering arc; a path from i to j"
    MAXMIN_CONNECTED = "no covering arc; a path from j to i"
    MIX_CONNECTED = "i and j are connected, by no directed path"
    UNCONNECTED = "i and j are not connected"
    ELEMENTARY = "j = i + 1 and no arc"

    def __str__(self) -> str:
        return self.name.lower().replace("_", "-")


@dataclass(frozen=True)
class Rule:
    """A concatenation (two antecedents) or a cover (one antecedent)."""

    name: str
    antecedents: tuple[Item, ...]
    consequent: Item


@dataclass(frozen=True)
class Family:
    """A set of noncrossing graphs, in which each graph has exactly one derivation."""

    name: str
    rules: tuple[Rule, ...]
    goals: tuple[Item, ...]
    directed: bool = True
    allows_cycles: bool = False
    # Removing an arc never leaves a hereditary family, so arcs that score <= 0 never help.
    hereditary: bool = True


_FORWARD = Item.MINMAX_COVERED
_BACKWARD = Item.MAXMIN_COVERED
_FORWARD_PATH = Item.MINMAX_CONNECTED
_BACKWARD_PATH = Item.MAXMIN_CONNECTED
_MIXED = Item.MIX_CONNECTED
_APART = Item.UNCONNECTED
_AXIOM = Item.ELEMENTARY

# The arcs that a cover adds: (i → j, j → i).
COVERING_ARCS = {
    _FORWARD: (True, False),
    _BACKWARD: (False, True),
    Item.TWO_WAY_COVERED: (True, True),
}

RULES = (
    Rule("01", (_FORWARD, _FORWARD), _FORWARD_PATH),
    Rule("02", (_BACKWARD, _BACKWARD), _BACKWARD_PATH),
    Rule("03", (_FORWARD, _BACKWARD), _MIXED),
    Rule("04", (_BACKWARD, _FORWARD), _MIXED),
    Rule("05", (_FORWARD, _AXIOM), _APART),
    Rule("06", (_AXIOM, _FORWARD), _APART),
    Rule("07", (_BACKWARD, _AXIOM), _APART),
    Rule("08", (_AXIOM, _BACKWARD), _APART),
    Rule("09", (_FORWARD_PATH, _FORWARD), _FORWARD_PATH),
    Rule("10", (_FORWARD_PATH, _BACKWARD), _MIXED),
    Rule("11", (_BACKWARD_PATH, _FORWARD), _MIXED),
    Rule("12", (_BACKWARD_PATH, _BACKWARD), _BACKWARD_PATH),
    Rule("13", (_MIXED, _FORWARD), _MIXED),
    Rule("14", (_MIXED, _BACKWARD), _MIXED),
    Rule("15", (_FORWARD_PATH, _AXIOM), _APART),
    Rule("16", (_BACKWARD_PATH, _AXIOM), _APART),
    Rule("17", (_MIXED, _AXIOM), _APART),
    Rule("18", (_APART, _FORWARD), _APART),
    Rule("19", (_APART, _BACKWARD), _APART),
    Rule("20", (_APART, _AXIOM), _APART),
    Rule("21", (_FORWARD_PATH,), _FORWARD),
    Rule("22", (_MIXED,), _FORWARD),
    Rule("23", (_APART,), _FORWARD),
    Rule("24", (_BACKWARD_PATH,), _BACKWARD),
    Rule("25", (_MIXED,), _BACKWARD),
    Rule("26", (_APART,), _BACKWARD),
    Rule("B1", (_AXIOM,), _FORWARD),
    Rule("B2", (_AXIOM,), _BACKWARD),
    Rule("B3", (_AXIOM, _AXIOM), _APART),
)


def _family(name: str, rules: tuple[Rule, ...], **traits: bool) -> Family:
    derived = {rule.consequent for rule in rules} | {_AXIOM}
    return Family(name, rules, tuple(item for item in Item if item in derived), **traits)


def _connected(family: Family, name: str) -> Family:
    """Never let a third component arise, and accept only graphs with one."""
    return replace(
        family,
        name=name,
        rules=tuple(rule for rule in family.rules if rule.name not in ("20", "B3")),
        goals=tuple(item for item in family.goals if item not in (_APART, _AXIOM)),
        hereditary=False,
    )


def _undirected_rules() -> tuple[Rule, ...]:
    """Without backward covers, neither backward paths nor mixed connections arise."""
    gone = {_BACKWARD, _BACKWARD_PATH, _MIXED}
    return tuple(rule for rule in RULES if gone.isdisjoint((*rule.antecedents, rule.consequent)))


def _digraph_rules() -> tuple[Rule, ...]:
    """Forget the direction of paths, and allow a two-way cover wherever a forward one is."""

    def variants(item: Item) -> tuple[Item, ...]:
        if item in (_FORWARD_PATH, _BACKWARD_PATH):
            return (_MIXED,)
        return (item, Item.TWO_WAY_COVERED) if item is _FORWARD else (item,)

    unique: dict[tuple[Item, ...], Rule] = {}
    for rule in RULES:
        for items in product(*map(variants, (*rule.antecedents, rule.consequent))):
            unique.setdefault(items, Rule(rule.name, items[:-1], items[-1]))
    return tuple(unique.values())


_ACYCLIC = _family("acyclic", RULES)
_UNDIRECTED = _family("undirected", _undirected_rules(), directed=False, allows_cycles=True)

FAMILIES = {
    family.name: family
    for family in (
        _ACYCLIC,
        _connected(_ACYCLIC, "connected"),
        _family("digraph", _digraph_rules(), allows_cycles=True),
        _UNDIRECTED,
        _connected(_UNDIRECTED, "connected-undirected"),
    )
}


def find_family(name: str) -> Family:
    """Look a family up by name; an unknown name is a ValueError that lists the known ones."""
    if name not in FAMILIES:
        raise ValueError(f"unknown family {name!r}; choose one of {', '.join(FAMILIES)}")
    return FAMILIES[name]
