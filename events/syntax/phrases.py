"""Finds the stretch of text that an argument's head word stands for."""

from collections.abc import Iterable

from ncsdp.data.event_types import Argument
from ncsdp.data.mention_types import Mention
from ncsdp.data.structure import Link
from ncsdp.data.text.tokens import is_abbreviation
from ncsdp.data.words import one_line, word_set
from ncsdp.events.syntax.auxiliaries import verb_group
from ncsdp.events.syntax.bounds import bound_before
from ncsdp.events.syntax.index import Index
from ncsdp.events.syntax.labels import ALTERNATIVES
from ncsdp.events.syntax.questions import rule
from ncsdp.events.syntax.quotations import interrupted_quotation
from ncsdp.events.syntax.word_classes import (
    ASIDE_MARKS,
    CORRELATIVES,
    NAME_TAGS,
    PRONOUNS,
    RESULTING,
)

Extent = tuple[int, int]  # the first token and the last

_CLAUSE_OPENERS = word_set(
    "to that whether if it there for be is are was were been being am has have had having do does "
    "did will shall"
)
_JOINERS = word_set("and or but nor , ;")
_AFTER_HOW = word_set("many much few little")
_WITHIN_PRONOUNS = PRONOUNS | word_set("of no else")
_OPENS_AN_OBJECT = ("DT", "NN", "PRP", "CD", "JJ", "$", "VBG")
_PAIRS = {"(": ")", "[": "]", '"': '"'}
_CLOSINGS = set(_PAIRS.values())


def _edge(index: Index, head: int, step: int, shunned: list[int]) -> int:
    """The last token of the phrase in one direction."""
    tree, edge, is_set_off = index.tree, head, False
    for token in range(head + step, index.size if step > 0 else -1, step):
        if index.is_loose[token]:
            is_set_off = is_set_off or index.words[token] in ASIDE_MARKS
            continue
        if not tree.is_below(token, head):
            break
        if shunned and any(token == other or tree.is_below(token, other) for other in shunned):
            break
        is_set_off = is_set_off or index.words[token] == ":"
        if is_set_off and step > 0 and _starts_aside(index, token, head, edge):
            break
        edge, is_set_off = token, False
    return edge


def _starts_aside(index: Index, token: int, head: int, edge: int) -> bool:
    """What follows a noun after a comma does, unless the comma is within a part or a date."""
    word, tree = index.words[token], index.tree
    if not index.is_noun(head) or (word.isdigit() and len(word) == 4):
        return False
    if edge == head or not tree.is_below(token, tree.branch(head, edge)):
        return True
    # "Talks with Ann, the owner" and "talks with Ann, who left" end at Ann.
    if index.words[edge + 1] != ",":
        return False
    if index.words[edge + 2] in ("which", "who", "whose", "where"):
        return True
    if not tree.is_below(token, edge):
        return False
    aside = tree.branch(edge, token)
    is_last = tree.family(aside)[-1] == tree.family(head)[-1]
    return is_last and ("appos", edge) in index.outgoing[aside]


def _has_given_its_dot(index: Index, token: int) -> bool:
    """An abbreviation at the end of a sentence has: "Acme Inc."."""
    return (
        token + 2 == index.size
        and index.words[-1] == "."
        and index.spans[token][1] == index.spans[-1][0]
        and len(form := index.graph.tokens[token].form) > 1
        and is_abbreviation(form, "")
    )


def _has_stranded(index: Index, head: int, last: int) -> bool:
    """The "on" of "the firm that we rely on" has no arc."""
    after = last + 1
    if after >= index.size or not index.is_loose[after] or not index.is_preposition(after):
        return False
    verb = max((at for at in index.verbs if head < at <= last), default=None)
    if verb is None or index.words[after] in ("that", "if", "whether"):
        return False
    is_closed = after + 1 == index.size or not index.tags[after + 1].startswith(_OPENS_AN_OBJECT)
    return is_closed and any(at == head for _, at in index.core(verb))


def _balanced(index: Index, first: int, last: int) -> Extent:
    """With the bracket or quotation mark whose partner is inside."""
    before, after = index.word_at(first - 1), index.word_at(last + 1)
    is_closed_later = after in (",", ".", "!", "?") and index.word_at(last + 2) == '"'
    if is_closed_later and index.words[first : last + 1].count('"') % 2:
        return first, last + 2
    if before not in _PAIRS and after not in _CLOSINGS:
        return first, last
    inside = index.words[first : last + 1]
    for opening, closing in _PAIRS.items():
        lacking = inside.count(opening) - inside.count(closing)
        is_odd = opening == closing and inside.count(opening) % 2
        if (lacking > 0 or is_odd) and after == closing:
            return first, last + 1
        if (lacking < 0 or is_odd) and before == opening:
            return first - 1, last
    return first, last


@rule("How many goats does Tor keep? => question: keep (ARG1: Tor; ARG2: How many goats)")
def _unlinked_opening(index: Index, predicate: int, head: int, first: int) -> int:
    """A noun's phrase takes in a determiner, an adjective or a "how" that has no arc.

    The answer is how many words that adds.
    """
    start = first
    while start and index.is_loose[start - 1]:
        word = index.words[start - 1]
        is_how = word == "how" and index.words[start] in _AFTER_HOW
        if not is_how and index.tags[start - 1] not in ("DT", "JJ"):
            break
        if head in index.next_conjuncts and word in CORRELATIVES:
            break
        start -= 1
    return first - start


@rule(
    "The strike lasted for almost two weeks. => "
    "asserted: last (ARG1: The strike; for: almost two weeks)"
)
def _bounded_amount(index: Index, predicate: int, first: int) -> int:
    """A phrase takes in a bound such as "up to", "almost" or "only", wherever the graph puts it."""
    return bound_before(index, first)


def _without_conjunctions(index: Index, head: int, first: int, last: int) -> Extent:
    """An "and" or a "but" at its edge joins a phrase to another, and is no part of it."""
    while last > head and index.words[last] in _JOINERS:
        last -= 1
    while first < head and index.words[first] in _JOINERS:
        first += 1
    return first, last


def _clause(index: Index, predicate: int, first: int, last: int) -> Extent:
    """With its "that", its auxiliaries and its particle, which have no arcs."""
    while first - 1 > predicate and index.is_loose[first - 1]:
        if index.words[first - 1] not in _CLAUSE_OPENERS:
            break
        first -= 1
    has_particle = (
        last + 1 < index.size and index.is_loose[last + 1] and index.tags[last + 1] == "RP"
    )
    return first, last + has_particle


def _quotation(index: Index, words: list[int]) -> Extent:
    """With its outer marks, since the inner ones are within it."""
    first, last = words[0], words[-1]
    if '"' in index.words[first:last]:
        first -= index.word_at(first - 1) == '"'
        if '"' in (after := index.words[last + 1 : last + 3]):
            last += 1 + after.index('"')
    return first, last


def _cause(index: Index, predicate: int, head: int) -> Extent | None:
    """All of the clause before ", causing", however the tree divides it."""
    if head > predicate or index.lemma(predicate) not in RESULTING:
        return None
    commas = [at for at in range(head, predicate) if index.words[at] == ","]
    if not commas or any(at == head for _, at in index.core(predicate)):
        return None
    parts = [head, *(at for _, at in index.core(head) if at < head)]
    words = (at for part in parts for at in index.tree.family(part))
    return min([*words, *verb_group(index, head).tokens]), commas[-1] - 1


def _foreign_branches(
    index: Index, head: int, predicate: int, siblings: Iterable[Link]
) -> list[int]:
    """What hangs below `head` in the tree, and yet is no part of its phrase."""
    tree = index.tree
    shunned = [at for at in index.next_conjuncts.get(head, ()) if tree.is_below(at, head)]
    # The preposition that governs a phrase is no part of it, but that of "in which" is.
    for label, other in index.incoming[head]:
        is_before = label == "ARG2" and other < head
        if is_before and tree.parents[other] == head and index.is_preposition(other):
            shunned.append(other)
    if tree.is_below(predicate, head):
        shunned.append(tree.branch(head, predicate))
    if not index.is_noun(head):
        # In "let her go", "her" is an argument of its own.
        shunned += [at for _, at in siblings if at < head and tree.is_below(at, head)]
    return shunned


def extent(index: Index, head: int, predicate: int, siblings: Iterable[Link] = ()) -> Extent:
    """The phrase of `head` as an argument of `predicate`, whose other arguments are `siblings`."""
    tree, first, last = index.tree, head, head
    is_noun, is_alone = index.is_noun(head), tree.sizes[head] == 1
    # A noun's phrase is the same for every predicate outside it.
    is_fixed = is_noun and (is_alone or not tree.is_below(predicate, head))
    if is_fixed and head in index.extents:
        return index.extents[head]
    if not is_noun and (words := interrupted_quotation(index, predicate, head)):
        return _quotation(index, words)
    if not is_noun and (cause := _cause(index, predicate, head)):
        return cause
    if not is_alone:
        shunned = _foreign_branches(index, head, predicate, siblings)
        first, last = _edge(index, head, -1, shunned), _edge(index, head, 1, shunned)
        first, last = _without_conjunctions(index, head, first, last)
    if is_noun:
        if (
            first
            and index.is_loose[first - 1]
            and (added := _unlinked_opening(index, predicate, head, first))
        ):
            first, is_fixed = first - added, False  # each predicate is to list that rule
        if first and (added := _bounded_amount(index, predicate, first)):
            first, is_fixed = first - added, False
        if head in index.ranges and index.word_at(first - 1) == "from":
            first -= index.is_loose[first - 1]
        last += _has_stranded(index, head, last)
        last += _has_given_its_dot(index, last)
    elif first and index.is_loose[first - 1] and index.tags[first - 1 : head + 1] == ["DT", "JJ"]:
        first -= 1  # "each other", "the poor"
    else:
        first, last = _clause(index, predicate, first, last)
    found = _balanced(index, first, last) if last - first > 1 else (first, last)
    if is_fixed:
        index.extents[head] = found
    return found


def is_pronoun(index: Index, first: int, last: int) -> bool:
    """Whether a phrase only points elsewhere: "she", "this", "some of them"."""
    if (word := index.words[last]) not in PRONOUNS and word != "else":
        return False
    is_name = index.tags[last] in NAME_TAGS and len(word) > 1  # "US", "WHO"
    return not is_name and _WITHIN_PRONOUNS.issuperset(index.words[first:last])


def is_alternative(index: Index, head: int) -> bool:
    """Whether "or" joins a phrase, or its preposition, to another."""
    prepositions = [
        at for label, at in index.incoming[head] if label == "ARG2" and index.is_preposition(at)
    ]
    for token in (head, *prepositions):
        labels = [index.joining_label(at) for at in index.next_conjuncts.get(token, ())]
        labels += [index.joining_label(token)] if token in index.previous_conjunct else []
        if any(label in ALTERNATIVES for label in labels):
            return True
    return False


def _other_names(index: Index, head: int, last: int) -> list[int]:
    """The nouns in apposition to `head`, or listed after a colon that ends its phrase."""
    found = []
    if "appos" in index.labels:
        found = [at for name, at in index.incoming[head] + index.outgoing[head] if name == "appos"]
    if index.word_at(last + 1) == ":" and index.is_noun(head):
        listed = index.target(last + 1, "ARG2")
        if listed is not None and index.is_noun(listed):
            found += [at for _, at in index.conjuncts("", listed)]
    return found


class Phrases:
    def __init__(self, index: Index, mentions: list[Mention] | None = None) -> None:
        self._index = index
        self._mentions = None if mentions is None else {one.head.token: one for one in mentions}

    def argument(
        self,
        role: str,
        head: int,
        predicate: int,
        siblings: Iterable[Link] = (),
        *,
        is_apposition: bool = False,
    ) -> Argument:
        index = self._index
        first, last = extent(index, head, predicate, siblings)
        start, end = index.spans[first][0], index.spans[last][1]
        appositions: tuple[Argument, ...] = ()
        if not is_apposition and (others := _other_names(index, head, last)):
            outside = (other for other in others if not first <= other <= last)
            appositions = tuple(self.argument(role, at, head, is_apposition=True) for at in outside)
        main = index.main_word(head)
        text = index.graph.excerpt(start, end)
        word = index.word(main if first <= main <= last else head)
        argument = tuple.__new__(Argument, (role, text, start, end, word, appositions))
        if is_pronoun(index, first, last):
            argument.is_pronoun = True
        if index.next_conjuncts and is_alternative(index, head):
            argument.is_alternative = True
        if self._mentions is None:
            return argument
        if mention := self._mentions.get(word.token):
            argument.name, argument.kind = mention.name, mention.kind
            argument.entity = mention.entity
            if start < mention.start and mention.name == one_line(mention.text):
                argument.name = one_line(text)  # with a bound that only the events' rules found
        elif not argument.is_pronoun:
            argument.name = one_line(text)
        return argument
