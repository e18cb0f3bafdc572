"""How a task hands what it remembers from one job to the next, which another worker may have."""

from typing import Any, Protocol


class Relay(Protocol):
    """A task that uses it calls each method once in every job for each topic, in either order."""

    def take(self, topic: str = "") -> Any:
        """What the job before gave, once it is there; None in the first job."""

    def give(self, memory: object, topic: str = "") -> None:
        """`memory` is pickled at once."""
