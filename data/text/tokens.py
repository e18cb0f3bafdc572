"""Splits English into tokens as the SDP corpora do, changing no character.

Hyphen and slash compounds stay whole; clitics, currency signs and % are split off.
"""

import re
from dataclasses import dataclass, field

from ncsdp.data.graph import Span
from ncsdp.data.text import lexicon
from ncsdp.data.text.contractions import HOST_LENGTHS, is_contraction
from ncsdp.data.words import INVISIBLE, PLAIN_MARKS

# A joiner between two pictures is part of one emoji.
_INVISIBLE = re.compile(rf"[{INVISIBLE}](?!(?<=[^\w\s\0-\u22ff]\u200d)[^\w\s\0-\u218f])")
RAISED_DIGIT = r"[\u00b2\u00b3\u00b9\u2070-\u2079]"  # marks a footnote
EMOTICON = r"(?:[:;=]-?[)(DPpO/|]\)*|:'\(|<3|\^_*\^|-_-)(?![\w/])"
EMOJI = r"[\u2600-\u27bf\U0001f000-\U0001faff].*"
_WORD = r"[\w\u0300-\u036f\u0483-\u0489\u0591-\u05c7\u064b-\u065f\u0900-\u0963\u0981-\u0dff]+"
_PICTURE = r"\S[\u0300-\u036f\ufe0e\ufe0f\u20e3\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]*"
_PIECE = re.compile(
    rf"""
    (?=\S) (?:
      [A-Za-z]++ (?=,?(?!\S)) | , (?!\S)
    | -[LR][RSC]B-
    | (?:https?://|www\.)[^\s<>"]{{0,2000}}[\w/] | [\w.+-]{{1,64}}+@[\w-]+(?:\.[\w-]+)+
    | (?<![^\s.!?]) {EMOTICON} | (?<=[a-z]) :-?\) (?!\S)
    | \.{{2,}} | -{{2,}} | `` | '' | [?!]+ | ={{3,}} | \*{{3,}}
    | \[ (?: \d{{1,3}}(?:[,–-]\d{{1,3}})* | [a-z] ) \] (?!\w)
    | [A-Z]{{1,3}}\$ | (?i:c\+\+|[cf]\#)(?!\w)
    | (?<!\w) [\#@] [^\W\d] \w*
    | '(?i:s|re|ve|ll|d|m|em|\d\ds?)(?![\w'])
    | [\d\#*] \ufe0f? \u20e3 | [⁺⁻]? {RAISED_DIGIT}+
    | (?:(?<![\w.])[.-](?=\d))? {_WORD}
      (?: (?: [-/&'] | \.(?!{RAISED_DIGIT}) | \.- | \\/ | (?<=\d)[,:](?=\d) ) {_WORD} )*
      (?: \.(?!\.) | \.(?=\.{{3}}) | -(?!\S) )?
    | [\U0001f1e6-\U0001f1ff]{{2}}
    | {_PICTURE} (?: \u200d {_PICTURE} )*
    )""",
    re.VERBOSE,
)
_CLITIC = re.compile(r"(?i)(?<=[\w.])(?:n't|'(?:s|re|ve|ll|d|m))$")
_DOT_WITHIN = re.compile(r"\.\w")  # a text without one has no piece to cut
# A full stop without its space, before a footnote's number or the next sentence.
_BEFORE_A_NOTE = re.compile(r"([A-Za-z][a-z]{2,}|[a-z]{2}|[A-Z]{3,})\.(\d{1,3}(?:[,-]\d{1,3})*)")
_RUN_TOGETHER = re.compile(
    r"((?:\w+-)*[^\W\d_]{2,}|\d[\d,]*)\.([^\W\d_a-z][^\W\d_A-Z]*)(?:[-'][^\W\d_]+)*\.?"
)
_WORDS_BEFORE = re.compile(r"\w\S*\s+\S*\w\S*\s+[$€£]?$")
_WORD_AFTER = re.compile(r",?\s+(\w+)")
_VOWEL = re.compile(r"(?i)[aeiouy]")
_AROUND = 60  # characters
_DOTTED = re.compile(
    r"(?:\w+-)?(?:(?:[A-Za-z]\.)+[A-Za-z]|(?:[A-Z][A-Za-z]?\.)+[A-Z][a-z]{0,3})|[A-Z]"
)


def is_abbreviation(stem: str, following: str) -> bool:
    """Whether the full stop after `stem` belongs to it, given the next token."""
    return (
        stem.lower() in lexicon.ABBREVIATIONS
        or stem in lexicon.CAPITALISED
        or (stem.lower() in lexicon.BEFORE_NUMBERS and following[:1].isdigit())
        or (len(stem) < 20 and _DOTTED.fullmatch(stem) is not None)
    )


def _follows_invisible(places: list[int] | None, at: int) -> bool:
    """Whether an invisible character was taken out just before the visible one `at`."""
    return places is not None and places[at] > places[at - 1] + 1


@dataclass
class Pieces:
    """A text's tokens, except that a word still has its final full stop and its clitics.

    `words` are spelt plainly, and `spans` refer to the text without its invisible characters.
    """

    words: list[str]
    spans: list[Span]
    places: list[int] | None  # of each visible character in the real text, if any is invisible
    glued: set[int] = field(default_factory=set)  # those cut from after a full stop

    def is_spaced(self, index: int) -> bool:
        return index == 0 or self.spans[index - 1][1] < self.spans[index][0]

    def is_parted(self, index: int) -> bool:
        """Whether anything stands before the piece, if only an invisible character."""
        return self.is_spaced(index) or _follows_invisible(self.places, self.spans[index][0])

    def _split(self, index: int, has_full_stop: bool) -> list[Span]:
        word, (start, end) = self.words[index], self.spans[index]
        cuts = [end]
        if has_full_stop and len(word) > 1:
            word = word[:-1]
            cuts.append(end - 1)
        for _ in range(2):
            if "'" in word and (match := _CLITIC.search(word, max(len(word) - 3, 0))):
                word = word[: match.start()]
                cuts.append(start + len(word))
        if host := HOST_LENGTHS.get(word.lower()):
            before = self.words[index - 1] if index else ""
            after = "" if has_full_stop else "".join(self.words[index + 1 : index + 2])
            if is_contraction(before, word, after):
                cuts.append(start + host)
        cuts.reverse()
        return list(zip([start, *cuts], cuts, strict=False))

    def tokens(self, first: int, last: int, full_stops: set[int]) -> list[Span]:
        """The tokens of the pieces in a range. Those at `full_stops` give up their final dot."""
        spans = []
        for index in range(first, last):
            word = self.words[index]
            if index in full_stops or "'" in word or word.lower() in HOST_LENGTHS:
                spans += self._split(index, index in full_stops)
            else:
                spans.append(self.spans[index])
        if places := self.places:
            return [(places[start], places[end - 1] + 1) for start, end in spans]
        return spans


def _opens_sentence(stem: str, name: str, before: str, after: str) -> bool:
    """Whether "boat.Ida" is two sentences' words, and no file, address or name in code."""
    following = match[1] if (match := _WORD_AFTER.match(after)) else ""
    if not following or not _WORDS_BEFORE.search(before) or len(name) == 1:
        return False
    if name.lower() in lexicon.NAME_ENDINGS or following in lexicon.CODE_NOUNS:
        return False
    if stem.islower():
        return (
            _VOWEL.search(stem) is not None and before.split()[-1].lower() not in lexicon.CODE_VERBS
        )
    # "To Oslo.Ida left", but "with System.Console in it".
    return following not in lexicon.UNFINISHED - lexicon.AUXILIARIES


def _unglued(text: str, start: int, end: int, places: list[int] | None) -> int | None:
    """Where to cut the piece from `start` to `end`, if it is such as "ended.Then"."""
    word = text[start:end]
    if match := _BEFORE_A_NOTE.fullmatch(word):
        return None if is_abbreviation(match[1], match[2]) else match.start(2)
    if not (match := _RUN_TOGETHER.fullmatch(word)) or is_abbreviation(match[1], ""):
        return None
    stem, name, cut = match[1], match[2], match.start(2)
    before, after = text[max(start - _AROUND, 0) : start], text[end : end + _AROUND]
    is_opener = name in lexicon.OPENERS and (len(stem) > 2 or _WORDS_BEFORE.search(before))
    is_new = is_opener or _follows_invisible(places, start + cut)
    return cut if is_new or _opens_sentence(stem, name, before, after) else None


def find_pieces(text: str) -> Pieces:
    places = None
    if not text.isascii() or "\x1a" in text:
        text = text.translate(PLAIN_MARKS)
        if hidden := {match.start() for match in _INVISIBLE.finditer(text)}:
            places = [at for at in range(len(text)) if at not in hidden]
            text = "".join([text[at] for at in places])
    matches = list(_PIECE.finditer(text))
    if not _DOT_WITHIN.search(text):
        return Pieces([match[0] for match in matches], list(map(re.Match.span, matches)), places)
    words, spans, glued = list[str](), list[Span](), set[int]()
    for match in matches:
        word, span = match[0], match.span()
        if "." in word[:-1] and (cut := _unglued(text, *span, places)):
            glued.add(len(words) + 1)
            words.append(word[:cut])
            spans.append((span[0], span[0] + cut))
            word, span = word[cut:], (span[0] + cut, span[1])
        words.append(word)
        spans.append(span)
    return Pieces(words, spans, places, glued)
