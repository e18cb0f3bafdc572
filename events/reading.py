"""Finds a graph's predicates, with their particles, modals and negation."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import compress, count

from ncsdp.data.event_types import Event
from ncsdp.data.graph import Graph
from ncsdp.data.words import word_set
from ncsdp.events.arguments import find_arguments, preposition_name, shares_subject
from ncsdp.events.glossary import EXCLUSIONS, check_dm
from ncsdp.events.index import Index
from ncsdp.events.phrases import Phrases

_BE = word_set("be am is are was were been being 'm 're 's")
_PARTICLES = word_set(
    "up down out off away back apart aside forward together ahead along around forth"
)
_NEGATIONS = word_set("not n't never cannot neither nor")
_MODAL_NAMES = {
    "ca": "can",
    "cannot": "can",
    "wo": "will",
    "'ll": "will",
    "sha": "shall",
    "'d": "would",
}
_MODAL_NAMES |= dict.fromkeys(["need", "needs", "needed"], "need to")
_MODAL_NAMES |= dict.fromkeys(["have", "has", "had", "having", "got"], "have to")
_MODAL_NAMES |= {
    "going": "be going to",
    "gonna": "be going to",
    "used": "used to",
    "ought": "ought to",
    "better": "had better",
}
_COPULA_TAGS = ("JJ", "IN", "VB", "AD")  # of words that "be" can make a predicate
_REACH = 8  # from a verb to its particle or its auxiliary


def _loose_words_before(index: Index, token: int) -> list[int]:
    """The auxiliaries of a predicate: the words without arcs, back to the previous clause.

    In a question, the subject stands between them.
    """
    found, subject = [], index.target(token, "ARG1")
    for at in range(token - 1, max(token - _REACH, -1), -1):
        if index.is_loose[at]:
            if index.tags[at] in ("CC", ",", ":", "WDT", "WP"):
                break
            found.append(at)
        elif (index.tags[at].startswith("V") and not index.is_modal(at)) or (
            at == subject and found
        ):
            break
    return found


def _copula(index: Index, token: int) -> int | None:
    """The form of "be" that makes an adjective or a preposition the predicate of its clause."""
    subject = index.target(token, "ARG1")
    if subject is not None and subject > token and token not in index.graph.tops:
        return None if index.is_noun(subject) else _adjacent_copula(index, token)
    if (found := _adjacent_copula(index, token)) is not None:
        return found
    if token in index.graph.tops:
        return next(
            (at for at in _loose_words_before(index, token) if index.words[at] in _BE), None
        )
    link = index.previous_conjunct.get(token)
    return _adjacent_copula(index, link[1]) if link else None


def _adjacent_copula(index: Index, token: int) -> int | None:
    for at in range(token - 1, max(token - _REACH, -1), -1):
        if index.words[at] in _BE and index.is_loose[at] and index.tags[at] != "POS":
            return at
        if not index.tags[at].startswith(("RB", "ADV", "``")) and not any(
            other == token and label != "ARG1" and label[0] != "_" and not index.is_verb(at)
            for label, other in index.outgoing[at]
        ):
            break
    return None


def _modals(index: Index, predicate: int) -> list[int]:
    """The modal verbs above a predicate, innermost first. A "not" may stand between them."""
    chain = [predicate]
    for token in chain:
        chain += [
            head
            for _, head in index.incoming[token]
            if index.carried(head) == token and head not in chain
        ]
    return [token for token in chain[1:] if index.is_modal(token)]


def _is_negated(index: Index, token: int) -> bool:
    if (link := index.previous_conjunct.get(token)) and link[0] in EXCLUSIONS:
        return True
    for label, head in index.incoming[token]:
        if label == "ARG2" and index.words[head] == "without":
            return True
        if label in ("neg", "_nor_c"):
            # "Not only" denies nothing.
            if index.words[head + 1 : head + 2] != ["only"] and index.words[head] != "only":
                return True
        elif (label == "ARG1" and index.words[head] in _NEGATIONS) or (
            label == "ARG1" and index.words[max(head - 1, 0) : head + 1] == ["no", "longer"]
        ):
            return True
    return index.words[token] == "cannot" or index.target(token, "_nor_c") is not None


def _mood(index: Index, predicate: int, modals: list[int]) -> tuple[bool, str | None]:
    """Whether the predicate is negated, and its modal."""
    negated = any(_is_negated(index, token) for token in (predicate, *modals))
    # "Neither Ann nor Bob came."
    negated = negated or any(
        label[:3] == "ARG" and index.target(other, "_nor_c") is not None and index.is_noun(other)
        for label, other in index.outgoing[predicate]
    )
    named = modals[::-1]
    if index.tags[predicate] not in ("VBD", "VBZ") and ("MD" in index.tags or "'ll" in index.words):
        # The future's "will" has no arcs.
        before = _loose_words_before(index, named[0] if named else predicate)
        if not any(index.words[at] == "to" for at in before):
            future = [at for at in before if index.tags[at] == "MD" or index.words[at] == "'ll"]
            named = future[:1] + named
    modal = " ".join(_MODAL_NAMES.get(index.words[at], index.words[at]) for at in named) or None
    # In "must not eat or drink", the second verb has no auxiliary of its own.
    current = predicate
    while not modal and (link := index.previous_conjunct.get(current)) and link[0] != "_but_c":
        previous = link[1]
        tags = {index.tags[predicate], index.tags[previous]}
        is_finite = not tags.isdisjoint(("VBD", "VBZ")) or index.is_modal(previous)
        has_own = any(index.tags[at][:1] in "VM" for at in _loose_words_before(index, current))
        if is_finite or has_own or not shares_subject(index, previous, current):
            break
        if previous not in index.previous_conjunct:
            shared = _mood(index, previous, _modals(index, previous))
            return negated or shared[0], shared[1]
        current = previous
    return negated, modal


def _lemma(index: Index, verb: int) -> str:
    """With the particle, which has no arc. The verb's sense names it, if there are senses."""
    lemma, sense = index.lemma(verb).lower(), index.senses[verb]
    if sense == "v" and "RP" not in index.tags:
        return lemma
    named = sense.partition(":")[0][2:].replace("+", "-").split("-")
    for at in range(verb + 1, min(verb + _REACH, index.size)):
        word, is_tagged = index.words[at], index.tags[at] == "RP"
        if index.is_loose[at] and (is_tagged or (word in _PARTICLES and word in named)):
            return f"{lemma} {word}"
        if (
            index.is_loose[at]
            and word in named
            and not any(o > at for _, o in index.outgoing[verb])
        ):
            is_adverb = word in ("on", "in", "over", "through", "by") and index.tags[verb] != "VBN"
            return f"{lemma} {word}" if is_adverb and index.tags[at] != "IN" else lemma
        if index.tags[at].startswith("V"):
            break
    return lemma


def _whereabouts(index: Index, phrases: Phrases) -> Iterator[Event]:
    """In "she is here" and "where is she?", DM links the place to the noun, without any verb."""
    for place, noun, _, _ in [arc for arc in index.graph.arcs if arc[2] == "loc"]:
        copula = _adjacent_copula(index, place) if noun < place else place + 1
        if copula is None or not min(place, noun) < copula < max(place, noun):
            continue
        if index.words[copula] in _BE and index.is_loose[copula] and index.is_noun(noun):
            arguments = [phrases.argument(*link, place) for link in index.conjuncts("ARG1", noun)]
            arguments.append(phrases.argument("loc", place, noun))
            negated = _is_negated(index, noun) or _is_negated(index, place)
            yield Event(index.word(copula, "be"), negated, None, arguments)


@lru_cache(4096)
def _may_be_predicate(tag: str, sense: str) -> bool:
    """A quick first sieve, since most words are none."""
    return tag.startswith(("V", *_COPULA_TAGS)) or sense.startswith("v")


def find_events(graph: Graph) -> list[Event]:
    """An event for each verb, and for each adjective or preposition that is a predicate."""
    if not graph.tokens:
        return []
    graph.check_positions()
    check_dm(graph)
    index = Index(graph)
    phrases, events = Phrases(index), []
    has_copula = not _BE.isdisjoint(index.words)
    for token in compress(count(), map(_may_be_predicate, index.tags, index.senses)):
        shown, renamed = token, {}
        if index.is_verb(token):
            # The grammar counts "need to" as a modal, but it is an event of its own too.
            if index.is_modal(token) and index.outgoing[token] and index.lemma(token) != "need":
                continue
            # "According" in "according to" is a mere part of an expression.
            if not index.outgoing[token] and "mwe" in dict(index.incoming[token]):
                continue
            lemma = _lemma(index, token)
        elif (
            not has_copula
            or not index.tags[token].startswith(_COPULA_TAGS)
            or index.is_loose[token]
            or (copula := _copula(index, token)) is None
        ):
            continue
        elif index.is_adjective(token):
            lemma = index.lemma(token)
        elif index.is_preposition(token):
            # "The key is under the mat" is an event of being, with a place.
            shown, lemma, renamed = copula, "be", {"ARG2": preposition_name(index, token)}
        else:
            continue
        modals = _modals(index, token)
        links = find_arguments(index, token, modals)
        arguments = [
            phrases.argument(renamed.get(role, role), at, token, links) for role, at in links
        ]
        events.append(Event(index.word(shown, lemma), *_mood(index, token, modals), arguments))
    if has_copula and (places := list(_whereabouts(index, phrases))):
        events = sorted(events + places, key=lambda event: event.predicate.token)
    for event in events:
        event.sentence, event.source, event.document = graph.id, graph.source, graph.document
        event.sentence_text = index.graph.text
    return events
