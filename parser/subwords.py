"""How words become rows of subwords for a pretrained encoder, on either engine."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ncsdp.parser.features import clip

_MAX_SUBWORDS_PER_WORD = 12
CACHED_WORDS = 100_000


def windows(length: int, size: int) -> list[tuple[int, range]]:
    """Cover `length` subwords with half-overlapping windows of `size`.

    Gives each window's start, and the positions that it sees with the most context.
    """
    starts = [*range(0, length - size, max(size // 2, 1)), max(length - size, 0)]
    cuts = [0, *((a + b + size) // 2 for a, b in pairwise(starts)), length]
    return [(start, range(*ends)) for start, ends in zip(starts, pairwise(cuts), strict=True)]


class Rows(NamedTuple):
    ids: list[list[int]]  # a row for each window, with the encoder's marks around it
    places: list[tuple[int, int]]  # the row and column of every subword, in order
    sizes: list[int]  # how many subwords each word has


class Layout(NamedTuple):
    """What an encoder expects of a row."""

    before: list[int]
    after: list[int]
    window: int
    unknown: int

    def split(self, encode: Callable[[str], list[int]], word: str) -> list[int]:
        # Byte-level vocabularies mark the start of a word by the space before it.
        return encode(" " + clip(word))[:_MAX_SUBWORDS_PER_WORD] or [self.unknown]

    def rows(self, sentences: Iterable[Sequence[list[int]]]) -> Rows:
        """A sentence is the subwords of each of its words."""
        ids, places, sizes = rows = Rows([], [], [])
        for words in sentences:
            sizes += map(len, words)
            pieces = [piece for word in words for piece in word]
            for start, owned in windows(len(pieces), self.window):
                places += [(len(ids), len(self.before) + at - start) for at in owned]
                ids.append([*self.before, *pieces[start : start + self.window], *self.after])
        return rows
