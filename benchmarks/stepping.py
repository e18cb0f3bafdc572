"""Sets training up for the benchmarks that time its steps."""

from collections.abc import Sequence
from itertools import islice

import torch

from ncsdp.configs import load_config
from ncsdp.data import read_graphs
from ncsdp.parser.network.model import Network
from ncsdp.parser.training.examples import Examples
from ncsdp.parser.training.stepper import Stepper
from ncsdp.parser.training.team import Team
from ncsdp.parser.vocabulary import build_vocabulary


def new_stepper(file: str, sentences: int, overrides: Sequence[str] = ()) -> Stepper:
    """The default network, on the first `sentences` graphs of `file`."""
    graphs = list(islice(read_graphs(file), sentences))
    config, team = load_config("default", overrides), Team(torch.device("cpu"))
    network = Network(config, build_vocabulary(graphs, config))
    return Stepper(network, Examples(graphs, network, team.device), team)


def run_steps(stepper: Stepper, steps: range) -> int:
    """Returns the number of tokens."""
    return sum(stepper.step(step, 0.1)[1] for step in steps)
