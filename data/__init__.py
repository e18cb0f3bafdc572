"""Graphs, their files, their scores and their pictures. Nothing here imports torch."""

from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ncsdp.data.errors import InputError
from ncsdp.data.evaluation import analysis, metrics, statistics  # noqa: F401 (released here)
from ncsdp.data.evaluation.analysis import breakdown, paired_bootstrap
from ncsdp.data.evaluation.metrics import evaluate
from ncsdp.data.evaluation.statistics import corpus_statistics
from ncsdp.data.event_types import Argument, Event, Triple
from ncsdp.data.events import explain, find_events, find_triples
from ncsdp.data.formats import read_graphs, write_graphs
from ncsdp.data.graph import MAX_TOKENS, VIEWS, Arc, Graph, Token
from ncsdp.data.mention_types import Entity, Mention
from ncsdp.data.networkx_graphs import to_networkx
from ncsdp.data.text import split_sentences, tokenize

if TYPE_CHECKING:
    from ncsdp.data.drawing import draw

# Holds train.sdp and dev.sdp: a small model-labelled corpus, for trying things out.
SAMPLE_FOLDER = Path(__file__).parent / "sample"


def __getattr__(name: str) -> Any:
    """The code of pictures is loaded when it is first needed, which keeps start-up short."""
    if name not in ("draw", "drawing"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    drawing = import_module(f"{__name__}.drawing")
    return drawing.draw if name == "draw" else drawing


def _picture(format: str, graph: Graph) -> str:
    from ncsdp.data.drawing import draw

    return draw([graph], format)


VIEWS.update(
    events=find_events,
    triples=find_triples,
    networkx=to_networkx,
    text=partial(_picture, "text"),
    svg=partial(_picture, "svg"),
)

__all__ = [
    "MAX_TOKENS",
    "SAMPLE_FOLDER",
    "Arc",
    "Argument",
    "Entity",
    "Event",
    "Graph",
    "InputError",
    "Mention",
    "Token",
    "Triple",
    "breakdown",
    "corpus_statistics",
    "draw",
    "evaluate",
    "explain",
    "paired_bootstrap",
    "read_graphs",
    "split_sentences",
    "tokenize",
    "write_graphs",
]
