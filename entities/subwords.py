"""Splits words into the subwords that have vectors."""

from collections.abc import Sequence
from functools import lru_cache

from ncsdp.data.words import normalize_word

_CACHED_WORDS, _MAX_SUBWORD, _MAX_WORD = 30_000, 20, 40


class Subwords:
    """Takes the longest that fits, from the left. Those that start a word have a space in front."""

    def __init__(self, spellings: Sequence[str]) -> None:
        self._numbers = dict(zip(spellings, range(len(spellings)), strict=True))
        self.split = lru_cache(_CACHED_WORDS)(self._split)

    def _split(self, word: str) -> tuple[int, ...]:
        """Never empty. A character that no subword has is passed over."""
        word = normalize_word(word[:_MAX_WORD])
        # Headlines are in capitals, and short words in capitals are abbreviations.
        if word.isupper() and len(word) > 4 and f" {word}" not in self._numbers:
            word = word.title()
        rest, found = word if word[:1] == "'" else f" {word}", []
        while rest:
            for size in range(min(len(rest), _MAX_SUBWORD), 0, -1):
                if (number := self._numbers.get(rest[:size])) is not None:
                    found.append(number)
                    break
            rest = rest[size:]
        return tuple(found) or (0,)
