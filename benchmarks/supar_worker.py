"""Runs in SuPar 1.1.4's own environment: supar_worker.py SETTING MINUTES TRAIN DEV SOURCE TARGET

Builds a model, trains it for some minutes, parses SOURCE into TARGET, and prints its figures as
JSON. With 0 minutes, it times the parsing instead. The model never touches the disk, since SuPar
stores models as pickles.
"""

import copy
import json
import random
import sys
import time
from collections.abc import Iterator
from functools import partial
from typing import Any

import torch
from supar import BiaffineSemanticDependencyParser
from supar.utils import Dataset
from supar.utils.logging import init_logger, logger
from supar_settings import SETTINGS, Setting
from timing import median_seconds

_EVALUATIONS, _BUCKETS = 5, 32
_DROPOUTS = ("char", "embed", "encoder", "edge_mlp", "label_mlp")


def build(setting: Setting, train: str, path: str) -> Any:
    """It reads word forms and their characters, and no tags, lemmas or vectors, as ours does."""
    torch.manual_seed(1)
    dropouts = () if setting.dropout is None else _DROPOUTS
    return BiaffineSemanticDependencyParser.build(
        path,
        train=train,
        encoder="lstm",
        feat=["char"],
        embed=None,
        n_pretrained=0,
        update_steps=1,
        clip=5.0,
        min_freq=setting.min_count,
        **setting.sizes,
        **{f"{part}_dropout": setting.dropout for part in dropouts},
    )


class Training:
    """Its clock runs only during steps: reading the data and scoring dev are free."""

    def __init__(self, parser: Any, setting: Setting, train: str, minutes: float) -> None:
        self._parser, self._budget = parser, 60 * minutes
        self._loader = Dataset(parser.transform, train).build(setting.batch, _BUCKETS, True).loader
        self._batches = self._shuffled()
        self.seconds, self.steps = 0.0, 0
        parser.optimizer = torch.optim.Adam(
            parser.model.parameters(), setting.rate, (setting.momentum, 0.95), 1e-12, 3e-9
        )
        schedule = self._like_ours if setting.decays_to_zero else lambda step: 0.75 ** (step / 5000)
        parser.scheduler = torch.optim.lr_scheduler.LambdaLR(parser.optimizer, schedule)

    def _shuffled(self) -> Iterator[Any]:
        """Its own order has all batches of one length in a row, so a short run would miss some."""
        chance, loader = random.Random(1), self._loader
        while True:
            batches = list(loader.batch_sampler)
            for batch in chance.sample(batches, len(batches)):
                yield loader.collate_fn([loader.dataset[at] for at in batch])

    def _like_ours(self, step: int) -> float:
        return min(1, (step + 1) / 100) * max(0, 1 - self.seconds / self._budget)

    def _until(self, share: float) -> Iterator[Any]:
        started = time.perf_counter() - self.seconds
        while self.seconds < share * self._budget:
            yield next(self._batches)
            self.seconds, self.steps = time.perf_counter() - started, self.steps + 1

    def run(self, dev: str) -> list[dict[str, float]]:
        """The learning curve. The parser is left with the weights that were best on dev."""
        parser, curve, best = self._parser, [], {}
        held_out = Dataset(parser.transform, dev).build(1000, _BUCKETS).loader
        init_logger(logger)  # its training loop fails without a progress bar
        for stage in range(1, _EVALUATIONS + 1):
            parser._train(self._until(stage / _EVALUATIONS))
            # Tops are arcs from token 0 to SuPar, so its F is LF with tops.
            score = parser._evaluate(held_out)[1].f
            if all(score > point["dev_LF"] for point in curve):
                best = copy.deepcopy(parser.model.state_dict())
            epoch = self.steps / len(self._loader)
            curve.append({"seconds": self.seconds, "epoch": epoch, "dev_LF": score})
        parser.model.load_state_dict(best)
        return curve


def run(name: str, minutes: str, train: str, dev: str, source: str, target: str) -> dict[str, Any]:
    setting = SETTINGS[name]
    torch.set_flush_denormal(True)  # tiny numbers could slow its optimiser
    parser = build(setting, train, f"{target}.model")
    curve = Training(parser, setting, train, float(minutes)).run(dev) if float(minutes) else []
    weights = sum(tensor.numel() for tensor in parser.model.parameters())
    predict = partial(parser.predict, source, target, verbose=False)
    if not curve:
        return {"weights": weights} | median_seconds({"seconds": predict}, rounds=5)
    predict()
    return {"weights": weights, "curve": curve}


if __name__ == "__main__":
    print(json.dumps(run(*sys.argv[1:])))
