"""The time of a training step under each loss, on the same batches: losses.py TRAIN_FILE."""

import sys
from collections.abc import Callable
from itertools import islice

import torch
from timing import best_seconds

from ncsdp.configs import load_config
from ncsdp.data import Graph, read_graphs
from ncsdp.parser.network import Network
from ncsdp.parser.training.examples import Examples
from ncsdp.parser.training.losses import ARC_LOSSES
from ncsdp.parser.training.stepper import Stepper
from ncsdp.parser.training.team import Team
from ncsdp.parser.vocabulary import build_vocabulary


def ten_steps(graphs: list[Graph], loss: str) -> Callable[[], object]:
    config, team = load_config("default", [f"loss={loss}"]), Team(torch.device("cpu"))
    network = Network(config, build_vocabulary(graphs, config))
    stepper = Stepper(network, Examples(graphs, network, team.device), team)
    return lambda: [stepper.step(step, 0.1) for step in range(10)]


if __name__ == "__main__":
    graphs = list(islice(read_graphs(sys.argv[1]), 8000))
    seconds = best_seconds({loss: ten_steps(graphs, loss) for loss in ARC_LOSSES}, rounds=4)
    for loss, taken in seconds.items():
        print(f"{loss}: {taken * 100:.0f} ms a step, {taken / seconds['per-arc']:.2f}× per-arc")
