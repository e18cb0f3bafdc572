"""A predicate's subject, where it is understood from the clause around it."""

from ncsdp.data.structure import Link
from ncsdp.data.words import word_set
from ncsdp.events.roles.coordination import shares_subject
from ncsdp.events.syntax.auxiliaries import (
    is_finite,
    is_gerund,
    is_infinitive,
    is_passive,
    verb_group,
)
from ncsdp.events.syntax.clauses import governor, stand_ins
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import once, rule
from ncsdp.events.syntax.word_classes import CORE_ROLES, NOMINATIVES, RESULTING

_MAX_RAISING = 5  # verbs, as in "seems to have begun to sing"
_PURPOSES = ("to", "in order", "in order to", "so as", "so as to")
_SAME_SUBJECT = word_set("by without after before while when in on upon since despite")
_PRAISING = word_set("thank blame praise criticize criticise punish fine arrest sue reward forgive")
_PROMISING = word_set("promise offer threaten vow")
_HOLDING = word_set("have take get make need find lack lose seek gain announce")
# In "she suggested leaving" and "it involves lifting", others may do it.
_OPEN_SUBJECT = word_set(
    "suggest recommend advise propose involve include require mean allow permit prohibit forbid "
    "ban discuss encourage support oppose be say help"
)
AS_PREPOSITIONS = word_set(
    "following including excluding regarding concerning considering assuming depending given "
    "granted based compared provided beginning starting"
)
_BARE_INFINITIVE = word_set("let make have see hear watch feel help notice bid")
_COMPLEMENTISERS = word_set("that if whether")


def own_subject(index: Index, predicate: int) -> Link | None:
    """The subject that the graph gives: ARG1, or in a passive another argument."""
    if is_passive(index, predicate):
        before = [link for link in index.core(predicate) if link[1] < predicate]
        return max(before, key=lambda link: link[1], default=None)
    doer = index.target(predicate, "ARG1")
    if doer is None or (doer > predicate and not index.is_noun(doer)):
        return None
    return "ARG1", doer


def _subject_of(index: Index, token: int | None) -> list[int]:
    if token is None or index.is_noun(token):
        return []
    found = subject(index, index.main_word(token))
    return [found[1]] if found else []


def _object_before(index: Index, head: int, verb: int) -> list[int]:
    inner = index.target(head, "ARG2")
    return [inner] if inner is not None and head < inner < verb and index.is_noun(inner) else []


def _raised_clause(index: Index, verb: int) -> int | None:
    """The clause that stands in the place of the verb's subject."""
    clause = index.target(verb, "ARG2" if is_passive(index, verb) else "ARG1")
    if clause is None or index.is_noun(clause) or (inner := index.main_word(clause)) <= verb:
        return None
    return None if is_finite(index, inner) and not index.is_modal(verb) else inner


@rule("Ida began to sing. => asserted: begin (ARG1: Ida; ARG2: to sing)")
def _raised_subject(index: Index, verb: int) -> list[int]:
    """In "Ann began to sing", DM gives Ann to "sing" alone; she is the subject of both."""
    inner = _raised_clause(index, verb)
    for _ in range(_MAX_RAISING):
        if inner is None:
            break
        if found := own_subject(index, inner):
            return [found[1]] if found[1] < verb else []
        inner = _raised_clause(index, inner)
    return []


@rule("Tor lives by selling eggs and mending nets. => asserted: mend (ARG1: Tor")
def _shared_subject(index: Index, verb: int) -> list[int]:
    """A conjunct without a subject shares that of the one before."""
    link = index.previous_clause.get(verb)
    return _subject_of(index, link[1]) if link and shares_subject(index, link[1], verb) else []


@rule(
    "The pump did not start, causing a flood. => asserted: cause (ARG1: The pump did not start",
    "The disk filled up, which caused the server to crash. => "
    "asserted: cause (ARG1: The disk filled up",
)
def _clause_as_cause(index: Index, verb: int) -> list[int]:
    """After a clause, "causing" or "which led to" has that whole clause as its subject."""
    if index.lemma(verb) not in RESULTING or is_passive(index, verb):
        return []
    main = index.target(verb, "subord") if is_gerund(index, verb) else None
    opening = min([verb, *verb_group(index, verb).tokens, *index.adverbs(verb)])
    if main is None and index.words[max(opening - 2, 0) : opening] == [",", "which"]:
        earlier = [at for at in index.verbs if at < opening and is_finite(index, at)]
        main = min(earlier, key=lambda at: -index.tree.sizes[at], default=None)
    return [] if main is None or main > verb or index.is_noun(main) else [index.main_word(main)]


@rule(
    "Built in 1900 by monks, the mill still works. => asserted: build (ARG1: monks; ARG2: the mill",
    "Ida left, waving a flag. => asserted: wave (ARG1: Ida",
)
def _participle_subject(index: Index, verb: int) -> list[int]:
    """A participle beside a clause is about that clause's subject."""
    if not is_gerund(index, verb) and not is_passive(index, verb):
        return []
    if index.words[verb] in AS_PREPOSITIONS and not verb_group(index, verb).words:
        return []
    main = index.target(verb, "subord")
    is_heading = main is not None and ":" in index.words[verb:main]
    return [] if is_heading else _subject_of(index, main)


@rule("Ida sold her bike to buy a horse. => intended: buy (ARG1: Ida; ARG2: a horse)")
def _purpose_subject(index: Index, verb: int, head: int) -> list[int]:
    """A purpose is that of whoever acts in the main clause."""
    main = index.target(head, "ARG1")
    if main is None or not is_infinitive(index, verb) or index.name(head) not in _PURPOSES:
        return []
    if is_passive(index, main := index.main_word(main)):
        doer = index.target(main, "ARG1")
        return [] if doer is None else [doer]
    return _subject_of(index, main) if main in index.verbs and index.lemma(main) != "be" else []


@rule(
    "Ida left without paying. => denied: not pay (ARG1: Ida)",
    "Tor left after being paid. => asserted: pay (ARG2: Tor)",
)
def _adverbial_subject(index: Index, verb: int, head: int) -> list[int]:
    """A participle after a word such as "by", "after" or "while" has the main clause's subject."""
    main, word = index.target(head, "ARG1"), index.words[head]
    if main is None or is_infinitive(index, verb):
        return []
    if word == "for" and index.lemma(main) in _PRAISING:
        return _object_before(index, main, verb) or _subject_of(index, main)
    if is_passive(index, verb):
        return _subject_of(index, main)
    if word not in _SAME_SUBJECT or not is_gerund(index, verb):
        return []
    # In "it is made by boiling milk", the doer is unnamed.
    return [] if word == "by" and is_passive(index, main) else _subject_of(index, main)


@rule("Tor is thinking about selling the boat. => intended: sell (ARG1: Tor")
def _controlled_subject(index: Index, verb: int, head: int) -> list[int]:
    """A verb's infinitive or gerund is about its object, or else about its subject."""
    if not is_infinitive(index, verb) and not is_gerund(index, verb):
        return []
    lemma = index.lemma(head)
    if lemma not in _PROMISING and (inner := _object_before(index, head, verb)):
        return inner
    is_open = lemma in _OPEN_SUBJECT and not is_passive(index, head)
    return [] if is_open else _subject_of(index, head)


@rule(
    "Ida's plan to sell the farm failed. => intended: sell (ARG1: Ida",
    "Tenants have the right to appeal. => possible: appeal (ARG1: Tenants)",
)
def _owner_as_subject(index: Index, verb: int, noun: int) -> list[int]:
    """A noun's infinitive or gerund is about whoever owns, has or makes that noun."""
    if not is_infinitive(index, verb) and not is_gerund(index, verb):
        return []
    for label, head in index.incoming[noun]:
        if label == "poss":
            return [] if index.tags[head] == "PRP$" else [head]
        if label == "ARG2" and head in index.verbs and index.lemma(head) in _HOLDING:
            return [] if is_passive(index, head) else _subject_of(index, head)
    return []


def _from_governor(index: Index, verb: int) -> list[int]:
    link = governor(index, verb)
    if not link or (is_finite(index, verb) and verb_group(index, verb).words):
        return []
    head = link[1]
    if index.is_preposition(head):
        return _purpose_subject(index, verb, head) or _adverbial_subject(index, verb, head)
    if head > verb:
        return []
    if index.is_noun(head):
        return _owner_as_subject(index, verb, head)
    return _controlled_subject(index, verb, head)


@once(None)
def subject(index: Index, predicate: int) -> Link | None:
    """The word that the predicate is about, with its role."""
    if own := own_subject(index, predicate):
        return own
    for find in (
        _raised_subject,
        _shared_subject,
        _clause_as_cause,
        _participle_subject,
        _from_governor,
    ):
        if found := find(index, predicate):
            if not is_passive(index, predicate):
                return "ARG1", found[0]
            # In "was given a book", ARG2 is taken.
            given = index.target(predicate, "ARG2")
            return ("ARG3" if given is not None and index.is_noun(given) else "ARG2"), found[0]
    return None


@rule(
    "Ida let the dog sleep. => asserted: let (ARG1: Ida; ARG2: the dog; ARG3: sleep)",
    "We expect Tor to win. => asserted: expect (ARG1: We; ARG2: Tor; ARG3: to win)",
)
def raised_object(index: Index, verb: int) -> list[Link]:
    """In "let Ann sing", DM gives Ann to "sing" alone; she is the first verb's object too."""
    clause = index.target(verb, "ARG2")
    if clause is None or clause < verb or index.is_noun(clause):
        return []
    inner = index.main_word(clause)
    own = own_subject(index, inner)
    if not own or not verb < own[1] < inner or index.target(verb, "ARG3") is not None:
        return []
    lemma, between = index.lemma(verb), range(verb + 1, inner)
    if index.words[own[1]] in NOMINATIVES or any(map(index.is_modal, stand_ins(index, inner))):
        return []
    if any(index.is_loose[at] and index.words[at] in _COMPLEMENTISERS for at in between):
        return []
    # "Let" takes no finite clause, whatever the tag says.
    if is_finite(index, inner) and lemma != "let":
        return []
    is_bare = index.tags[inner] == "VB" and not is_infinitive(index, inner)
    return [] if is_bare and lemma not in _BARE_INFINITIVE else [("ARG2", own[1])]


def with_raised(links: list[Link], raised: Link) -> list[Link]:
    """A raised noun takes the role of its clause, which moves on to the next."""
    role = raised[0]
    later = CORE_ROLES[min(CORE_ROLES.index(role) + 1, len(CORE_ROLES) - 1)]
    return [raised, *((later if name == role else name, at) for name, at in links)]
