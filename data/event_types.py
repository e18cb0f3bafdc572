"""What `Graph.events` gives. Offsets count as the graph's `spans` do, and tokens from 0."""

from typing import NamedTuple

from ncsdp.data.words import for_console, printable


class Word(NamedTuple):
    text: str
    lemma: str
    start: int
    end: int
    token: int


class Argument(NamedTuple):
    role: str  # a label of the graph, such as ARG1, or a preposition
    text: str
    start: int
    end: int
    head: Word
    # Other names that the sentence gives it: "the baker" in "Ann, the baker, left".
    appositions: tuple["Argument", ...] = ()


class Event(NamedTuple):
    predicate: Word  # its lemma includes any particle: "give up"
    negated: bool
    modal: str | None
    arguments: list[Argument]

    @property
    def summary(self) -> str:
        """The lemma with its modal and negation: "must not give up", or "not have to go"."""
        before = [self.modal, "not" * self.negated]
        if self.modal and self.modal.startswith(("have to", "need to", "be going to")):
            before.reverse()
        return " ".join(filter(None, [*before, self.predicate.lemma]))

    def __str__(self) -> str:
        roles = "; ".join(f"{a.role}: {' '.join(a.text.split())}" for a in self.arguments)
        return for_console(printable(f"{self.summary} ({roles})"))
