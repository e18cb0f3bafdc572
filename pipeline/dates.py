"""Dates a stream of sentences, with the same result in any number of workers."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from ncsdp.data import Graph
from ncsdp.events.times import Dater, Dating
from ncsdp.pipeline.relay import Relay

_TOPIC = "dates"


def dated(
    graphs: Iterable[Graph],
    dating: Dating,
    doubts: Counter[str],
    relay: Relay | None = None,
    notes: dict[str, Any] | None = None,
) -> Iterator[Graph]:
    """The dates that are left without a value are added to `doubts`, by reason."""
    notes = {} if notes is None else notes
    dater = (relay and relay.take(_TOPIC)) or Dater(dating, *notes.get(_TOPIC, ()))
    dater.doubts.clear()
    graphs = dater.stream(graphs)
    if relay:  # the next job need not wait for this one's parsing
        graphs = list(graphs)
        relay.give(dater, _TOPIC)
    yield from graphs
    doubts.update(dater.doubts)
    notes[_TOPIC] = dater.settled
