"""The one place at which `data` reaches `ncsdp.events`, which is loaded when it is first needed."""

from collections.abc import Callable
from typing import cast

from ncsdp.data.event_types import Event, Triple
from ncsdp.data.graph import Graph
from ncsdp.moved import forward_modules

__all__ = ["explain", "find_events"]

# Modules and headers were released here.
__getattr__ = forward_modules(__name__)


def explain(label: str) -> str:
    """What an arc with this DM label says, or what the rule of events with this name does."""
    from ncsdp import events

    return events.explain(label)


def find_events(graph: Graph) -> list[Event]:
    from ncsdp import events

    return events.find_events(graph)


def find_triples(graph: Graph) -> list[Triple]:
    from ncsdp import events

    return events.find_triples(graph)


def formatter(name: str) -> Callable[..., str]:
    """The function of this name in `ncsdp.events.writers`."""

    def format_graph(graph: Graph, number: int, **options: bool) -> str:
        from ncsdp.events import writers

        return cast(str, getattr(writers, name)(graph, number, **options))

    return format_graph


def header(format_name: str) -> str:
    from ncsdp.events import writers

    return writers.HEADERS.get(format_name, "")
