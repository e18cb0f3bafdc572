"""How a clause hangs in its sentence: what stands for it, and what governs it."""

from ncsdp.data.structure import Link
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.questions import once
from ncsdp.events.syntax.word_classes import (
    CORE_ROLES,
    NOMINATIVES,
    RELATIVE_PRONOUNS,
    SPEAKING,
    THINKING,
)

_QUOTING = ('"', ",", ":")
_BEFORE_A_CLAUSE = ("", ",", ";", ":", "--", '"', "and", "but", "then")
_AFTER_AN_OPENING = NOMINATIVES | {",", "you", "it"}


@once(())
def stand_ins(index: Index, predicate: int) -> tuple[int, ...]:
    """The predicate, and then the modals, negations, adverbs and conjunctions that carry it.

    An arc that means the clause may point at any of them.
    """
    chain = [predicate]
    for token in chain:
        for _, head in index.incoming[token]:
            if index.carried(head) == token and head not in chain:
                chain.append(head)
    return tuple(chain)


@once(None)
def governor(index: Index, predicate: int) -> Link | None:
    """The word of which the clause is an argument, with the role."""
    own = stand_ins(index, predicate)
    found = [
        (label, head)
        for token in own
        for label, head in index.incoming[token]
        if head not in own and _governs(index, label, head, token)
    ]
    # Of "Swimming helps" and "enjoys swimming", a word before the clause says more.
    return min(
        found, key=lambda link: (link[1] > predicate, abs(link[1] - predicate)), default=None
    )


def _is_interjection(index: Index, word: int) -> bool:
    """ "No," or "Of course" before a clause, which the graph may hang on it."""
    first = word - (index.word_at(word - 1) in ("of", "in", "at"))
    if word in index.verbs or index.word_at(first - 1) not in _BEFORE_A_CLAUSE:
        return False
    if first < word:
        return index.word_at(word + 1) in _AFTER_AN_OPENING and not index.is_preposition(word)
    is_set_off = index.word_at(word + 1) == "," and index.word_at(word + 2) not in RELATIVE_PRONOUNS
    return index.words[word] == "yet" or (is_set_off and index.tags[word] in ("UH", "DT", "RB"))


def _opens_as_adverb(index: Index, adjective: int) -> bool:
    """ "Next he left" has no "it is" before the word, and no "that" or "to" after it."""
    is_first = index.word_at(adjective - 1) in _BEFORE_A_CLAUSE
    following = adjective + 1
    return index.words[following] == "," or (is_first and not index.is_loose[following])


def _governs(index: Index, label: str, head: int, token: int) -> bool:
    if index.tags[head] == "CC":  # the "But" that opens a sentence
        return False
    is_called = index.is_noun(head) and index.word_at(head + 1) == ","
    is_called = is_called and head == 0 and "that" not in index.words[:token]  # "God, it hurts"
    if head < token and (is_called or _is_interjection(index, head)):
        return False
    if label != "ARG1":
        return label in CORE_ROLES or label == "than"
    if head in index.verbs:  # a modal may have a stray arc to a participle beside its clause
        return not index.is_modal(head) or index.target(token, "subord") is None
    if index.is_adjective(head):  # "likely to win", but not "heavy drinking" or "Next, we left"
        return head + 1 != token and not (head < token and _opens_as_adverb(index, head))
    return index.is_noun(head) and head < token and index.tags[head].startswith("N")


def described_noun(index: Index, predicate: int) -> int | None:
    """The noun that a relative clause or a participle describes."""
    own, parent = stand_ins(index, predicate), index.tree.parents[predicate]
    while parent >= 0 and parent in own:
        parent = index.tree.parents[parent]
    if parent >= 0 and index.is_preposition(parent) and index.target(parent, "ARG1") == predicate:
        parent = index.tree.parents[parent]  # "the house in which we live"
    if parent < 0 or not index.is_noun(parent) or predicate in index.previous_clause:
        return None
    return None if _is_interjection(index, parent) else parent


def is_quoted(index: Index, clause: int, head: int) -> bool:
    """Whether the clause gives the very words, or thoughts, that its governor reports."""
    lemma, between = index.lemma(head), index.words[min(head, clause) : max(head, clause)]
    if lemma not in SPEAKING and lemma not in THINKING:
        return False
    if clause < head:
        return any(word in _QUOTING for word in between)
    opening = next((word for word in between[1:3] if word in _QUOTING or word == "that"), "that")
    return opening != "that"


def host(index: Index, noun: int) -> int | None:
    """The predicate of the clause in which a noun stands."""
    parent = index.tree.parents[noun]
    while parent >= 0:
        is_predicate = index.is_adjective(parent) and index.target(parent, "ARG1") is not None
        if parent in index.verbs or is_predicate or index.is_modal(parent):
            return index.main_word(parent)
        parent = index.tree.parents[parent]
    return None


def is_proviso(index: Index, token: int) -> bool:
    """Whether "provided" is the conjunction, which a model may take for the verb."""
    if index.words[token] != "provided" or index.word_at(token - 1) not in (",", ";"):
        return False
    return index.word_at(token + 1) in ("that", "you", "your", "however", "it", *NOMINATIVES)
