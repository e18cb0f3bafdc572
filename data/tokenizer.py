"""Splits English into sentences and tokens as the SDP corpora do, changing no character.

Hyphen and slash compounds stay whole; clitics, currency signs and % are split off.
"""

import re
from collections.abc import Iterator

from ncsdp.data.words import normalize_word


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# These come before a name or a number, so they never end a sentence.
_TITLES = _words(
    "mr mrs ms messrs dr prof rev hon gen col lt sgt capt maj adm cmdr gov sen sens rep reps "
    "pres st mt vs v cf e.g i.e approx"
)
_ABBREVIATIONS = _TITLES | _words(
    "inc corp co cos ltd bros cie pty plc dept univ assn jr sr esq ave blvd rd ft etc al ph.d "
    "jan feb apr aug sep sept oct nov dec ala ariz calif colo conn fla ga kan ky md mich minn "
    "mo neb nev okla tenn va vt wis wyo w.va lb lbs oz"
)
# Also ordinary words: abbreviations only if capitalised, or only before a number.
_CAPITALISED = _words("Mass Ill Pa Wash Del Ore Ind Miss Ark La Mont Tex")
_BEFORE_NUMBERS = _words("no nos fig figs vol pp p ch sec art mar jun jul ca")
# After an abbreviation, a capital letter marks a new sentence only in words like these.
_OPENERS = _words(
    "A An The This That These Those It Its He She We They I You His Her Our Their My But And Or "
    "So Yet However In On At For If When While As After Before There What Who Why How Mr. Mrs. Ms."
)

_INITIALS = re.compile(r"(?:\w+-)?(?:[A-Za-z]\.)+[A-Za-z]|[A-Z]")
_PIECE = re.compile(
    r"""
      -[LR][RSC]B-
    | (?:https?://|www\.)[^\s<>"“”]*[\w/] | [\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+
    | \.{2,} | -{2,} | `` | '' | [?!]+
    | [A-Z]{1,3}\$ | (?i:c\+\+|[cf]\#)(?!\w)
    | ['’](?i:s|re|ve|ll|d|m|em|\d\ds?)(?![\w'’])
    | (?:(?<![\w.])[.-](?=\d))? [\w\u0300-\u036f]+
      (?: (?: [-/&'’.] | \.- | \\/ | (?<=\d)[,:](?=\d) ) [\w\u0300-\u036f]+ )*
      (?: \.(?!\.) | \.(?=\.{3}) | -$ )?
    | \S [\u0300-\u036f\ufe0f\U0001f3fb-\U0001f3ff]*
    """,
    re.VERBOSE,
)
_CLITIC = re.compile(r"(?i)(?<=[\w.])(?:n['’]t|['’](?:s|re|ve|ll|d|m))$")
_CLOSERS = frozenset(")]}\"'")


def _is_abbreviation(stem: str, following: str) -> bool:
    return (
        stem.lower() in _ABBREVIATIONS
        or stem in _CAPITALISED
        or (stem.lower() in _BEFORE_NUMBERS and following[:1].isdigit())
        or _INITIALS.fullmatch(stem) is not None
    )


def _split_clitics(word: str) -> list[str]:
    clitics: list[str] = []
    while len(clitics) < 2 and (match := _CLITIC.search(word)):
        word, clitics = word[: match.start()], [match[0], *clitics]
    return [word, *clitics]


def _tokens(text: str) -> Iterator[tuple[str, bool]]:
    """Each token, and whether a space comes before it."""
    pieces = [
        (match[0], match.start() == 0) for chunk in text.split() for match in _PIECE.finditer(chunk)
    ]
    words = [piece for piece, _ in pieces]
    last_word = max(
        (at for at, word in enumerate(words) if normalize_word(word) not in _CLOSERS), default=0
    )
    for index, (piece, spaced) in enumerate(pieces):
        period: list[str] = []
        if len(piece) > 1 and piece.endswith(".") and not piece.endswith(".."):
            stem, following = piece[:-1], words[index + 1] if index < last_word else ""
            is_title = stem.lower() in _TITLES or (len(stem) == 1 and stem != "I")
            ends = not following or (following in _OPENERS and not is_title)
            if ends or not _is_abbreviation(stem, following):
                piece, period = stem, ["."]
        for position, token in enumerate(_split_clitics(piece) + period):
            yield token, spaced and position == 0


def tokenize(sentence: str) -> list[str]:
    """The tokens of one sentence."""
    return [token for token, _ in _tokens(sentence)]


def split_sentences(text: str) -> list[list[str]]:
    """The sentences of a paragraph, each as its tokens."""
    sentences: list[list[str]] = []
    ended, quoted = False, False
    for token, spaced in _tokens(text):
        # After "Why?" a lower-case word goes on with the sentence; after a bare period it does not.
        goes_on = quoted and (token[0].islower() or token in ",;:")
        if not sentences or (ended and spaced and not goes_on):
            sentences.append([])
        sentences[-1].append(token)
        if ended and not spaced and normalize_word(token) in _CLOSERS:
            quoted = True
        else:
            ended, quoted = token == "." or token[0] in "?!", token != "."
    return sentences
