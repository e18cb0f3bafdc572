"""A spaCy pipeline component: `nlp.add_pipe("ncsdp")`. spaCy finds it by its entry point.

The parser reads `doc.text` with its own tokenizer, and offsets tie the results to spaCy's tokens.
A Doc stores its graphs as JSON lines, so it can be saved, and sent between processes.
"""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from spacy.language import Language
from spacy.tokens import Doc, Span

import ncsdp

if TYPE_CHECKING:
    from ncsdp.data import Argument, Event, Graph

_KEY = "ncsdp"


# Programs unpack arguments and events, so what is new is an attribute beside their fields.
class _ArgumentFields(NamedTuple):
    role: str
    span: Span
    head: Span


class DocArgument(_ArgumentFields):
    is_pronoun: bool = False


class _EventFields(NamedTuple):
    predicate: Span
    lemma: str
    negated: bool
    modal: str | None
    arguments: list[DocArgument]


class DocEvent(_EventFields):
    status: str = "asserted"
    confidence: float | None = None


class DocArc(NamedTuple):
    head: Span
    dependent: Span
    label: str


def _span(doc: Doc, start: int, end: int) -> Span:
    """The tokens of spaCy that cover these characters. One of ours can be several of its."""
    span = doc.char_span(start, end, alignment_mode="expand")
    assert span is not None
    return span


def _graphs(doc: Doc) -> "list[Graph]":
    from ncsdp.data.formats.jsonl import read_jsonl

    return list(read_jsonl(enumerate(doc.user_data.get(_KEY, ()), 1), "a Doc"))


def _arcs(doc: Doc) -> list[DocArc]:
    return [
        DocArc(_span(doc, *graph.spans[head]), _span(doc, *graph.spans[dependent]), label)
        for graph in _graphs(doc)
        if graph.spans
        for head, dependent, label, _ in graph.arcs
    ]


def _argument(doc: Doc, argument: "Argument") -> DocArgument:
    role, _, start, end, head, _ = argument
    result = DocArgument(role, _span(doc, start, end), _span(doc, head.start, head.end))
    result.is_pronoun = argument.is_pronoun
    return result


def _event(doc: Doc, event: "Event") -> DocEvent:
    word, negated, modal, arguments = event
    predicate = _span(doc, word.start, word.end)
    result = DocEvent(predicate, word.lemma, negated, modal, [_argument(doc, a) for a in arguments])
    result.status, result.confidence = event.status, event.confidence
    return result


def _events(doc: Doc) -> list[DocEvent]:
    return [_event(doc, event) for graph in _graphs(doc) for event in graph.events()]


for _name, _getter in {"graphs": _graphs, "arcs": _arcs, "events": _events}.items():
    Doc.set_extension(f"ncsdp_{_name}", getter=_getter, force=True)


class Component:
    def __init__(self, model: str | None, crossing: bool, long_sentences: str) -> None:
        self._parser = ncsdp.load(model)
        self._crossing, self._long_sentences = crossing, long_sentences

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], batch_size: int = 256) -> Iterator[Doc]:
        from ncsdp.data.formats.jsonl import format_jsonl
        from ncsdp.data.long_sentences import within_limit
        from ncsdp.data.text import text_graphs

        docs, policy = iter(docs), self._long_sentences
        while batch := list(islice(docs, batch_size)):
            sentences = [list(within_limit(text_graphs(doc.text), policy)) for doc in batch]
            everything = (sentence for part in sentences for sentence in part)
            graphs = self._parser.stream(everything, crossing=self._crossing, long_sentences=policy)
            for doc, part in zip(batch, sentences, strict=True):
                doc.user_data[_KEY] = [
                    format_jsonl(graph, 0) for graph in islice(graphs, len(part))
                ]
                yield doc


@Language.factory(
    "ncsdp", default_config={"model": None, "crossing": True, "long_sentences": "refuse"}
)
def make_component(
    nlp: Language, name: str, model: str | None, crossing: bool, long_sentences: str
) -> Component:
    return Component(model, crossing, long_sentences)
