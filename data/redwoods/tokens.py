"""The grammar's input tokens, regrouped as in the SDP corpora."""

import re
from typing import NamedTuple

from delphin.tokens import YYTokenLattice

# The profiles tag most punctuation as "."; the scorer expects the Penn Treebank's tags.
_PUNCTUATION_TAGS = {
    **{mark: mark for mark in ",()$#"},
    **dict.fromkeys([":", ";", "–", "—", "-", "…"], ":"),
    **dict.fromkeys("[{", "("),
    **dict.fromkeys("]}", ")"),
    **{"“": "``", "‘": "``", "”": "''"},
}
_JOINERS = ("-", "/")
_MARKUP = re.compile("⌊.?|.?⌋")  # such as ⌊/italics/⌋ in the Wikipedia profiles


class Word(NamedTuple):
    form: str
    pos: str | None
    start: int  # character offsets in the item's text
    end: int

    @property
    def is_punctuation(self) -> bool:
        return not any(char.isalnum() for char in self.form)


def _joins(left: Word, right: Word) -> bool:
    if left.end != right.start:
        return False
    if right.form in _JOINERS:
        return not left.is_punctuation
    return left.form.endswith(_JOINERS) and not (left.is_punctuation or right.is_punctuation)


def read_words(lattice: str) -> list[Word]:
    """The words of a `p-input` field, with hyphen and slash compounds joined again."""
    words: list[Word] = []
    vertex = -1
    for token in sorted(YYTokenLattice.from_string(lattice).tokens, key=lambda t: t.start):
        if token.start < vertex:  # another reading of the same stretch
            continue
        vertex, form = token.end, token.form.replace('\\"', '"').replace("\\\\", "\\")
        if not (form := _MARKUP.sub("", form)):
            continue
        pos = _PUNCTUATION_TAGS.get(form, token.pos[0][0] if token.pos else None)
        word = Word(form, pos, *token.lnk.data)
        if words and _joins(words[-1], word):
            first = words.pop()
            word = Word(
                first.form + form, first.pos if form in _JOINERS else pos, first.start, word.end
            )
        words.append(word)
    return words
