"""The graph type. Token positions count from 0; files count from 1."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ncsdp.data.errors import InputError

MAX_TOKENS = 2048


class Token(NamedTuple):
    form: str
    lemma: str | None = None
    pos: str | None = None
    sense: str | None = None


class Arc(NamedTuple):
    head: int
    dependent: int
    label: str
    probability: float | None = None


@dataclass
class ConllRows:
    """What a CoNLL file holds beyond the graph, kept so that it can be written back.

    The dictionaries are keyed by token position.
    """

    format: str
    # The ten cells of each token's row.
    words: list[list[str]] = field(default_factory=list)
    # CoNLL-U: multiword tokens and empty nodes before a token. SemEval-2016: its repeated rows.
    others: dict[int, list[list[str]]] = field(default_factory=dict)
    # (head id, label) pairs that are no arcs: from empty nodes, and tops with unusual labels.
    other_heads: dict[int, list[tuple[str, str]]] = field(default_factory=dict)


@dataclass
class Graph:
    """A sentence with its arcs and tops. It may have cycles and crossing arcs."""

    tokens: list[Token]
    arcs: list[Arc] = field(default_factory=list)
    tops: list[int] = field(default_factory=list)
    id: str | None = None
    comments: list[str] = field(default_factory=list, repr=False)
    # Tokens that an SDP file marks PRED + although they have no outgoing arc.
    idle_predicates: list[int] = field(default_factory=list, repr=False)
    rows: ConllRows | None = field(default=None, repr=False)
    source: str | None = field(default=None, repr=False, compare=False)
    line: int | None = field(default=None, repr=False, compare=False)

    @property
    def words(self) -> list[str]:
        return [token.form for token in self.tokens]

    @property
    def predicates(self) -> list[int]:
        return sorted({arc.head for arc in self.arcs}.union(self.idle_predicates))

    def describe(self) -> str:
        """A short name for messages: the id, if any, and the first words."""
        opening = " ".join(self.words[:6])
        opening = opening[:50] + " …" * (len(opening) > 50 or len(self.tokens) > 6)
        return f"sentence {self.id} ({opening!r})" if self.id else f"sentence {opening!r}"

    def error(self, problem: str) -> InputError:
        """An error that names this sentence and where it was read."""
        return InputError(f"{self.describe()} {problem}", self.source, self.line)

    def check_length(self) -> None:
        if len(self.tokens) > MAX_TOKENS:
            raise self.error(
                f"has {len(self.tokens):,} tokens, and the limit is {MAX_TOKENS:,}; split it"
            )

    def _draw(self, format: str) -> str:
        # Imported here, because the drawing code imports this module.
        from ncsdp.data.drawing import draw

        # mypy knows this module under two names, and so this class as two.
        return draw([self], format)  # type: ignore[list-item, unused-ignore]

    def __str__(self) -> str:
        return self._draw("text").rstrip("\n")

    def _repr_svg_(self) -> str:
        return self._draw("svg")
