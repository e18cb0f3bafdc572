"""Finds the mentions of a sentence: pronouns, names, noun phrases, numbers and coordinations."""

import re
from functools import lru_cache
from typing import NamedTuple

from ncsdp.entities.word_classes import (
    ADVERBS,
    ALL_TITLES,
    DEFINITE,
    GENERATIONS,
    LEGAL_FORMS,
    PARTICLES,
    PRONOUN_FORMS,
    Form,
)
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.phrases import extent, is_pronoun
from ncsdp.events.syntax.word_classes import NAME_TAGS, PRONOUNS, TIME_NOUNS

_PRONOUN, _NAME, _NOUN, _NUMBER, _DETERMINER = range(1, 6)
_MODIFYING = frozenset(["compound", "ARG1", "times", "plus", "BV", "measure"])
_YEAR = re.compile(r"(?:1\d|20)\d\d(?:s|[–-]\d+)?")
ENDINGS = LEGAL_FORMS | GENERATIONS


class Phrase(NamedTuple):
    """Positions are those of the sentence's tokens."""

    head: int
    first: int
    last: int
    form: Form


@lru_cache(1024)
def _class_of(tag: str) -> int:
    if tag in NAME_TAGS:
        return _NAME
    if tag.startswith(("PRP", "PRON")):
        return _PRONOUN
    if tag.startswith(("NN", "NOUN", "$")):
        return _NOUN
    return _NUMBER if tag in ("CD", "NUM") else _DETERMINER if tag in ("DT", "DET") else 0


def is_title(index: Index, token: int) -> bool:
    return index.words[token].rstrip(".") in ALL_TITLES


def _is_capitalised_noun(index: Index, token: int) -> bool:
    """Models often tag the "University" of "the University of Bergen" as a common noun."""
    if not token or not index.graph.tokens[token].form.istitle():
        return False
    is_within = index.words[token - 1] == "the" or index.tags[token - 1] in NAME_TAGS
    return is_within and _class_of(index.tags[token]) == _NOUN and token not in index.verbs


def is_name_word(index: Index, token: int) -> bool:
    if not 0 <= token < index.size:
        return False
    if index.tags[token] in NAME_TAGS or _is_capitalised_noun(index, token):
        return True
    return index.words[token] in PARTICLES and index.target(token, "compound") is not None


def _heads_a_name(index: Index, token: int) -> bool:
    """Each name has one such word. That of "Oslo" in "the Oslo office" is a modifier."""
    whole = index.target(token, "compound")
    if whole is not None and whole < token:  # "Norvik Corp.", but not "5 May"
        return index.words[token] in TIME_NOUNS
    if not is_name_word(index, token + 1):
        return True
    if whole is None:
        return not index.is_loose[token]
    # The "Bergen" of "Bergen University" and the "Norvik" of "Norvik CEO Ida Lund" are names of
    # their own. The "Prime" of "Prime Minister" is none, nor is the "Ida" of "Ida King".
    if not index.senses[token].startswith("named") or is_title(index, token):
        return False
    if is_title(index, token + 1):
        return token + 1 < whole
    is_common = index.senses[token + 1].partition("_")[0] == "n"
    return is_common and index.words[token + 1].rstrip(".") not in ENDINGS


def _is_head(index: Index, token: int, word_class: int) -> bool:
    if word_class == _NAME:
        return index.words[token][:1].isalnum() and _heads_a_name(index, token)
    if token in index.verbs:
        return False
    if word_class == _NOUN:
        return index.target(token, "compound") is None
    if word_class == _NUMBER and _YEAR.fullmatch(index.words[token]):
        return True
    if word_class == _DETERMINER and not index.incoming[token]:
        return False
    return not any(label in _MODIFYING for label, _ in index.outgoing[token])


def _form(index: Index, head: int, first: int, last: int, word_class: int) -> Form:
    if word_class == _NAME:
        return Form.NAME
    if word_class == _NUMBER:
        return Form.NUMBER
    if index.words[head] in PRONOUNS and is_pronoun(index, first, last):
        return Form.VAGUE
    return Form.DESCRIPTION if index.words[first] in DEFINITE and first < head else Form.NOUN


def _groups(index: Index, phrases: list[Phrase]) -> list[Phrase]:
    """Its "and" is the head of a coordination."""
    by_head, found = {phrase.head: phrase for phrase in phrases}, []
    for head in index.next_conjuncts:
        if head in by_head and head not in index.previous_conjunct:
            end = by_head.get(max(at for _, at in index.conjuncts("", head)))
            between = range(end.head - 1, head, -1) if end else ()
            joiner = next((at for at in between if index.words[at] == "and"), None)
            if end and joiner is not None and joiner not in by_head:
                by_head[joiner] = Phrase(joiner, by_head[head].first, end.last, Form.GROUP)
                found.append(by_head[joiner])
    return found


def find_phrases(index: Index) -> list[Phrase]:
    """In the order of their heads."""
    phrases, words = [], index.words
    for token, word_class in enumerate(map(_class_of, index.tags)):
        if words[token] in ADVERBS and word_class in (0, _NOUN):
            phrases.append(Phrase(token, token, token, Form.ADVERB))
        elif not word_class:
            continue
        elif word_class == _PRONOUN:
            phrases.append(Phrase(token, token, token, PRONOUN_FORMS.get(words[token], Form.VAGUE)))
        else:
            if word_class == _NOUN and _is_capitalised_noun(index, token):
                word_class = _NAME
            if _is_head(index, token, word_class):
                first, last = extent(index, token, token)
                form = _form(index, token, first, last, word_class)
                phrases.append(Phrase(token, first, last, form))
    if index.next_conjuncts and (groups := _groups(index, phrases)):
        return sorted(phrases + groups)
    return phrases
