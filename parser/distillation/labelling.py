"""A teacher labels sentences, a part at a time, so that a stopped run loses little."""

import logging
from collections.abc import Iterable
from pathlib import Path

from tqdm import tqdm

from ncsdp.data import Graph
from ncsdp.output import write_graphs
from ncsdp.parser.features import check_input
from ncsdp.parser.inference.batching import chunks
from ncsdp.parser.inference.engine import Engine
from ncsdp.parser.inference.pipeline import Decoding, Pipeline
from ncsdp.parser.inference.torch_engine import TorchEngine
from ncsdp.parser.network.model import Network

logger = logging.getLogger(__name__)
_PART_TOKENS = 250_000
# Less likely arcs teach almost nothing, and would make the files much larger.
_MIN_PROBABILITY = 0.02


def label(
    teacher: Network | Engine, sentences: Iterable[Graph], folder: Path, *, soft: bool, device: str
) -> list[Path]:
    """Write the model-labelled parts that `folder` lacks, and return all.

    With `soft`, a graph holds every arc that the teacher thinks possible, with its probability.
    """
    engine = TorchEngine(teacher, device, "auto", None) if isinstance(teacher, Network) else teacher
    pipeline = Pipeline(engine)
    how = Decoding(min_probability=_MIN_PROBABILITY) if soft else Decoding(crossing=True)
    paths = []
    for number, part in enumerate(chunks(sentences, _PART_TOKENS), 1):
        paths.append(folder / f"model-labelled-{number:03}.jsonl")
        if paths[-1].exists():
            continue
        logger.info("Labelling part %d of the raw text.", number)
        for graph in part:
            check_input(graph, engine.config.model)
        # Many sentences of one length can be batched by their subwords, which saves padding.
        part.sort(key=lambda graph: len(graph.tokens))
        graphs = pipeline.stream(part, how)
        progress = tqdm(graphs, total=len(part), unit=" sentences", disable=None, leave=False)
        write_graphs(progress, paths[-1])
    return paths
