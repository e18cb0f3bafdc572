"""Stores graphs in a spaCy Doc, and gives them back as the attributes `doc._.ncsdp_…`.

Offsets tie our tokens to spaCy's. Graphs are stored as JSON lines, so that a Doc can be saved, and
sent between processes.
"""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from spacy.tokens import Doc, Span

if TYPE_CHECKING:
    from ncsdp.data import Argument, Event, Graph, Mention
    from ncsdp.data.event_types import Triple
    from ncsdp.data.time_types import When

# A sentence is stored under (*_PLACED, start, end), as a Span's attribute is. spaCy moves such
# keys when it cuts or joins Docs. Docs that were saved earlier have one list under _LISTED.
_PLACED, _LISTED = ("._.", "ncsdp_sentence"), "ncsdp"


# Programs unpack arguments and events, so what is new is an attribute beside their fields.
class _ArgumentFields(NamedTuple):
    role: str
    span: Span
    head: Span


class DocArgument(_ArgumentFields):
    is_pronoun: bool = False
    is_alternative: bool = False
    name: str | None = None
    kind: str | None = None
    entity: int | None = None


class _EventFields(NamedTuple):
    predicate: Span
    lemma: str
    negated: bool
    modal: str | None
    arguments: list[DocArgument]


class DocEvent(_EventFields):
    status: str = "asserted"
    governor: Span | None = None
    confidence: float | None = None
    when: "When | None" = None
    duty: str | None = None
    party: DocArgument | None = None
    conditions: tuple[Span, ...] = ()


class DocArc(NamedTuple):
    head: Span
    dependent: Span
    label: str


def _span(doc: Doc, start: int, end: int) -> Span:
    """The tokens of spaCy that cover these characters. One of ours can be several of its."""
    span = doc.char_span(start, end, alignment_mode="expand")
    assert span is not None
    return span


def _data(doc: Doc) -> dict[Any, Any]:
    """spaCy declares these keys as strings, though its own are tuples."""
    return doc.user_data


def _places(doc: Doc) -> list[tuple[str, str, int, int]]:
    return sorted(key for key in _data(doc) if isinstance(key, tuple) and key[:2] == _PLACED)


def store_graphs(doc: Doc, graphs: "Iterable[Graph]") -> None:
    from ncsdp.data.formats.jsonl import format_jsonl

    for key in (*_places(doc), _LISTED):
        _data(doc).pop(key, None)
    for graph in graphs:
        end = graph.offset + len(graph.text or "")
        _data(doc)[(*_PLACED, graph.offset, end)] = format_jsonl(graph, 0)


def _sentences(doc: Doc, size: int) -> "Iterator[Graph]":
    """All that reach into the Doc, of `size` characters. One that was cut out may have parts."""
    from ncsdp.data.formats.jsonl import read_jsonl

    if listed := _data(doc).get(_LISTED):
        text = doc.text
        graphs = read_jsonl(enumerate(listed, 1), "a Doc")
        yield from (graph for graph in graphs if text.startswith(graph.text or "", graph.offset))
    for key in _places(doc):
        if key[2] < size and key[3] > 0:
            (graph,) = read_jsonl([(1, _data(doc)[key])], "a Doc")
            shift = key[2] - graph.offset
            spans = [(start + shift, end + shift) for start, end in graph.spans or ()]
            mentions = graph.mentions and [mention.shifted(shift) for mention in graph.mentions]
            yield graph.changed(offset=key[2], spans=spans, mentions=mentions)


def _size(doc: Doc) -> int:
    return doc[-1].idx + len(doc[-1]) if len(doc) else 0


def _within(size: int, spans: Iterable[tuple[int, int]]) -> bool:
    return all(start >= 0 and end <= size for start, end in spans)


def _graphs(doc: Doc) -> "list[Graph]":
    size = _size(doc)
    return [graph for graph in _sentences(doc, size) if _within(size, graph.spans or ())]


def _arcs(doc: Doc) -> list[DocArc]:
    size = _size(doc)
    return [
        DocArc(_span(doc, *graph.spans[head]), _span(doc, *graph.spans[dependent]), label)
        for graph in _sentences(doc, size)
        if graph.spans
        for head, dependent, label, _ in graph.arcs
        if _within(size, (graph.spans[head], graph.spans[dependent]))
    ]


def _argument(doc: Doc, argument: "Argument") -> DocArgument:
    role, _, start, end, head, _ = argument
    result = DocArgument(role, _span(doc, start, end), _span(doc, head.start, head.end))
    result.is_pronoun, result.is_alternative = argument.is_pronoun, argument.is_alternative
    result.name, result.kind, result.entity = argument.name, argument.kind, argument.entity
    return result


def _event(doc: Doc, event: "Event") -> DocEvent:
    word, negated, modal, arguments = event
    predicate = _span(doc, word.start, word.end)
    result = DocEvent(predicate, word.lemma, negated, modal, [_argument(doc, a) for a in arguments])
    result.status, result.confidence, result.when = event.status, event.confidence, event.when
    result.duty, size = event.duty, _size(doc)
    if (party := event.party) and _within(size, [party[2:4]]):
        result.party = _argument(doc, party)
    spans = (condition[1:] for condition in event.conditions)
    result.conditions = tuple(_span(doc, *span) for span in spans if _within(size, [span]))
    if (governor := event.governor) and governor.end <= size:
        result.governor = _span(doc, governor.start, governor.end)
    return result


def _events(doc: Doc) -> list[DocEvent]:
    from ncsdp.events.times import Dater

    size = _size(doc)
    return [
        _event(doc, event)
        for graph in Dater().stream(_sentences(doc, size))
        for event in graph.events()
        if _within(size, [event.predicate[2:4], *((a.start, a.end) for a in event.arguments)])
    ]


def _triples(doc: Doc) -> "list[Triple]":
    return [triple for graph in _graphs(doc) for triple in graph.triples()]


def _mentions(doc: Doc) -> "list[Mention]":
    return [mention for graph in _graphs(doc) for mention in graph.mentions or ()]


_GETTERS = {
    "mentions": _mentions,
    "graphs": _graphs,
    "arcs": _arcs,
    "events": _events,
    "triples": _triples,
}
for _name, _getter in _GETTERS.items():
    Doc.set_extension(f"ncsdp_{_name}", getter=_getter, force=True)
