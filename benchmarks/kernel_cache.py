"""Training speed with torch's usual cache of kernels, and with ours: kernel_cache.py TRAIN_FILE."""

import multiprocessing
import resource
import sys
import time
from itertools import islice

import torch

from ncsdp.configs import load_config
from ncsdp.data import read_graphs
from ncsdp.parser.hardware import keep_kernels
from ncsdp.parser.network import Network
from ncsdp.parser.training.examples import Examples
from ncsdp.parser.training.stepper import Stepper
from ncsdp.parser.training.team import Team
from ncsdp.parser.vocabulary import build_vocabulary
from ncsdp.scripts.process import prepare_torch


def second_epoch(kernels: int) -> str:
    prepare_torch(threads=1)
    keep_kernels(kernels)
    graphs = list(islice(read_graphs(sys.argv[1]), 2000))
    config, team = load_config(), Team(torch.device("cpu"))
    network = Network(config, build_vocabulary(graphs, config))
    stepper = Stepper(network, Examples(graphs, network, team.device), team)
    steps = stepper.steps_per_epoch
    for epoch in range(2):
        started = time.process_time()
        tokens = sum(stepper.step(epoch * steps + step, 0.1)[1] for step in range(steps))
    speed = tokens / (time.process_time() - started)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024  # Linux counts kilobytes
    return f"{kernels:,} kernels: {speed:,.0f} tokens a CPU second, peak {peak:,.0f} MB"


if __name__ == "__main__":
    # A process reads the setting only once. Side by side, both meet the same load.
    with multiprocessing.get_context("spawn").Pool(2, maxtasksperchild=1) as pool:
        print(*pool.map(second_epoch, (1024, 8192), chunksize=1), sep="\n")
