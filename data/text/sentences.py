"""Decides where the sentences of running text end, and which dots are full stops."""

import re
from collections.abc import Iterator

from ncsdp.data.graph import Span
from ncsdp.data.text import lexicon
from ncsdp.data.text.tokens import EMOJI, EMOTICON, RAISED_DIGIT, find_pieces, is_abbreviation

_CLOSERS = frozenset([*")]}\"'*_", "''", "-RRB-"])
_OPENING_MARKS = frozenset([*"([{\"'*_", "``", "-LRB-"])
_FOOTNOTE = re.compile(rf"\[.+\]|{RAISED_DIGIT}+|[†‡]|\d{{1,3}}(?:[,-]\d{{1,3}})*")
_SMILEY = re.compile(rf"{EMOTICON}|{EMOJI}")
_ITEM_NUMBER = re.compile(r"(?:\d{1,2}(?:\.\d{1,2})*|\d{3}|[A-Za-z]|[ivx]{2,4}|[IVX]{2,4})\.")
_ABBREVIATION_LIKE = re.compile(r"[A-Za-z][b-df-hj-np-tv-xz]{0,4}|[A-Z][a-z]{1,3}")
_TIME_NAMES = re.compile(r"[A-Z]{2,4}|\w+day|Eastern|Central|Pacific|Mountain")
_PLURAL = re.compile(r"[A-Z][a-z]+[^\Wisu]s|[A-Z][a-z]+ies")
# Plurals of this shape are kinds of people, and seldom names, as "Airways" and "Marines" are.
_PEOPLE = re.compile(r"[A-Z][a-z]+(?:[eo]r|[iy]st|[ae]nt|ia[nl]|ee|ive|ic|ert)s")
_PHRASE_FINAL = ("etc", "lb", "lbs", "oz", "ft", "hrs", "yrs", "mins")
_MAX_BRACKETED, _MAX_SPEAKER = 6, 5  # tokens in "[citation needed]" and in "Dr. Ann Lee asked"
_LOOK_BACK, _MIN_CLAUSE = 60, 3


def _is_opener(word: str) -> bool:
    stem = word.removesuffix("n't").partition("'")[0]
    return stem in lexicon.OPENERS or word in ("Can't", "Won't")


class _Splitter:
    def __init__(self, text: str) -> None:
        self.pieces = find_pieces(text)
        self._words = self.pieces.words
        self.full_stops: set[int] = set()
        self._start = 0  # of the sentence in progress

    def _word(self, index: int) -> str:
        return self._words[index] if 0 <= index < len(self._words) else ""

    def _next_word(self, index: int) -> str:
        return next((w for w in self._words[index : index + 3] if w not in _OPENING_MARKS), "")

    def _after_trailers(self, index: int) -> int:
        """The first piece after the closing marks, footnote marks and smileys from `index` on."""
        while word := self._word(index):
            is_attached = not self.pieces.is_spaced(index)
            if is_attached and word == "[" and "]" in self._words[index : index + _MAX_BRACKETED]:
                index = self._words.index("]", index)
            elif is_attached and word == "–" and self._is_in_range(index):
                pass
            elif not (
                (is_attached and (word in _CLOSERS or word[0] in "?!" or _FOOTNOTE.fullmatch(word)))
                or _SMILEY.fullmatch(word)
                or self._is_loose_trailer(index)
            ):
                break
            index += 1
        return index

    def _is_in_range(self, index: int) -> bool:
        return self._word(index - 1)[-1:].isdigit() and self._word(index + 1)[:1].isdigit()

    def _is_loose_trailer(self, index: int) -> bool:
        """A mark between spaces that cannot open the next sentence."""
        word, following = self._words[index], self._word(index + 1)
        if following and not self.pieces.is_spaced(index + 1):
            return False
        if word == '"':
            return self._words[max(self._start, index - _LOOK_BACK) : index].count('"') % 2 == 1
        is_footnote = len(word) > 2 and word[0] == "[" and not following[:1].islower()
        return is_footnote or word in (")", "]", "''") or word[0] in "?!"

    def _is_attribution(self, index: int) -> bool:
        """Whether the words from `index` say who spoke: `"Why?" Ann asked.`"""
        for at, word in enumerate(self._words[index : index + _MAX_SPEAKER], index):
            if word.rstrip(".") in lexicon.SPEECH_VERBS:
                return self._word(at + 1).rstrip(".") not in ("nothing", "that", "no")
            if not word[0].isupper() or (word != "I" and word[-1] != "." and _is_opener(word)):
                break
        return False

    def _closes_aside(self, index: int, end: int) -> bool:
        """Whether the marks up to `end` close a bracket that opened within the sentence."""
        before = self._words[max(self._start + 1, index - _LOOK_BACK) : index]
        return ")" in self._words[index:end] and before.count("(") > before.count(")")

    def _is_plural_subject(self, index: int, stem: str) -> bool:
        """Whether a bare plural opens a sentence after an abbreviation: "Inc. Investors sold"."""
        word, following = self._word(index), self._word(index + 1)
        if len(stem) == 1 or not following[:1].islower():  # an initial, or a longer name
            return False
        if word in lexicon.IRREGULAR_PLURALS:
            return True
        if stem.lower() in lexicon.COMPANY_FORMS:
            return _PLURAL.fullmatch(word) is not None
        # In "The U.S. Rangers won", what came before is too short for a sentence.
        return index - self._start > _MIN_CLAUSE and _PEOPLE.fullmatch(word) is not None

    def _is_name_with_mark(self, index: int) -> bool:
        """Whether the "!" before a lower-case word belongs to a name such as "Jeopardy!"."""
        name, following = self._word(index - 1), self._word(index + 1)
        if self._words[index] != "!" or not name.istitle():
            return False
        if index - 1 > self._start:
            return True
        # At the start of a sentence, a name has its verb after it, and not a new subject.
        is_new = _is_opener(following.capitalize()) and following not in lexicon.AUXILIARIES
        return name.lower() not in lexicon.EXCLAMATIONS and (following == "and" or not is_new)

    def _abbreviation_ends(self, index: int, end: int) -> bool:
        stem, following = self._words[index][:-1], self._next_word(end)
        lower, previous = stem.lower(), self._word(index - 1)
        if lower in lexicon.PREFIXES or index == self._start or not following[:1].isupper():
            return False
        if lower in lexicon.TITLES and stem not in ("ft", "V"):
            # "Main St. He…" ends a sentence, and "see Dr. He" does not.
            is_name = previous[:1].isupper() or previous[:1].isdigit() or previous == "the"
            return is_name and index - 1 > self._start and _is_opener(following)
        if self._word(end) == "(" or self._closes_aside(index, end):
            return _is_opener(following)
        if len(stem) == 1 and previous.lower() in lexicon.LABELS:
            return True
        if lower in ("a.m", "p.m"):
            name = following.removesuffix(".")
            return not (_TIME_NAMES.fullmatch(name) or is_abbreviation(following[:-1], "1"))
        is_final = lower in _PHRASE_FINAL and following != "I"
        is_new = _is_opener(following) or self._is_plural_subject(end, stem)
        return is_final or end > index + 1 or is_new

    def _dot_ends(self, index: int, end: int) -> bool:
        """For a piece that ends in one dot. It also notes whether that dot is a token."""
        word, following, ends = self._words[index], self._word(end), True
        if following and index == self._start and _ITEM_NUMBER.fullmatch(word):
            if word[0].isupper():
                return False
            ends = False
        elif following and is_abbreviation(word[:-1], self._word(index + 1)):
            if not self._abbreviation_ends(index, end):
                return False
        elif following in (",", ";", ":") or following[:1].islower():
            # In text with capitals, a short word with a dot before lower case is an abbreviation.
            has_capitals = self._next_word(self._start)[:1].isupper() and following != "i"
            is_short = following in ",;:" or (
                has_capitals and _ABBREVIATION_LIKE.fullmatch(word[:-1])
            )
            if is_short and end == index + 1:
                return False
            ends = not (has_capitals and self._words[end - 1] in _CLOSERS)
        self.full_stops.add(index)
        return ends

    def _ends(self, index: int, end: int) -> bool:
        """Whether the mark at `index`, with its trailers up to `end`, closes a sentence."""
        word, following = self._words[index], self._next_word(end)
        is_new = following[:1].isupper() and following.partition("'")[0] != "I"
        if word == "." and self._word(index + 1) == ".":
            return False
        if word == "." and self._word(index - 1)[-1:] == "." == self._word(index - 2)[-1:]:
            is_fourth = self._word(index - 3)[-1:] == "."
            return is_new and index - 3 > self._start and (is_fourth or _is_opener(following))
        if word[-1] == "." and not word.endswith(".."):
            return self._dot_ends(index, end)
        if word[0] not in "?!。！？":  # an ellipsis or a smiley
            return is_new and index > self._start
        if self._words[end - 1] in _CLOSERS:
            if following[:1].islower() or self._is_attribution(end):
                return False
            return _is_opener(following) or not self._closes_aside(index, end)
        return not (following[:1].islower() and self._is_name_with_mark(index))

    def _is_glued_start(self, index: int, end: int) -> bool:
        """Whether a sentence starts straight after a mark: `Who sold it?Ida did.`"""
        word, has_clause = self._word(end), index - self._start >= _MIN_CLAUSE
        is_in_prose = self._word(end + 1)[:1].isalpha() and self.pieces.is_spaced(end + 1)
        return _is_opener(word) or (word.istitle() and has_clause and is_in_prose)

    def ranges(self) -> Iterator[tuple[int, int]]:
        """The pieces of each sentence. `full_stops` is complete up to the end of each."""
        done, count = 0, len(self._words)
        for index, word in enumerate(self._words):
            if word.isalnum() or index < done:
                continue
            if word[-1] not in ".?!…。！？" and not _SMILEY.fullmatch(word):
                continue
            done = end = self._after_trailers(index + 1)
            following = self._word(end)
            if not self._ends(index, end) or following in ("", ",", ";", ":", "."):
                continue
            is_parted = self.pieces.is_parted(end) or end in self.pieces.glued
            if is_parted or word[-1] in "。！？" or self._is_glued_start(index, end):
                yield self._start, end
                self._start = end
        if self._start < count:
            yield self._start, count


def sentence_spans(text: str) -> list[list[Span]]:
    """The sentences of a paragraph, each as its tokens' spans."""
    splitter = _Splitter(text)
    return [splitter.pieces.tokens(*ends, splitter.full_stops) for ends in splitter.ranges()]


def token_spans(sentence: str) -> list[Span]:
    """The spans of the tokens of one sentence."""
    return [span for spans in sentence_spans(sentence) for span in spans]
