"""Which lemmas an English word can have. The network, which sees the context, chooses among them.

Left to itself, it takes any edit script that fits, and makes "delet" of "deleted".
"""

import re
from collections.abc import Container
from functools import lru_cache

from ncsdp.parser.inflections import forms_of, lemma_by_analogy, lemmas_by_class
from ncsdp.parser.lemmas import is_hyphenated_verb

_INFLECTED = {"NNS": "noun"} | dict.fromkeys(["VBZ", "VBD", "VBN", "VBG"], "verb")
_CLASSES = _INFLECTED | {"VB": "verb", "VBP": "verb"}
# An inflected word may get one of these by mistake.
_OTHER_OPEN_TAGS = ("NN", "JJ")
_ENDINGS = ("ed", "ing", "s")
_CACHED_VERBS = 10_000
_SHORT_SYLLABLE = re.compile(r"[^aeiou]*[aeiou][^aeiouwxy]")  # doubles its last letter: "ratted"


def _listed(word: str) -> dict[str, list[str]]:
    """A word with a hyphen inflects as its last part does."""
    front, hyphen, last = word.rpartition("-")
    found = lemmas_by_class(last)
    if not hyphen:
        return found
    return {name: [front + hyphen + lemma for lemma in lemmas] for name, lemmas in found.items()}


def _guess(word: str, word_class: str) -> str:
    """The lemma of a word that the dictionary lacks.

    Analogy cannot tell whether "-ed" and "-ing" replaced an "e". But a new verb is often a listed
    noun, so "texted" is from "text", and not from "texte".
    """
    guess, stem = lemma_by_analogy(word, word_class), re.sub(r"(?:ed|ing)$", "", word)
    if stem == word or guess not in (stem, stem + "e"):
        return guess
    stems = [stem + "e"] if _SHORT_SYLLABLE.fullmatch(stem) else [stem, stem + "e"]
    return next(filter(_listed, [guess, *stems]), guess)


def allowed_lemmas(
    form: str, pos: str, scripted: Container[str | None], known: Container[str]
) -> list[str]:
    """The likeliest first; empty if English has nothing to say. They are in lower case.

    `scripted` are those that edit scripts give. `known` are the corpus's lemmas, among which are
    words that keep their endings, such as "tired" and "earnings".
    """
    word, word_class = form.lower(), _CLASSES.get(pos)
    if "'" in word or not (word_class or (pos[:2] in _OTHER_OPEN_TAGS and word.endswith(_ENDINGS))):
        return []
    listed = _listed(word)
    if word_class in listed:
        stems = [word] if pos == "VB" and word in listed[word_class] else listed[word_class]
    elif listed:
        return [*listed.get("verb", ()), *listed.get("noun", ()), word]
    elif pos in _INFLECTED and (guess := _guess(word, _INFLECTED[pos])) in scripted:
        return [guess, word]
    else:
        return []
    is_compound = "-" in word and not is_hyphenated_verb(word, pos)  # "state-owned"
    has_ending = word.isalpha() and word.endswith(_ENDINGS) and len(word) > len(stems[0])
    is_name = pos == "NNS" and form != word
    is_lemma = is_compound or is_name or (has_ending and word in known and pos != "VBZ")
    return [*stems, word] if is_lemma else stems


@lru_cache(_CACHED_VERBS)
def verb_stem(form: str, lemma: str | None) -> str | None:
    """Once its sense shows that "swinging" or "fast-tracking" is a verb, it loses its ending."""
    word = form.lower()
    stems = _listed(word).get("verb") if lemma and lemma.lower() == word else None
    return stems[0] if stems and word not in stems else lemma


def listed_spellings(lemma: str) -> set[str]:
    """Every word to which the dictionary could give `lemma`."""
    front, hyphen, last = lemma.rpartition("-")
    return {front + hyphen + form for form in forms_of(last)}
