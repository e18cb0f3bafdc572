"""Finds the stretch of text that an argument's head word stands for."""

from collections.abc import Iterable

from ncsdp.data.event_types import Argument
from ncsdp.data.structure import Link, spanning_forest
from ncsdp.data.text.tokens import is_abbreviation
from ncsdp.data.words import word_set
from ncsdp.events.index import Index

_ASIDE_MARKS = word_set(", ( -- - : ;")
_CLAUSE_OPENERS = word_set(
    "to that whether if it there for be is are was were been being am has have had having do does "
    "did will shall"
)
_CORRELATIVES = word_set("both either neither")
_PAIRS = {"(": ")", "[": "]", '"': '"'}
_CLOSINGS = set(_PAIRS.values())


class Phrases:
    def __init__(self, index: Index) -> None:
        self._index = index
        parents, order = spanning_forest(index.graph, (index.outgoing, index.incoming))
        self._parents = parents
        # Numbered in depth-first order, a token's descendants are the `sizes` numbers from its own.
        self._sizes, self._numbers = sizes, numbers = [1] * index.size, [-1] * index.size
        for token in reversed(order):
            if (parent := parents[token]) >= 0:
                sizes[parent] += sizes[token]
        free = [0] * (index.size + 1)  # the last entry serves the roots
        for token in order:
            parent = parents[token]
            numbers[token] = number = free[parent]
            free[parent], free[token] = number + sizes[token], number + 1

    def _branch(self, head: int, token: int) -> int:
        """The child of `head` below which `token` hangs."""
        while self._parents[token] != head:
            token = self._parents[token]
        return token

    def _is_below(self, token: int, head: int) -> bool:
        return 0 < self._numbers[token] - self._numbers[head] < self._sizes[head]

    def _edge(self, head: int, step: int, shunned: list[int], is_noun: bool) -> int:
        """The last token of the phrase in one direction."""
        index, numbers, is_loose = self._index, self._numbers, self._index.is_loose
        low, high = numbers[head], numbers[head] + self._sizes[head]
        edge, is_set_off = head, False
        if high == low + 1:
            return head
        for token in range(head + step, index.size if step > 0 else -1, step):
            if is_loose[token]:
                is_set_off = is_set_off or index.words[token] in _ASIDE_MARKS
                continue
            if not low < numbers[token] < high:
                break
            if shunned and any(token == other or self._is_below(token, other) for other in shunned):
                break
            if is_set_off and is_noun and step > 0 and self._starts_aside(token, head, edge):
                break
            edge, is_set_off = token, False
        return edge

    def _starts_aside(self, token: int, head: int, edge: int) -> bool:
        """What follows a noun after a comma does, unless the comma is within a part or a date."""
        if (word := self._index.words[token]).isdigit() and len(word) == 4:
            return False
        return edge == head or not self._is_below(token, self._branch(head, edge))

    def _has_given_its_dot(self, token: int) -> bool:
        """An abbreviation at the end of a sentence has: "Acme Inc."."""
        index = self._index
        return (
            token + 2 == index.size
            and index.words[-1] == "."
            and index.spans[token][1] == index.spans[-1][0]
            and len(form := index.graph.tokens[token].form) > 1
            and is_abbreviation(form, "")
        )

    def _balanced(self, first: int, last: int) -> tuple[int, int]:
        words = self._index.words
        if words[first - 1] not in _PAIRS and words[(last + 1) % len(words)] not in _CLOSINGS:
            return first, last
        for opening, closing in _PAIRS.items():
            inside = words[first : last + 1]
            lacking = inside.count(opening) - inside.count(closing)
            is_odd = opening == closing and inside.count(opening) % 2
            if (lacking > 0 or is_odd) and words[last + 1 : last + 2] == [closing]:
                last += 1
            elif (lacking < 0 or is_odd) and first and words[first - 1] == opening:
                first -= 1
        return first, last

    def _extent(self, head: int, predicate: int, siblings: Iterable[Link]) -> tuple[int, int]:
        index = self._index
        shunned = []
        for other in index.next_conjuncts.get(head, ()):
            if self._is_below(other, head):
                shunned.append(other)
        # The preposition that governs a phrase is no part of it.
        for label, other in index.incoming[head]:
            if label == "ARG2" and self._parents[other] == head and index.is_preposition(other):
                shunned.append(other)
        if self._is_below(predicate, head):
            shunned.append(self._branch(head, predicate))
        if not (is_noun := index.is_noun(head)):
            # In "let her go", "her" is an argument of its own.
            shunned += [at for _, at in siblings if at < head and self._is_below(at, head)]
        first, last = self._edge(head, -1, shunned, is_noun), self._edge(head, 1, shunned, is_noun)
        if is_noun:
            # The parser may have left a determiner or an adjective without its arc.
            while first and index.is_loose[first - 1] and index.tags[first - 1] in ("DT", "JJ"):
                if head in index.next_conjuncts and index.words[first - 1] in _CORRELATIVES:
                    break
                first -= 1
            last += self._has_given_its_dot(last)
        else:
            while first - 1 > predicate and index.is_loose[first - 1]:
                if index.words[first - 1] not in _CLAUSE_OPENERS:
                    break
                first -= 1
            if last + 1 < index.size and index.is_loose[last + 1] and index.tags[last + 1] == "RP":
                last += 1
        return self._balanced(first, last) if last - first > 1 else (first, last)

    def _others(self, head: int) -> list[int]:
        """The nouns in apposition to `head`."""
        links = self._index.incoming[head] + self._index.outgoing[head]
        return [other for label, other in links if label == "appos"]

    def argument(
        self,
        role: str,
        head: int,
        predicate: int,
        siblings: Iterable[Link] = (),
        *,
        is_apposition: bool = False,
    ) -> Argument:
        index = self._index
        first, last = self._extent(head, predicate, siblings)
        start, end = index.spans[first][0], index.spans[last][1]
        appositions: tuple[Argument, ...] = ()
        if index.has_appositions and not is_apposition and (others := self._others(head)):
            appositions = tuple(
                self.argument(role, other, head, is_apposition=True)
                for other in others
                if not first <= other <= last
            )
        text = index.graph.excerpt(start, end)
        return Argument(role, text, start, end, index.word(index.main_word(head)), appositions)
