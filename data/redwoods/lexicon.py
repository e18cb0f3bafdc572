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
_PREFIX = re.compile(r"_(?P<letters>[a-z]+)-_a_(?P<sense>\w+)")
# For words outside the grammar's lexicon, whose predicates keep their inflection.
_PLURAL_ENDINGS = (
    (r"(?<=..)ies$", "y"),
    (r"(?<=ss|ch|sh|.x)es$", ""),
    (r"(?<=..[^sui])s$", ""),
)
_SILENT_E = r"[^aeiou](?:a[bdkmpt]|i[bdkmnprsz]|o[bdkt]|u[bdmrt]|l)|[cuvz]|[^n]g|[aeiounpr]s"
_VERB_ENDINGS = (
    (r"(?<=..)ied$", "y"),
    (r"(?<=..)([bdgmnprt])\1(?:ed|ing)$", r"\1"),
    (rf"(?<!l(?=l))({_SILENT_E})(?:ed|ing)$", r"\1e"),
    (r"(?<=..[^e])(?:ed|ing)$", ""),
)
_ENDINGS = dict.fromkeys(("NNS", "VBZ"), _PLURAL_ENDINGS) | dict.fromkeys(
    ("VBD", "VBG", "VBN"), _VERB_ENDINGS
)


def _by_rule(form: str, pos: str | None) -> str:
    for ending, replacement in _ENDINGS.get(pos or "", ()):
        if re.search(ending, form):
            return re.sub(ending, replacement, form)
    return form


def _around_stem(form: str, pos: str | None, stem: str, nodes: list[Node]) -> str:
    """The predicate of a word such as "re-opened" or "end-users" names only its stem."""
    front = ""
    prefixes = [match for node in nodes if (match := _PREFIX.fullmatch(node.predicate))]
    for prefix in prefixes:
        if found := re.match(f"{prefix['letters']}-?", form[len(front) :]):
            front += found[0]
    # "Unknown" is an adjective: there is no such verb.
    is_negative = any(prefix["sense"] == "neg" for prefix in prefixes)
    if is_negative or (pos == "JJ" and (prefixes or "-" in form)):
        return form
    rest, stem = form[len(front) :], stem.replace("+", "-")
    is_whole = len(nodes) == len(prefixes) + 1 and rest.count("-") == stem.count("-")
    if is_whole and rest.replace("-", "").isalpha():
        return front + stem
    # Most compounds with a participle are adjectives, such as "state-owned".
    return _by_rule(form, pos) if pos in ("NNS", "VBZ") else form


def _lemma(word: Word, nodes: list[Node]) -> str | None:
    if word.is_punctuation and not nodes:
        return None
    if any(node.carg for node in nodes) or word.form == "I":
        return word.form
    form = word.form.lower()
    if form == "’s" and word.pos == "VBZ":
        return "have" if any(node.predicate.startswith("_have_") for node in nodes) else "be"
    for node in nodes:
        match = _SURFACE.fullmatch(node.predicate)
        if match and match["pos"] in "nv" and match["sense"] != "modal" and form[0].isalpha():
            return _around_stem(form, word.pos, match["lemma"], nodes)
        if match and match["pos"] == "u":
            return _by_rule(form, word.pos)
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
