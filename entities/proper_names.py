"""The proper name within a phrase: "Lena Strand" in "the former Mayor Lena Strand of Oslo"."""

from ncsdp.data.words import one_line, word_set
from ncsdp.entities.chains import ProperName
from ncsdp.entities.mentions import ENDINGS, Phrase, is_name_word, is_title
from ncsdp.entities.word_classes import DEFINITE, PARTICLES, SMALL_WORDS
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.titles import PROFESSION_ENDINGS

_QUALIFIERS = word_set("vice deputy assistant associate former acting late under shadow")
_SAME_ENDINGS = {"incorporated": "inc", "corporation": "corp", "company": "co", "limited": "ltd"}
_NAMING_ENDINGS = ("ern", "ional", "ited")
_MAX_WORDS = 12


def _is_capitalised(index: Index, token: int) -> bool:
    return index.graph.tokens[token].form[:1].isupper()


def _is_adjective_of_name(index: Index, token: int) -> bool:
    """The "Western" of "Western Norway". Any first word has a capital, so there it needs more."""
    is_content = index.tags[token].startswith(("JJ", "NN", "VB")) and _is_capitalised(index, token)
    return is_content and (token > 0 or index.words[token].endswith(_NAMING_ENDINGS))


def _word_before(index: Index, phrase: Phrase, first: int, is_person: bool) -> int | None:
    """Where the name starts if it goes on to the left of `first`."""
    before, word = first - 1, index.words[first - 1]
    is_ending = index.words[first].rstrip(".") in ENDINGS
    # "Springfield, Illinois" has the state as its head, and means the town.
    is_town = word == "," and before > 0 and index.target(before - 1, "compound") == phrase.head
    if (
        (word == "&" and not is_person)
        or (word == "," and is_ending)
        or (is_town and not is_person)
    ):
        return before - 1 if is_name_word(index, before - 1) else None
    # "The Food and Drug Administration" is one name, whose first conjunct the graph ties to it.
    if word == "and" and before > phrase.first and not is_person:
        is_within = index.target(before - 1, "compound") == phrase.head
        return before - 1 if is_within and _is_capitalised(index, before - 1) else None
    if before < phrase.first and not index.is_loose[before]:
        return None
    if not is_name_word(index, before):
        is_own = not is_person and before >= phrase.first and _is_adjective_of_name(index, before)
        return before if is_own else None
    # Models tag the first word of "columnist Ida Lund" as a name too.
    is_lower = index.graph.tokens[before].form.islower() and _is_capitalised(index, phrase.head)
    return None if is_lower and word not in PARTICLES and not is_title(index, before) else before


def _first(index: Index, phrase: Phrase, is_person: bool) -> int:
    first = phrase.head
    while first > max(phrase.head - _MAX_WORDS, 0):
        if (before := _word_before(index, phrase, first, is_person)) is None:
            break
        first = before
    return first


def _with_complement(index: Index, phrase: Phrase, last: int) -> int:
    """Without it, "the Bank of England" and "the Bank of Japan" would have one name."""
    word = index.word_at(last + 1)
    if word != "of" and (word != "for" or index.senses[phrase.head].startswith("named")):
        return last
    for at in range(last + 2, min(index.size, last + _MAX_WORDS)):
        # The graph may have attached it elsewhere, but only its phrase shows where a list ends.
        if _is_capitalised(index, at) and (word == "of" or at <= phrase.last):
            last = at
        elif (
            index.words[at] not in SMALL_WORDS
            or index.words[at : at + 2] == ["and", "the"]
            or (at > phrase.last and index.words[at] != "the")
        ):
            break
    return last


def _last(index: Index, phrase: Phrase, is_person: bool) -> int:
    head = last = phrase.head
    while last + 1 < index.size and last - head < _MAX_WORDS:
        after = last + 1 + (index.words[last + 1] in (",", "&"))
        word = index.word_at(after).rstrip(".")
        if index.words[last + 1] == "&":
            goes_on = not is_person and is_name_word(index, after)
        elif word in ENDINGS:
            goes_on = _is_capitalised(index, after) or word == "plc"
        else:
            goes_on = after == last + 1 <= phrase.last and index.target(after, "compound") == head
        if not goes_on:
            break
        last = after
    if not is_person and index.words[last].rstrip(".") not in ENDINGS:
        last = _with_complement(index, phrase, last)
    # At the end of a sentence, an abbreviation has given up its dot.
    has_dot = last + 1 == phrase.last and index.words[last + 1] == "."
    return last + has_dot


def _is_profession(index: Index, token: int) -> bool:
    word = index.words[token]
    return is_title(index, token) or (len(word) > 8 and word.endswith(PROFESSION_ENDINGS))


def _is_counted(index: Index, phrase: Phrase) -> bool:
    head, is_plural = phrase.head, index.tags[phrase.head] in ("NNPS", "NNS")
    for label, other in index.incoming[head]:
        if label == "BV" and index.words[other] not in DEFINITE:
            return True
        is_modifier = label == "poss" or (label == "ARG1" and phrase.first <= other < head)
        if is_plural and is_modifier and not (other and _is_capitalised(index, other)):
            return True
    return False


def _titles(index: Index, first: int, words: list[str]) -> tuple[tuple[str, ...], int]:
    """Those by which a person may be called, and how many of `words` are no part of the name."""
    # The last word may be a surname, such as King, if a name stands before it.
    is_surname = len(words) > 1 and not index.senses[first + len(words) - 1].startswith("n_")
    places = [at for at in range(len(words) - is_surname) if _is_profession(index, first + at)]
    # A vice president is not "the president".
    titles = tuple(words[at] for at in places if index.word_at(first + at - 1) not in _QUALIFIERS)
    if places or index.word_at(first - 1) != "of" or first < 2 or not is_title(index, first - 2):
        return titles, places[-1] + 1 if places else 0
    # In "Secretary of State Ann Hill", nothing shows where the office ends.
    if len(words) > 2:
        return (), len(words) - 2 - (len(words) > 3 and len(words[-2]) == 1)
    return (), len(words) - 1 if _is_capitalised(index, first - 2) else 0


def proper_name(index: Index, phrase: Phrase, is_person: bool) -> ProperName | None:
    """None for a mere title ("the Prime Minister"), and for members of a class ("two Danes")."""
    if _is_counted(index, phrase):
        return None
    first, last = _first(index, phrase, is_person), _last(index, phrase, is_person)
    words = [word.replace(".", "") for word in index.words[first : last + 1]]
    while len(words) > 1 and words[-1] in ("", ","):
        words.pop()
    ending = words.pop() if len(words) > 1 and words[-1] in ENDINGS else ""
    titles: tuple[str, ...] = ()
    if is_person:
        titles, cut = _titles(index, first, words)
        first, words = first + cut, words[cut:]
    if not (words := [word for word in words if word not in ("", ",")]):
        return None
    text = one_line(index.graph.excerpt(index.spans[first][0], index.spans[last][1]))
    is_bracketed = index.word_at(first - 1) == "(" and index.word_at(last + 1) in (")", ",", ";")
    return ProperName(text, tuple(words), _SAME_ENDINGS.get(ending, ending), titles, is_bracketed)
