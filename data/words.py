"""Spellings of a word that mean the same."""

import unicodedata

_WHOLE_WORDS = {
    **dict.fromkeys(["``", "''"], '"'),
    **{"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"},
    **dict.fromkeys(["---", "–", "—"], "--"),
    "…": "...",
}
_CHARACTERS = str.maketrans({**dict.fromkeys("“”„«»", '"'), **dict.fromkeys("‘’`", "'")})


def normalize_word(word: str) -> str:
    """One spelling for straight, curly and Penn Treebank quotes, brackets, dashes and escapes."""
    if plain := _WHOLE_WORDS.get(word.upper()):
        return plain
    word = unicodedata.normalize("NFC", word).translate(_CHARACTERS)
    return word.replace("\\/", "/").replace("\\*", "*")


def display_width(text: str) -> int:
    """Columns in a fixed-width font."""
    return sum(
        0 if unicodedata.combining(char) else 2 if unicodedata.east_asian_width(char) in "WF" else 1
        for char in text
    )


def printable(text: str) -> str:
    """`text` with characters that could act on a terminal or break XML replaced."""
    unsafe = ("Cc", "Cs", "Cn", "Zl", "Zp")
    return "".join("�" if unicodedata.category(char) in unsafe else char for char in text)
