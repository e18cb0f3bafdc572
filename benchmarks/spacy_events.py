"""Who did what, from spaCy's small English model, as a rival for `events.py`.

The rules cover what ours do: passives, control, relative clauses, participles and coordination.
"""

from collections.abc import Iterator
from typing import Any

import spacy

SUBJECTS = ("nsubj", "nsubjpass")
RELATIVE = ("who", "whom", "which", "that")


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
        if pronouns or not has_other:
            found.append(verb.head)
    for token in found:
        yield token
        yield from token.conjuncts


def is_passive(verb: Any) -> bool:
    if children(verb, "auxpass", "nsubjpass", "agent"):
        return True
    if verb.tag_ != "VBN" or children(verb, "aux", "dobj"):
        return False
    return is_passive(verb.head) if verb.dep_ == "conj" else verb.dep_ in ("acl", "amod", "advcl")


def role(verb: Any, argument: Any) -> str:
    while argument.dep_ == "conj" and argument.head.pos_ != "VERB":
        argument = argument.head
    if argument.head.dep_ == "agent":
        return "ARG1"
    is_subject = argument in subjects(verb) or (
        verb.dep_ == "relcl"
        and argument == verb.head
        and all(token.lower_ in RELATIVE for token in children(verb, *SUBJECTS))
    )
    return "ARG1" if is_subject and not is_passive(verb) else "ARG2"


def record(verb: Any) -> dict[str, Any]:
    modals = [child.lower_ for child in children(verb, "aux") if child.tag_ == "MD"]
    particles = [child.lower_ for child in children(verb, "prt")]
    return {
        "predicate": {"start": verb.idx, "lemma": " ".join([verb.lemma_, *particles[:1]])},
        "negated": bool(children(verb, "neg")),
        "modal": " ".join(modals) or None,
        "arguments": [{"role": role(verb, a), "head": {"start": a.idx}} for a in arguments(verb)],
    }


def records(doc: Any) -> list[dict[str, Any]]:
    """For each verb, the part of `Event.to_dict()` that the scorer reads."""
    return [record(token) for token in doc if token.tag_.startswith("VB")]


def spacy_records(texts: list[str]) -> list[list[dict[str, Any]]]:
    return [records(doc) for doc in spacy.load("en_core_web_sm").pipe(texts)]
