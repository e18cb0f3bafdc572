"""Spellings of a word that mean the same."""

import re
import sys
import unicodedata

_WHOLE_WORDS = {
    **dict.fromkeys(["``", "''"], '"'),
    **{"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"},
    **dict.fromkeys(["---", "–", "—"], "--"),
    "…": "...",
}
# Soft hyphens, zero-width characters, marks of direction, and the end-of-file mark of DOS.
INVISIBLE = (
    "\x1a\u00ad\u061c\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e"
    "\u2060\u2061\u2062\u2063\u2064\u2066\u2067\u2068\u2069\ufeff"
)
# One character for one, so that offsets stay.
PLAIN_MARKS = str.maketrans(
    dict.fromkeys("“”„‟«»", '"') | dict.fromkeys("‘’‚‛ʼ", "'") | dict.fromkeys("\u2010\u2011", "-")
)
_LIGATURES = {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"}
_CHARACTERS = PLAIN_MARKS | str.maketrans(dict.fromkeys(INVISIBLE, "") | _LIGATURES | {"`": "'"})


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


def one_line(text: str) -> str:
    return " ".join(text.split())


def unwrapped(text: str) -> str:
    """With a space for each line break and the blanks around it."""
    return text if text.isprintable() else " ".join(filter(None, map(str.strip, text.splitlines())))


def normalize_word(word: str) -> str:
    """One spelling for all styles of quotes, brackets and dashes, without invisible characters."""
    if word.isalnum() and word.isascii():
        return word
    if plain := _WHOLE_WORDS.get(word.upper()):
        return plain
    word = unicodedata.normalize("NFC", word.translate(_CHARACTERS))
    return _WHOLE_WORDS.get(word) or word.replace("\\/", "/").replace("\\*", "*")


def display_width(text: str) -> int:
    """Columns in a fixed-width font."""
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(char) else 2 if unicodedata.east_asian_width(char) in "WF" else 1
        for char in text
    )


def printable(text: str) -> str:
    """`text` with characters that could act on a terminal or break XML replaced."""
    if text.isprintable():
        return text
    unsafe = ("Cc", "Cs", "Cn", "Zl", "Zp")
    return "".join("�" if unicodedata.category(char) in unsafe else char for char in text)


def for_console(text: str) -> str:
    """`text` as standard output can encode it, which on Windows may be in a code page."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return text.replace("→", "->").encode(encoding, "backslashreplace").decode(encoding)
    return text


_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def is_formula(cell: str) -> bool:
    """Whether a spreadsheet would run it."""
    return cell.lstrip(INVISIBLE + " ").startswith(_FORMULA_STARTS)


SURROGATE = re.compile("[\ud800-\udfff]")  # half a pair, which is no character
TICKED, UNTICKED = "☒", "☐"
BULLETS = "•‣◦▪▫●○■□·⁃✓✔☐☑☒➤→"
RAISED_DIGITS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
