"""Where there are no gold graphs, a student is judged by its agreement with the teacher."""

import logging
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

from ncsdp.data import Graph, InputError, evaluate
from ncsdp.documents import read_graphs
from ncsdp.parser.inference.loading import Hardware, load_engine
from ncsdp.parser.inference.pipeline import Decoding, Pipeline

logger = logging.getLogger(__name__)
# A tenth of the sentences is held out, up to this many.
_EVERY, _MAX_HELD_OUT = 10, 1000
MIN_SENTENCES = 2 * _EVERY


def hold_out(sentences: Iterable[Graph]) -> tuple[list[Graph], Iterator[Graph]]:
    """Some of `sentences`, which are distinct and in a random order, and all the others."""
    rest = iter(sentences)
    head = list(islice(rest, _EVERY * _MAX_HELD_OUT))
    if len(head) < MIN_SENTENCES:
        raise InputError(
            f"--text has {len(head)} usable sentences, and without --train it needs at least "
            f"{MIN_SENTENCES}; give more running text"
        )
    count = len(head) // _EVERY
    return head[:count], chain(head[count:], rest)


def agreement(model: Path, teachers_graphs: Path, device: str) -> float:
    """The model's LF with tops, with the teacher's graphs taken for gold."""
    graphs = list(read_graphs(teachers_graphs))
    pipeline = Pipeline(load_engine(model, Hardware(device, "auto", None)))
    return evaluate(graphs, pipeline.stream(graphs, Decoding()))["with_tops"]["LF"]


def report(
    before: Path | None,
    after: Path,
    teachers_graphs: Path,
    device: str,
    text: str = "held-out text",
) -> float:
    """Log the agreement of both models, and return that of `after`."""
    new = agreement(after, teachers_graphs, device)
    heading = "Agreement with the teacher on %s (LF): "
    if before is None:
        logger.info(heading + "%.2f.", text, 100 * new)
        return new
    old = agreement(before, teachers_graphs, device)
    logger.info(heading + "%.2f before, %.2f after.", text, 100 * old, 100 * new)
    if new < old:
        logger.warning("The new model is no better there; keep the old one, or give more text.")
    return new
