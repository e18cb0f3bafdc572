"""Decides whether a hyphen at the end of a line belongs to its word."""

from collections.abc import Callable, Container
from functools import cache

# Spellings that the dictionary, which is American, knows in another form.
_AMERICAN = (
    ("is", "iz"),
    ("ys", "yz"),
    ("our", "or"),
    ("tre", "ter"),
    ("ence", "ense"),
    ("ll", "l"),
)
# The dictionary lists some of these as words, but after a hyphen they are the ends of words.
_ENDINGS = frozenset(["ing", "ings", "ed", "er", "ers", "est", "al", "able", "less", "ness", "ion"])
_MIN_LETTERS = 3


@cache
def _dictionary() -> Container[str]:
    from spellchecker import SpellChecker

    return frozenset(SpellChecker().word_frequency.dictionary)


def _is_word(word: str) -> bool:
    spellings = (word, *(american.join(word.rsplit(other, 1)) for other, american in _AMERICAN))
    return any(spelling in _dictionary() for spelling in spellings)


def keeps_hyphen(before: str, after: str, is_nearby: Callable[[str], bool]) -> bool:
    """For the letters on both sides. `is_nearby` says whether the document has a spelling."""
    if not (before + after).isalpha() or (after[0].isupper() and not before.isupper()):
        return True
    is_acronym = before.isupper() and after.islower()
    before, after = before.lower(), after.lower()
    joined, hyphenated = is_nearby(before + after), is_nearby(f"{before}-{after}")
    if joined != hyphenated:
        return hyphenated
    # Typesetters never break off one letter: "e-mail", "x-ray".
    if is_acronym or len(before) == 1:
        return True
    if _is_word(before + after) or after in _ENDINGS:
        return False
    return len(after) >= _MIN_LETTERS - (after in ("up", "in", "on", "to", "of")) and all(
        map(_is_word, (before, after))
    )
