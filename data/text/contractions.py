"""Contractions that are typed without their apostrophe: didnt, cant, im."""

from ncsdp.data.graph import Graph
from ncsdp.data.words import word_set

# Each clitic, with the words that it follows. Those that spell another word are left out: "ill",
# "were", "its", "lets".
_HOSTS = {
    "n't": word_set(
        "do does did is are was were has have had ca wo sha ai could would should must might need"
    ),
    "'m": word_set("i"),
    "'ve": word_set("i you we they could would should"),
    "'re": word_set("you they"),
    "'ll": word_set("you they it"),
    "'d": word_set("you they"),
    "'s": word_set("he she that there what"),
}
_CLITICS = {
    (host, clitic.replace("'", "")): clitic for clitic, hosts in _HOSTS.items() for host in hosts
}
_BARE_CLITICS = frozenset(spelling for _, bare in _CLITICS for spelling in (bare, bare.upper()))
HOST_LENGTHS = {host + bare: len(host) for host, bare in _CLITICS}
_ALSO_NOUNS = word_set("cant wont")
_BEFORE_NOUNS = word_set("my your his her its our their thy whose a an the such of '")
_SUBJECTS = word_set("i you he she it we they just simply really still")


def is_contraction(before: str, word: str, after: str) -> bool:
    """Whether a word of `HOST_LENGTHS` is one between these neighbours, which may be empty."""
    if word.isupper() and len(word) <= 3:  # "IM" is likelier an abbreviation
        return False
    if word.istitle() and before.istitle() and before != "I" and before.isalpha():
        return word.lower().endswith("nt") and word.lower() not in _ALSO_NOUNS  # "Ana Im" is a name
    if word.lower() not in _ALSO_NOUNS or before.lower() in _SUBJECTS:
        return True
    is_owned = before.lower() in _BEFORE_NOUNS or before.endswith("'s")
    return not is_owned and after[:1].isalpha() and after.lower() not in ("to", "of")


def with_apostrophes(graph: Graph) -> Graph:
    """The sentence as a model knows it, with "did n't" for "did nt". Mostly that is `graph`."""
    words = graph.words
    if _BARE_CLITICS.isdisjoint(words):
        return graph
    tokens = list(graph.tokens)
    for at in range(1, len(words)):
        clitic = _CLITICS.get((words[at - 1].lower(), words[at].lower()))
        # "It was NT" has no negation.
        if clitic and (words[at].islower() or words[at - 1].isupper()):
            is_spaced = graph.spans is not None and graph.spans[at - 1][1] < graph.spans[at][0]
            if clitic == "n't" or not is_spaced:
                tokens[at] = tokens[at]._replace(form=clitic)
    return graph if tokens == graph.tokens else graph.changed(tokens=tokens)


def with_forms_of(written: Graph, parsed: Graph) -> Graph:
    """Undo `with_apostrophes`."""
    pairs = zip(parsed.tokens, written.words, strict=True)
    return parsed.changed(tokens=[token._replace(form=form) for token, form in pairs])
