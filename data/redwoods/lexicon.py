"""Lemmas and senses, read off predicate names such as `_look_v_forward-to`."""

import re

from ncsdp.data.graph import Token
from ncsdp.data.redwoods.anchors import Node
from ncsdp.data.redwoods.tokens import Word

_SURFACE = re.compile(r"_(?P<lemma>.+?)_(?P<pos>[a-z])(?:_(?P<sense>[^_]+))?")
# The grammar gives auxiliaries and clitics no predicate.
_FUNCTION_WORDS = {
    form: lemma
    for lemma, forms in {
        "be": "am is are was were been being ’m ’re",
        "have": "has had having ’ve",
        "do": "does did",
        "will": "wo ’ll",
        "can": "ca",
        "not": "n’t",
    }.items()
    for form in forms.split()
}
# For words outside the grammar's lexicon, whose predicates keep their inflection.
_REGULAR_ENDINGS = (
    (r"(?<=..)ie[sd]$", "y"),
    (r"(?<=ss|ch|sh|.x)es$", ""),
    (r"(?<=..[^sui])s$", ""),
)


def _lemma(word: Word, nodes: list[Node]) -> str | None:
    if word.is_punctuation and not nodes:
        return None
    if any(node.carg for node in nodes) or word.form == "I":
        return word.form
    form = word.form.lower()
    for node in nodes:
        match = _SURFACE.fullmatch(node.predicate)
        if match and match["pos"] in "nv" and match["sense"] != "modal" and form.isalpha():
            # The predicate of a word such as "re-opened" or "unlocks" names only its stem.
            return match["lemma"] if len(nodes) == 1 and "+" not in match["lemma"] else form
        if match and match["pos"] == "u" and word.pos in ("NNS", "VBZ"):
            for ending, replacement in _REGULAR_ENDINGS:
                if re.search(ending, form):
                    return re.sub(ending, replacement, form)
    return _FUNCTION_WORDS.get(form, form)


def _sense(node: Node) -> str:
    """The part of an SDP 2015 frame before its colon. The profiles do not hold the rest."""
    match = _SURFACE.fullmatch(node.predicate)
    if not match:
        return str(node.predicate)
    if match["pos"] == "u":  # `_word/tag_u_unknown`
        return {"n": "n", "v": "v", "j": "a", "r": "a"}.get(
            match["lemma"].rpartition("/")[2][:1], "n"
        )
    sense = re.sub(r"-?\d+$", "", match["sense"] or "")
    return f"{match['pos']}_{sense}" if sense and match["pos"] in "nvaq" else match["pos"]


def make_token(word: Word, nodes: list[Node]) -> Token:
    """`nodes` are those anchored at the word, the most telling first."""
    return Token(word.form, _lemma(word, nodes), word.pos, _sense(nodes[0]) if nodes else None)
