"""What `Graph.mentions` holds. Offsets count as the graph's `spans` do, and tokens from 0."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from ncsdp.data.event_types import Kind, Record, Word, page_entry
from ncsdp.data.words import for_console, one_line, printable


class Excerpt(NamedTuple):
    text: str
    start: int
    end: int


class Referent(NamedTuple):
    """The earlier mention that gives another its name."""

    text: str
    start: int
    end: int
    head: Excerpt

    def to_dict(self) -> Record:
        return self._asdict() | {"head": self.head._asdict()}


_Placed = TypeVar("_Placed", Word, Excerpt, Referent)


@dataclass(slots=True)
class Mention:
    """A phrase that refers to someone or something."""

    text: str
    start: int
    end: int
    head: Word
    kind: Kind | None
    entity: int  # where in the document its entity was introduced, in tokens from 1
    name: str | None  # None for a pronoun that is not resolved
    has_proper_name: bool
    referent: Referent | None
    confidence: float | None  # in its name
    rules: tuple[str, ...]
    first: int  # tokens
    last: int
    sentence: str | None  # the graph's id
    document: str | None
    source: str | None
    page: int | None = None

    def to_dict(self) -> Record:
        """The record that `--to mentions` writes."""
        return {
            "sentence": self.sentence,
            "document": self.document,
            "source": self.source,
            "text": self.text,
            "start": self.start,
            "end": self.end,
            "head": {"text": self.head.text, "start": self.head.start, "end": self.head.end},
            "kind": self.kind,
            "entity": self.entity,
            "name": self.name,
            "referent": self.referent and self.referent.to_dict(),
            "confidence": self.confidence,
            "has_proper_name": self.has_proper_name,
            "rules": list(self.rules),
            **page_entry(self.page),
        }

    def shifted(self, shift: int) -> "Mention":
        """A copy for a text that starts so many characters earlier."""

        def moved(part: _Placed) -> _Placed:
            return part._replace(start=part.start + shift, end=part.end + shift)

        referent = self.referent and moved(self.referent)._replace(head=moved(self.referent.head))
        start, end = self.start + shift, self.end + shift
        return replace(self, start=start, end=end, head=moved(self.head), referent=referent)

    def __str__(self) -> str:
        return for_console(printable(with_name(self.text, self.name)))


@dataclass(frozen=True)
class Entity:
    """Someone or something, with all its mentions in a document."""

    name: str | None
    kind: Kind | None
    mentions: list[Mention]

    def __repr__(self) -> str:
        texts = [mention.text for mention in self.mentions]
        return f"Entity(name={self.name!r}, kind={self.kind!r}, mentions={texts!r})"


def tells_more(text: str, name: str | None) -> bool:
    """Whether a phrase's name is more than a part of it."""
    return name is not None and name not in one_line(text)


def with_name(text: str, name: str | None) -> str:
    """ "She = Ida Lund", or the phrase alone if its name adds nothing."""
    return f"{one_line(text)} = {name}" if tells_more(text, name) else one_line(text)


class Naming(NamedTuple):
    name: str | None = None
    kind: Kind | None = None
    entity: int | None = None


def naming_of(
    mentions: Iterable[Mention] | None, text: str, start: int, end: int, is_pronoun: bool
) -> Naming:
    """That of the smallest mention which spans a phrase and has its head within it.

    Any other phrase, such as a clause, is called by its own text.
    """
    if mentions is None:
        return Naming()
    around = [m for m in mentions if m.start <= start <= m.head.start < end <= m.end]
    if found := min(around, key=lambda mention: mention.end - mention.start, default=None):
        return Naming(found.name, found.kind, found.entity)
    return Naming(None if is_pronoun else one_line(text))
