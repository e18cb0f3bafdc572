"""A plain chart that runs the rule table in any semiring: slow, and the standard for the rest."""

import math
import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import reduce
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ncsdp.decoding.rules import COVERING_ARCS, Item, Rule, find_family

Value = TypeVar("Value")
Entry = tuple[Item, int, int]


@dataclass(frozen=True)
class Semiring(Generic[Value]):
    zero: Value
    one: Value
    plus: Callable[[Value, Value], Value]
    times: Callable[[Value, Value], Value]


COUNTING = Semiring[int](0, 1, operator.add, operator.mul)
MAX_PLUS = Semiring[float](-math.inf, 0.0, max, operator.add)
LOG = Semiring[float](-math.inf, 0.0, lambda a, b: float(np.logaddexp(a, b)), operator.add)


@dataclass(frozen=True)
class Step:
    """One use of a rule."""

    rule: Rule
    antecedents: tuple[Entry, ...]
    consequent: Entry

    @property
    def arcs(self) -> list[tuple[int, int]]:
        """The (head, dependent) pairs that this step adds."""
        item, start, end = self.consequent
        forward, backward = COVERING_ARCS.get(item, (False, False))
        return [(start, end)] * forward + [(end, start)] * backward

    def __str__(self) -> str:
        def show(entry: Entry) -> str:
            return "{}[{},{}]".format(*entry)

        added = "".join(f", adding {head} → {dependent}" for head, dependent in self.arcs)
        premises = " + ".join(map(show, self.antecedents))
        return f"{self.rule.name}: {premises} ⇒ {show(self.consequent)}{added}"


def _steps(rules: tuple[Rule, ...], start: int, end: int) -> Iterator[Step]:
    """Every way to derive an item on start..end. Covers come last: they read the same span."""
    for rule in sorted(rules, key=lambda rule: -len(rule.antecedents)):
        consequent = (rule.consequent, start, end)
        if len(rule.antecedents) == 1:
            yield Step(rule, ((rule.antecedents[0], start, end),), consequent)
        else:
            left, right = rule.antecedents
            for split in range(start + 1, end):
                yield Step(rule, ((left, start, split), (right, split, end)), consequent)


class Chart(Generic[Value]):
    """The filled chart for `size` vertices, where `weight(head, dependent)` values an arc."""

    def __init__(
        self,
        size: int,
        weight: Callable[[int, int], Value],
        semiring: Semiring[Value],
        family: str = "acyclic",
    ) -> None:
        self.size, self.semiring, self.family = size, semiring, find_family(family)
        self.values = {(Item.ELEMENTARY, at, at + 1): semiring.one for at in range(size - 1)}
        # The last step that changed each value: in max-plus, the best one.
        self.backpointers: dict[Entry, Step] = {}
        for width in range(1, size):
            for start in range(size - width):
                for step in _steps(self.family.rules, start, start + width):
                    if all(entry in self.values for entry in step.antecedents):
                        factors = [self.values[entry] for entry in step.antecedents]
                        factors += [weight(*arc) for arc in step.arcs]
                        self._add(step, reduce(semiring.times, factors))

    def _add(self, step: Step, value: Value) -> None:
        before = self.values.get(step.consequent, self.semiring.zero)
        after = self.semiring.plus(before, value)
        if after != before:
            self.values[step.consequent] = after
            self.backpointers[step.consequent] = step

    def goals(self) -> list[Entry]:
        entries = ((item, 0, self.size - 1) for item in self.family.goals)
        return [entry for entry in entries if entry in self.values]

    def total(self) -> Value:
        """The semiring's sum, over all graphs, of the product of their arcs' weights."""
        if self.size < 2:
            return self.semiring.one
        values = (self.values[goal] for goal in self.goals())
        return reduce(self.semiring.plus, values, self.semiring.zero)


def best_derivation(scores: ArrayLike, family: str = "acyclic") -> tuple[float, list[Step]]:
    """The best score for `scores` (n, n), and its graph's steps, antecedents first."""
    matrix = np.asarray(scores, dtype=float)
    chart = Chart(len(matrix), lambda head, dep: float(matrix[head, dep]), MAX_PLUS, family)
    if chart.total() == -math.inf:
        raise ValueError(f"no {family} graph can be made of the allowed arcs")
    pending = sorted(chart.goals(), key=chart.values.__getitem__)[-1:]
    steps = []
    while pending:
        if step := chart.backpointers.get(pending.pop()):
            steps.append(step)
            pending += step.antecedents
    return chart.total(), steps[::-1]


def derive(graph: ArrayLike, family: str = "acyclic") -> list[Step]:
    """The one derivation of `graph`, a bool array (n, n); a ValueError if it has none."""
    arcs = np.asarray(graph, dtype=bool)
    score, steps = best_derivation(np.where(arcs, 1.0, -np.inf), family)
    if score != arcs.sum():
        raise ValueError(f"the graph is not in the noncrossing family {family!r}")
    return steps
