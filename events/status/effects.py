"""What a governing word does to the status of a clause. `scopes.py` applies it."""

from typing import NamedTuple

from ncsdp.data.event_types import Status

UNREAL: tuple[Status, ...] = ("possible", "intended", "condition", "question", "command")


class Layer(NamedTuple):
    """One of the statuses that apply to a clause, and the word that gives it."""

    status: Status
    word: int | None = None


Layers = tuple[Layer, ...]


class Effect(NamedTuple):
    status: Status
    # The predicate whose own scope lies around this status.
    within: int | None = None
    # A circumstance of that predicate: its denial does not reach the clause.
    is_aside: bool = False
    # That predicate's modal is mere politeness, as in "would like".
    is_softened: bool = False
    # Set if the status holds only where this predicate has one of the `unreal` statuses.
    if_unreal: int | None = None
    unreal: tuple[Status, ...] = UNREAL
    # What replaces `status` if the predicate `within` is denied.
    when_denied: Status = "possible"
    word: int | None = None  # which has this effect
