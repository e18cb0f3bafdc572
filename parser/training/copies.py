"""The graphs that a run trains on: its corpus, and the copies that its settings ask for."""

import random
from collections.abc import Iterable, Iterator

from ncsdp.configs import TrainingConfig
from ncsdp.data import Graph
from ncsdp.parser.training.careless import with_careless_copies
from ncsdp.parser.training.layouts import laid_out
from ncsdp.parser.training.swaps import Swapper


class WithCopies(Iterable[Graph]):
    """Every pass gives the same graphs. `graphs` must allow several passes too."""

    def __init__(self, graphs: Iterable[Graph], settings: TrainingConfig) -> None:
        self._graphs, self._settings = graphs, settings
        self._swapper = Swapper(graphs if settings.swapped_copies else ())

    def __iter__(self) -> Iterator[Graph]:
        settings = self._settings
        chance = random.Random(f"copies {settings.seed}")
        kinds = (settings.swapped_copies, self._swapper.copy), (settings.layout_copies, laid_out)
        for graph in with_careless_copies(self._graphs, settings.careless_copies, settings.seed):
            yield graph
            for share, make in kinds:
                if chance.random() < share and (copy := make(graph, chance)):
                    yield copy
