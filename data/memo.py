"""Remembers what a function gives for recent words."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

_Key = TypeVar("_Key", bound=str | tuple[Any, ...])
_Value = TypeVar("_Value")
_LONGEST_WORD = 60  # a longer one will hardly come again, and may be megabytes of base64


class WordMemo(dict[_Key, _Value]):
    """A key is a word, or a tuple that starts with one. It holds at most twice `size` answers.

    A hit is a plain dictionary's look-up, where `lru_cache` also has to reorder a list.
    """

    def __init__(self, function: Callable[[_Key], _Value], size: int = 25_000) -> None:
        self._function, self._size = function, size
        self._older: dict[_Key, _Value] = {}

    def __missing__(self, key: _Key) -> _Value:
        word = key[0] if isinstance(key, tuple) else key
        # A caller's own kind of string must not turn up in another caller's answer.
        if type(word) is not str or len(word) > _LONGEST_WORD:
            return self._function(key)
        if len(self) >= self._size:
            self._older = self.copy()
            self.clear()
        known = self._older.pop(key, None)
        self[key] = value = self._function(key) if known is None else known
        return value

    def of(self, keys: Iterable[_Key]) -> list[_Value]:
        return list(map(self.__getitem__, keys))
