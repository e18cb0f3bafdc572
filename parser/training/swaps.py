"""Copies of graphs with some names, amounts and terms swapped for others that fit the same arcs.

A small model leans on the words that it knows. These copies make it read the context instead, most
of all for words such as "fund" or "Grant", which have several parts of speech.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable

from ncsdp.data import Graph, Token

# What a word must share with the one that takes its place: its tag, its sense, and for each of its
# own arcs the label, the direction and whether the argument is a noun.
_Slot = tuple[str, str, tuple[tuple[str, bool, bool], ...]]
_OPEN_TAGS = ("NN", "VB", "JJ", "CD")
_MIN_COUNT = 2  # a word that was seen once in a slot may be a teacher's mistake
_MAX_TOKENS = 30
_SHARE_SWAPPED, _SHARE_AMBIGUOUS = 0.3, 0.5
# These decide how their clause is built, which their arcs do not show.
_GRAMMATICAL_VERBS = frozenset({"be", "do", "get", "go", "have", "let"})


def _word_class(token: Token) -> str:
    return "name" if (token.pos or "").startswith("NNP") else (token.pos or "")[:2]


def _is_open(token: Token) -> bool:
    form, lemma, pos, sense = token
    if not (lemma and pos and sense and pos.startswith(_OPEN_TAGS)):
        return False
    if pos == "CD":
        return form[0].isdigit()
    is_name = pos.startswith("NNP")
    return form[0].isupper() if is_name else form[1:].islower() and lemma not in _GRAMMATICAL_VERBS


def _slots(graph: Graph) -> dict[int, _Slot]:
    """Of the tokens that can be swapped, by position."""
    links, fixed = defaultdict(set), set()
    for head, dependent, label, probability in graph.arcs:
        if probability is not None and probability < 0.5:
            continue
        if label == "mwe":
            fixed |= {head, dependent}
        elif label.startswith("ARG"):
            is_noun = (graph.tokens[dependent].pos or "").startswith(("NN", "PRP", "CD"))
            links[head].add((label, dependent > head, is_noun))
    return {
        at: (str(token.pos), str(token.sense), tuple(sorted(links[at])))
        for at, token in enumerate(graph.tokens)
        if at not in fixed and _is_open(token)
    }


class Swapper:
    """Learns from a corpus which words fill each slot. It needs Penn tags, lemmas and senses."""

    def __init__(self, graphs: Iterable[Graph]) -> None:
        fillers, classes = Counter[tuple[_Slot, Token]](), Counter[tuple[str, str]]()
        for graph in graphs:
            classes.update((token.form.lower(), _word_class(token)) for token in graph.tokens)
            # A first word has a capital, whatever it is.
            fillers.update((slot, graph.tokens[at]) for at, slot in _slots(graph).items() if at)
        readings = Counter(word for (word, _), count in classes.items() if count >= _MIN_COUNT)
        # Each word is listed once, so rare ones are drawn as often as common ones.
        self._any: dict[_Slot, list[Token]] = defaultdict(list)
        self._ambiguous: dict[_Slot, list[Token]] = defaultdict(list)
        for (slot, token), count in fillers.items():
            if count >= _MIN_COUNT:
                self._any[slot].append(token)
                if readings[token.form.lower()] > 1:
                    self._ambiguous[slot].append(token)

    def copy(self, graph: Graph, chance: random.Random) -> Graph | None:
        """None for a long sentence, and where no word changed."""
        if len(graph.tokens) > _MAX_TOKENS:
            return None
        tokens, slots = list(graph.tokens), _slots(graph)
        for at in chance.sample(list(slots), -int(-_SHARE_SWAPPED * len(slots) // 1)):
            wants_ambiguous = chance.random() < _SHARE_AMBIGUOUS
            words = (wants_ambiguous and self._ambiguous[slots[at]]) or self._any[slots[at]]
            if words:
                new = chance.choice(words)
                first = new.form[0].upper() if tokens[at].form[0].isupper() else new.form[0].lower()
                tokens[at] = new._replace(form=first + new.form[1:])
        return Graph(tokens, graph.arcs, graph.tops) if tokens != graph.tokens else None
