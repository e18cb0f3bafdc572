"""The one place at which `data` reaches `ncsdp.events`, which is loaded when it is first needed."""

from collections.abc import Callable
from typing import cast

from ncsdp.data.event_types import Event, Triple
from ncsdp.data.graph import Graph
from ncsdp.lazy import lazy_names

__all__ = ["explain", "find_events"]

# A file's header is written before any event is read.
CSV_HEADER = (
    "sentence,source,event,predicate,lemma,predicate_start,predicate_end,negated,modal,"
    "role,text,start,end,head,head_start,head_end,"
    "status,confidence,is_pronoun,document,sentence_text\r\n"
)
TRIPLES_CSV_HEADER = (
    "sentence,document,source,subject,relation,object,extra,status,confidence,"
    "subject_start,subject_end,object_start,object_end,"
    "subject_is_pronoun,object_is_pronoun,sentence_text\r\n"
)

# These modules were released here.
__getattr__ = lazy_names(__name__, {"events": "arguments glossary index phrases reading"})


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


def formatter(name: str) -> Callable[[Graph, int], str]:
    """The function of this name in `ncsdp.events.writers`."""

    def format_graph(graph: Graph, number: int) -> str:
        from ncsdp.events import writers

        return cast(str, getattr(writers, name)(graph, number))

    return format_graph
