"""Exact counts of the graphs in a family."""

import operator

from ncsdp.decoding.recurrence import Kind, Term, recurrence
from ncsdp.decoding.rules import find_family

MAX_COUNT_VERTICES = 1000


def count(n: int, family: str = "acyclic") -> int:
    """The number of graphs of `family` on `n` vertices, for n up to 1,000."""
    cells = recurrence(find_family(family).name)
    if not 0 <= operator.index(n) <= MAX_COUNT_VERTICES:
        raise ValueError(f"n must be between 0 and {MAX_COUNT_VERTICES}, not {n}")
    if n < 2:
        return 1
    # A count depends on a span's width alone, which makes this O(n²).
    by_width = [[0] for _ in cells]

    def value(term: Term, width: int) -> int:
        first = by_width[term.first]
        if term.kind is Kind.PRODUCT:
            second = by_width[term.second]
            return sum(first[split] * second[width - split] for split in range(1, width))
        if term.kind is Kind.AXIOM:
            return int(width == 1)
        return first[width - 1] if term.kind is Kind.EXTEND else first[width]

    for width in range(1, n):
        for counts, terms in zip(by_width, cells, strict=True):
            counts.append(sum(value(term, width) for term in terms))
    return by_width[-1][-1]
