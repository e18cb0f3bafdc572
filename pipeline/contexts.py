"""The few earlier sentences that a search must parse to name the people in one match."""

import re
from collections import deque
from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass
from itertools import islice

from ncsdp.data import Graph
from ncsdp.data.boundaries import Place, Places
from ncsdp.entities.name_register import NAME_REACH
from ncsdp.entities.word_classes import DEFINITE, PRONOUN_FORMS, Form

# In sentences before the match.
WHOLE, FOR_DESCRIPTIONS, FOR_PRONOUNS, FOR_OPEN_PRONOUNS = 8, 2, 5, 16
_MAX_SPELLINGS = 4  # of one name
_CAPITALISED = r"[^\W\d_a-z][\w.'’-]*"


@dataclass(slots=True, eq=False)
class Entry:
    """A sentence, which is parsed only if it is needed."""

    graph: Graph
    place: Place
    is_parsed: bool

    @property
    def text(self) -> str:
        return self.graph.text or " ".join(self.graph.words)


class History:
    """The latest sentences of the document. It pickles."""

    def __init__(self) -> None:
        self._places, self.entries = Places(), deque[Entry](maxlen=NAME_REACH + 1)

    def add(self, graph: Graph) -> Entry:
        entry = Entry(graph, self._places(graph), bool(graph.arcs or graph.tops))
        if self.entries and self.entries[-1].place.document != entry.place.document:
            self.entries.clear()
        self.entries.append(entry)
        return entry

    def after(self, graphs: Iterable[Graph]) -> "History":
        """A copy that has seen `graphs` too."""
        later = History()
        later._places, later.entries = copy(self._places), self.entries.copy()
        for graph in graphs:
            later.add(graph)
        return later


def is_resolvable(phrase: str) -> bool:
    return PRONOUN_FORMS.get(phrase.lower(), Form.VAGUE) not in (Form.VAGUE, Form.PARTNER)


class Context:
    """A sentence, and those of the sentences before it that are chosen so far."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        *self.earlier, self.entry = entries
        self._chosen: set[Entry] = set()

    @property
    def entries(self) -> list[Entry]:
        return [*filter(self._chosen.__contains__, self.earlier), self.entry]

    def has_capitalised(self, word: str) -> bool:
        """Whether a word in lower case may be part of an earlier name."""
        spelt = re.compile(rf"(?<!\w)(?![a-z])(?i:{re.escape(word.rstrip('.'))})(?!\w)")
        return bool(spelt.search("\n".join(entry.text for entry in self.earlier)))

    def add_latest(self, count: int) -> None:
        self._chosen.update(self.earlier[-count:])

    def add_bearers(self, name: str) -> None:
        """The first sentence with each longer name that has a word of this one at an end."""
        words = [word for word in name.split() if word[:1].isupper()]
        for word in {word.rstrip(".") for word in words[:1] + words[-1:]}:
            around = rf"(?:{_CAPITALISED} )?(?<!\w){re.escape(word)}(?!\w)(?: {_CAPITALISED})?"
            firsts: dict[str, Entry] = {}
            for entry in self.earlier:
                if word in (text := entry.text):
                    for spelling in re.findall(around, " ".join(text.split())):
                        firsts.setdefault(spelling, entry)
            self._chosen.update(islice(firsts.values(), _MAX_SPELLINGS))

    def add_for(self, phrases: Iterable[str]) -> None:
        """What these phrases of the sentence are likely to need."""
        if len(self.earlier) <= WHOLE:
            self.add_latest(WHOLE)
        for phrase in phrases:
            if is_resolvable(phrase):
                self.add_latest(FOR_PRONOUNS)
            elif phrase.partition(" ")[0].lower() in DEFINITE:
                self.add_latest(FOR_DESCRIPTIONS)
