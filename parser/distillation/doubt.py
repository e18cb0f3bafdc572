"""How unsure a model is of each sentence, and so how much a teacher's graph would tell it."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from tqdm import tqdm

from ncsdp.data import Graph
from ncsdp.parser.features import check_columns
from ncsdp.parser.inference.loading import Hardware, load_engine
from ncsdp.parser.inference.pipeline import Decoding, Pipeline

_MIN_PROBABILITY = 0.05


def doubts(model: Path, sentences: Iterable[Graph], device: str = "cpu") -> Iterator[float]:
    """For each sentence, the number of wrong and missing arcs a token that the model expects."""
    engine = load_engine(model, Hardware(device, "auto", None))

    def checked(graph: Graph) -> Graph:
        check_columns(graph, engine.config.model)
        return graph

    how = Decoding(min_probability=_MIN_PROBABILITY)
    parsed = Pipeline(engine).stream(map(checked, sentences), how)
    for graph in tqdm(parsed, unit=" sentences", disable=None, leave=False):
        chances = (arc.probability or 0.0 for arc in graph.arcs)
        yield sum(min(chance, 1 - chance) for chance in chances) / len(graph.tokens)
