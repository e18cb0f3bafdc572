"""What a governing word does to the status of a clause. `scopes.py` applies it."""

from typing import NamedTuple

from ncsdp.data.event_types import Status


class Effect(NamedTuple):
    status: Status
    # The predicate whose own scope lies around this status.
    within: int | None = None
    # A circumstance of that predicate: its denial does not reach the clause.
    is_aside: bool = False
    # That predicate's modal is mere politeness, as in "would like".
    is_softened: bool = False
    # Set if the status holds only where the main clause is yet to happen.
    if_unreal: int | None = None
