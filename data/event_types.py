"""What `Graph.events` and `Graph.triples` give.

Offsets count as the graph's `spans` do, and tokens from 0. Programs unpack `Word`, `Argument` and
`Event`, so their fields are fixed, and all else is an attribute beside the fields.
"""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Self

from ncsdp.data.time_types import When
from ncsdp.data.words import for_console, one_line, printable

Status = Literal[
    "asserted",
    "reported",
    "denied",
    "possible",
    "intended",
    "condition",
    "question",
    "command",
    "modifier",
]
Duty = Literal["obligation", "permission", "prohibition", "exemption"]
Kind = Literal["person", "organization", "place", "time", "amount"]
Record = dict[str, Any]
_DENIED_BY_NOT = ("have to", "need to", "be going to")


def _rounded(confidence: float | None) -> float | None:
    return None if confidence is None else round(confidence, 4)


def page_entry(page: int | None) -> Record:
    """A record has this key only if its source has pages."""
    return {} if page is None else {"page": page}


class KeepsAttributes:
    """For a named tuple with attributes beside its fields, which its own `_replace` would drop."""

    def _replace(self, **fields: Any) -> Self:
        copy: Self = super()._replace(**fields)  # type: ignore[misc]
        vars(copy).update(vars(self))
        return copy


class Word(NamedTuple):
    text: str
    lemma: str
    start: int
    end: int
    token: int

    def to_dict(self) -> Record:
        return {"text": self.text, "lemma": self.lemma, "start": self.start, "end": self.end}


class _ArgumentFields(NamedTuple):
    role: str  # a label of the graph, such as ARG1, or a preposition
    text: str
    start: int
    end: int
    head: Word
    # Other names that the sentence gives it: "the baker" in "Ann, the baker, left".
    appositions: tuple["Argument", ...] = ()


class Argument(KeepsAttributes, _ArgumentFields):
    is_pronoun: bool = False  # it only points elsewhere: "she", "this", "who"
    is_alternative: bool = False  # "or" joins it to another, so the event may hold of only one
    # As in a mention. All three are None if the graph's mentions are not linked.
    name: str | None = None
    kind: Kind | None = None
    entity: int | None = None

    def to_dict(self) -> Record:
        role, text, start, end, head, appositions = self
        record = {"role": role, "text": text, "start": start, "end": end, "head": head.to_dict()}
        if appositions:
            record["appositions"] = [other.to_dict() for other in appositions]
        record["is_pronoun"] = self.is_pronoun
        record["name"], record["kind"], record["entity"] = self.name, self.kind, self.entity
        record["is_alternative"] = self.is_alternative
        return record


class Condition(NamedTuple):
    """With its conjunction: "unless the owner agrees"."""

    text: str
    start: int
    end: int


class _EventFields(NamedTuple):
    predicate: Word  # its lemma includes any particle: "give up"
    negated: bool
    modal: str | None
    arguments: list[Argument]


class Event(KeepsAttributes, _EventFields):
    status: Status = "asserted"
    governor: Word | None = None  # the word that gave it its status, if one did
    confidence: float | None = None  # None if the graph's arcs have no probabilities
    rules: tuple[str, ...] = ()  # the names of those that made it; `explain` says what each does
    sentence: str | None = None  # the graph's id
    source: str | None = None
    document: str | None = None
    sentence_text: str | None = None
    page: int | None = None  # on which the sentence starts, if the source has pages
    when: When | None = None
    duty: Duty | None = None
    party: Argument | None = None  # whom the duty binds
    conditions: tuple[Condition, ...] = ()

    @property
    def summary(self) -> str:
        """The lemma with its modal and negation: "must not give up", or "not have to go"."""
        before = [self.modal, "not" if self.negated else None]
        if self.modal and self.modal.startswith(_DENIED_BY_NOT):
            before.reverse()
        return " ".join(filter(None, [*before, self.predicate.lemma]))

    def to_dict(self) -> Record:
        """The record that `--to events` writes."""
        return {
            "sentence": self.sentence,
            "source": self.source,
            "predicate": self.predicate.to_dict(),
            "negated": self.negated,
            "modal": self.modal,
            "arguments": [argument.to_dict() for argument in self.arguments],
            "status": self.status,
            "confidence": _rounded(self.confidence),
            "document": self.document,
            "sentence_text": self.sentence_text,
            "rules": list(self.rules),
            "governor": self.governor and self.governor.to_dict(),
            "when": self.when and self.when.to_dict(),
            "duty": self.duty,
            "party": self.party and self.party.to_dict(),
            "conditions": [condition._asdict() for condition in self.conditions],
            **page_entry(self.page),
        }

    def __str__(self) -> str:
        roles = "; ".join(f"{a.role}: {one_line(a.text)}" for a in self.arguments)
        return for_console(printable(f"{self.summary} ({roles})"))


@dataclass(frozen=True, kw_only=True)
class Triple:
    """A statement in three parts, each in the sentence's own words but for an implied "is"."""

    subject: str
    relation: str
    object: str  # empty if the predicate has none: "Ida left"
    extra: list[str]  # further phrases, each with its preposition
    status: Status
    confidence: float | None
    subject_span: tuple[int, int]
    relation_spans: list[tuple[int, int]]  # a relation's words need not be neighbours
    object_span: tuple[int, int] | None
    extra_spans: list[tuple[int, int]]
    subject_is_pronoun: bool
    object_is_pronoun: bool
    rules: tuple[str, ...]
    sentence: str | None
    source: str | None
    document: str | None
    sentence_text: str
    # As in a mention. All are None if the graph's mentions are not linked.
    subject_name: str | None = field(default=None, compare=False)
    subject_kind: Kind | None = field(default=None, compare=False)
    subject_entity: int | None = field(default=None, compare=False)
    object_name: str | None = field(default=None, compare=False)
    object_kind: Kind | None = field(default=None, compare=False)
    object_entity: int | None = field(default=None, compare=False)
    page: int | None = field(default=None, compare=False)

    def to_dict(self) -> Record:
        """The record that `--to triples` writes."""
        return {
            "sentence": self.sentence,
            "document": self.document,
            "source": self.source,
            "subject": self.subject,
            "relation": self.relation,
            "object": self.object,
            "extra": list(self.extra),
            "status": self.status,
            "confidence": _rounded(self.confidence),
            "subject_span": list(self.subject_span),
            "relation_spans": list(map(list, self.relation_spans)),
            "object_span": self.object_span and list(self.object_span),
            "extra_spans": list(map(list, self.extra_spans)),
            "subject_is_pronoun": self.subject_is_pronoun,
            "object_is_pronoun": self.object_is_pronoun,
            "sentence_text": self.sentence_text,
            "rules": list(self.rules),
            "subject_name": self.subject_name,
            "subject_kind": self.subject_kind,
            "subject_entity": self.subject_entity,
            "object_name": self.object_name,
            "object_kind": self.object_kind,
            "object_entity": self.object_entity,
            **page_entry(self.page),
        }

    def __str__(self) -> str:
        parts = filter(None, [self.subject, self.relation, self.object, *self.extra])
        return for_console(printable(" / ".join(map(one_line, parts))))
