"""Who did what, beside spaCy: python benchmarks/events.py SHARED

Links from verbs to their nominal core arguments, from raw text, against Universal PropBank's part
of EWT dev. SHARED holds `propbank.py` and `corpora/propbank-ewt`. spaCy's small English model must
be installed. Its rules below cover what ours do: passives, control, relative clauses, participles
and coordination.
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import spacy
from rivals import SPACY_MODEL

import ncsdp

Link = tuple[int, int]  # offsets in the verb, and in the argument's head word
SUBJECTS = ("nsubj", "nsubjpass")
RELATIVE = ("who", "whom", "which", "that")


def our_links(graphs: list[ncsdp.Graph]) -> list[Link]:
    return [
        (event.predicate.start, argument.head.start)
        for graph in graphs
        for event in graph.events()
        for argument in event.arguments
        if argument.role.startswith("ARG")
    ]


def children(token: Any, *labels: str) -> list[Any]:
    return [child for child in token.children if child.dep_ in labels]


def subjects(verb: Any) -> list[Any]:
    if own := children(verb, *SUBJECTS):
        return own
    if verb.dep_ == "xcomp":
        return children(verb.head, "dobj") or subjects(verb.head)
    if verb.dep_ in ("conj", "advcl", "acomp"):
        return subjects(verb.head)
    if verb.dep_ == "pcomp" and verb.head.head.pos_ in ("VERB", "AUX"):
        return subjects(verb.head.head)
    return [verb.head] if verb.dep_ in ("acl", "amod") else []


def arguments(verb: Any) -> Iterator[Any]:
    found = subjects(verb) + children(verb, "dobj", "dative", "attr", "oprd")
    found += [noun for by in children(verb, "agent") for noun in children(by, "pobj")]
    if verb.dep_ == "relcl":
        pronouns = [token for token in found if token.lower_ in RELATIVE]
        has_other = children(verb, "dobj") or any(c.tag_ == "WRB" for c in verb.children)
        found = [token for token in found if token not in pronouns]
        found += [verb.head] * bool(pronouns or not has_other)
    for token in found:
        yield token
        yield from token.conjuncts


def spacy_links(doc: Any) -> list[Link]:
    verbs = (token for token in doc if token.tag_.startswith("VB"))
    return [(verb.idx, argument.idx) for verb in verbs for argument in arguments(verb)]


if __name__ == "__main__":
    sys.path.insert(0, sys.argv[1])
    import propbank

    sentences = list(propbank.read(Path(sys.argv[1], "corpora/propbank-ewt/dev.conllu.gz")))
    texts, parser = [sentence[0] for sentence in sentences], ncsdp.load(*sys.argv[2:])
    systems = {"spaCy": list(map(spacy_links, spacy.load(SPACY_MODEL).pipe(texts)))}
    for name, crossing in ("ncsdp", False), ("ncsdp --crossing", True):
        systems[name] = [our_links(parser.parse_text(text, crossing=crossing)) for text in texts]
    for name, links in systems.items():
        halves = [propbank.score(sentences[at::2], links[at::2])["F"] for at in (0, 1)]
        print(name, propbank.score(sentences, links), "F of the even and odd sentences:", *halves)
