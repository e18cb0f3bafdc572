"""Corrects the profiles' automatic POS tags where the gold analysis contradicts them."""

import re

from ncsdp.data.redwoods.anchors import Node
from ncsdp.data.redwoods.tokens import Word

_CONTENT = re.compile(r"_(?P<lemma>[^_]+)_(?P<pos>[nv])(?:_(?!modal).*)?")
_PRESENT_VERB_TAGS = {"VB": "NN", "VBP": "NN", "VBZ": "NNS"}


def _clitic_tag(word: Word, before: str, sentence: list[Node]) -> str:
    """The tagger did not know curly apostrophes, and guessed."""
    for node in sentence:
        if node.predicate == "poss" and word.start < node.cto and node.cfrom < word.end:
            return "POS"
    if word.form == "’":
        return "''"
    if before.lower() == "let":
        return "PRP"
    # Some words are one with their 's to the grammar: "the 1980's", "McDonald's".
    is_joined = any(
        node.cfrom < word.start < node.cto and (node.carg or "").endswith(("s", "’"))
        for node in sentence
    )
    return "POS" if is_joined else "VBZ"


def _content_tag(word: Word, node: Node) -> str | None:
    """A tagger trained on news takes "Heat" in "Heat the oil" for a noun."""
    match, tag = _CONTENT.fullmatch(node.predicate), word.pos or ""
    if not match or not word.form.isalpha():
        return word.pos
    if match["pos"] == "n":
        return _PRESENT_VERB_TAGS.get(tag, word.pos)
    if tag.startswith(("VB", "MD")):
        return word.pos
    form, lemma, tense = word.form.lower(), match["lemma"], node.properties.get("TENSE")
    if form == lemma:
        return "VBP" if tense == "pres" and node.properties.get("SF") == "prop" else "VB"
    if form in (f"{lemma}s", f"{lemma}es", f"{lemma[:-1]}ies"):
        return "VBZ"
    # Participles may well serve as nouns and adjectives.
    return word.pos


def retagged(words: list[Word], nodes: list[list[Node]], sentence: list[Node]) -> list[Word]:
    """`nodes` are those anchored at each word, and `sentence` holds all."""
    corrected = []
    for at, (word, own) in enumerate(zip(words, nodes, strict=True)):
        if word.form.lower() in ("’s", "’"):
            word = word._replace(pos=_clitic_tag(word, words[at - 1].form, sentence))
        elif len(own) == 1:
            word = word._replace(pos=_content_tag(word, own[0]))
        corrected.append(word)
    return corrected
