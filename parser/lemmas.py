"""Lemmas as edit scripts. Stored vocabularies rely on these strings.

A script is three fields with tabs between: "lower" or "keep" for the word's case, the ending to
remove, and the ending to add. "Studies" becomes "study" by lower, ies, y.
"""

from collections.abc import Sequence

from ncsdp.data.words import normalize_word
from ncsdp.moved import forward

NO_LEMMA = ""
# A script that adds letters replaces at least this many, or it would fit nearly every word.
_MIN_REPLACED = 3
_VERB_PREFIXES = ("co-", "de-", "mis-", "out-", "pre-", "re-")

__getattr__ = forward(__name__)


def shared_start(word: str, lemma: str) -> int:
    differences = (at for at, (a, b) in enumerate(zip(word, lemma, strict=False)) if a != b)
    return next(differences, min(len(word), len(lemma)))


def edit_script(form: str, lemma: str | None) -> str:
    """The script that turns `form` into `lemma`."""
    if "\t" in form + (lemma or ""):
        return NO_LEMMA
    form, lemma = normalize_word(form), normalize_word(lemma or "")
    if not lemma:
        # Some corpora give clitics no lemma, like punctuation. Other words were just left out.
        is_clitic = form[:1] == "'" and form[1:].isalpha()
        return f"lower\t{form.lower()}\t" if is_clitic else NO_LEMMA
    lower = form.lower()
    is_name = shared_start(form, lemma) > shared_start(lower, lemma)
    case, word = ("keep", form) if is_name else ("lower", lower)
    stem = shared_start(word, lemma)
    if stem < len(lemma):
        stem = min(stem, max(len(word) - _MIN_REPLACED, 0))
    return f"{case}\t{word[stem:]}\t{lemma[stem:]}"


def is_hyphenated_verb(form: str, pos: str | None) -> bool:
    """An inflected verb with a prefix. Other compounds with these tags are mostly adjectives."""
    return pos in ("VBD", "VBG", "VBN", "VBZ") and form.lower().startswith(_VERB_PREFIXES)


class EditScripts:
    """Finds the few scripts that fit a word, among the hundreds of a vocabulary."""

    def __init__(self, scripts: Sequence[str]) -> None:
        # For each case, every tail of an ending, with the (number, addition) of those it is all of.
        self._endings: dict[str, dict[str, list[tuple[int, str]]]] = {"lower": {}, "keep": {}}
        for number, script in enumerate(scripts):
            if script != NO_LEMMA:
                case, removed, added = script.split("\t")
                for start in range(len(removed) + 1):
                    self._endings[case].setdefault(removed[start:], [])
                self._endings[case][removed].append((number, added))

    def lemmas(self, form: str) -> dict[str | None, int]:
        """Each lemma that `form` may have, with its script's number. There is always one."""
        word = normalize_word(form)
        # Some corpora give punctuation no lemma.
        found: dict[str | None, int] = {} if any(map(str.isalnum, word)) else {None: 0}
        # A lemma keeps its word's kind of apostrophe, as in the corpora.
        lower, apostrophe = word.lower(), "’" if "’" in form else "'"
        for case, text in [("lower", lower), ("keep", word)][: 1 + (lower != word)]:
            for end in range(len(text), -1, -1):
                if (scripts := self._endings[case].get(text[end:])) is None:
                    break
                for number, added in scripts:
                    if (lemma := text[:end] + added) or word[:1] == "'":
                        found.setdefault(lemma.replace("'", apostrophe) or None, number)
        return found or {word: 0}
