"""What is known of entities and of their mentions while a document is being read."""

from dataclasses import dataclass

from ncsdp.data.event_types import Kind, Word
from ncsdp.data.mention_types import Excerpt, Referent
from ncsdp.entities.word_classes import Form

KINDS: tuple[Kind, ...] = ("person", "organization", "place", "time")
PERSON, ORGANIZATION, PLACE, TIME = range(4)
MIN_KIND = 0.3  # the probability from which a kind is given


@dataclass(slots=True, frozen=True)
class ProperName:
    text: str  # without an article or a title
    words: tuple[str, ...]  # in lower case, without dots and without the ending
    ending: str  # such as "inc" or "jr", or empty
    titles: tuple[str, ...]
    is_bracketed: bool  # as an abbreviation is where it is defined


@dataclass(slots=True)
class Wording:
    """A mention as its sentence has it."""

    number: int  # its head's place in the document
    text: str
    start: int
    end: int
    head: Word
    is_plural: bool
    kind: Kind | None

    def as_referent(self) -> Referent:
        head = self.head
        return Referent(self.text, self.start, self.end, Excerpt(head.text, head.start, head.end))


class Chain:
    """An entity. Most are mentioned once, so all but its number is set only when it is known."""

    name: ProperName | None = None  # the fullest so far
    namer: Wording | None = None  # the mention with that name, or else its last noun phrase
    pronoun: Form | None = None  # that is known to fit it
    feminine = 0.0  # log odds, summed over its names
    kinds: tuple[float, ...] = ()  # probabilities, summed over its names
    names = 0
    titles: tuple[str, ...] = ()
    abbreviation = ""
    noun = ""  # of the last description that the model linked to it
    last_seen = 0  # a sentence's running number

    def __init__(self, number: int) -> None:
        self.number = number

    def likelihood(self, kind: int) -> float:
        return self.kinds[kind] / self.names


class Node:
    """A mention. Its chain may still change until its sentence is finished."""

    # For later pronouns: the entities that it may be, if that is not simply its chain.
    shares: dict[Chain, float] | None = None
    confidence = 1.0
    rule: str | None = None

    def __init__(self, form: Form, wording: Wording) -> None:
        self.form, self.wording, self.chain = form, wording, Chain(wording.number)

    def join(self, other: "Node", rule: str) -> None:
        self.chain, self.shares, self.rule = other.chain, other.shares, rule
        self.confidence = other.confidence
