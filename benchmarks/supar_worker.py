"""Runs in SuPar 1.1.4's own environment; started by beside_supar.py.

Builds a model, trains it for some minutes, parses a file, and prints its figures as JSON. The
model never touches the disk, since SuPar stores models as pickles.
"""

import json
import sys
import time
from collections.abc import Iterable, Iterator
from typing import Any

import torch
from supar import BiaffineSemanticDependencyParser
from supar.utils import Dataset
from supar.utils.logging import init_logger, logger

# Word forms only, as ours. "shrunk" has about our number of weights, and our batch size.
SHAPES: dict[str, dict[str, int]] = {
    "default": {"batch_size": 5000},
    "shrunk": {
        "batch_size": 800,
        "n_lstm_hidden": 200,
        "n_edge_mlp": 192,
        "n_label_mlp": 128,
        "n_char_hidden": 100,
    },
}


def until(deadline: float, batches: Iterable[Any]) -> Iterator[Any]:
    while True:
        for batch in batches:
            if time.perf_counter() > deadline:
                return
            yield batch


def run(shape: str, minutes: float, train: str, source: str, target: str) -> dict[str, float]:
    started = time.perf_counter()
    torch.manual_seed(1)
    parser = BiaffineSemanticDependencyParser.build(
        f"{target}.model",
        train=train,
        encoder="lstm",
        feat=["char"],
        embed=None,
        n_pretrained=0,
        update_steps=1,
        clip=5.0,
        **SHAPES[shape],
    )
    if minutes:
        data = Dataset(parser.transform, train).build(SHAPES[shape]["batch_size"], 32, True)
        parser.optimizer = torch.optim.Adam(parser.model.parameters(), 2e-3, (0.9, 0.95))
        parser.scheduler = torch.optim.lr_scheduler.ExponentialLR(
            parser.optimizer, 0.75 ** (1 / 5000)
        )
        init_logger(logger)  # its training loop fails without a progress bar
        parser._train(until(started + 60 * minutes, data.loader))
    began = time.perf_counter()
    parser.predict(source, target, verbose=False)
    weights = sum(tensor.numel() for tensor in parser.model.parameters())
    return {"seconds": time.perf_counter() - began, "weights": weights}


if __name__ == "__main__":
    print(json.dumps(run(sys.argv[1], float(sys.argv[2]), *sys.argv[3:])))
