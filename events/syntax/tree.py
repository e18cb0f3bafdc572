"""A graph seen as a tree, in which the words of a phrase hang below its head."""

from ncsdp.data.graph import Graph
from ncsdp.data.structure import Links, spanning_forest


class Tree:
    def __init__(self, graph: Graph, links: tuple[Links, Links]) -> None:
        parents, order = spanning_forest(graph, links)
        size = len(parents)
        self.parents = parents  # -1 for a root
        # Numbered in depth-first order, a token's descendants are the `sizes` numbers from its own.
        self.sizes, self._numbers = sizes, numbers = [1] * size, [-1] * size
        for token in reversed(order):
            if (parent := parents[token]) >= 0:
                sizes[parent] += sizes[token]
        free = [0] * (size + 1)  # the last entry serves the roots
        for token in order:
            parent = parents[token]
            numbers[token] = number = free[parent]
            free[parent], free[token] = number + sizes[token], number + 1

    def is_below(self, token: int, head: int) -> bool:
        return 0 < self._numbers[token] - self._numbers[head] < self.sizes[head]

    def branch(self, head: int, token: int) -> int:
        """The child of `head` below which `token` hangs."""
        while self.parents[token] != head:
            token = self.parents[token]
        return token

    def family(self, head: int) -> list[int]:
        """`head` and all below it, in the sentence's order."""
        return [at for at in range(len(self.parents)) if at == head or self.is_below(at, head)]
