"""`train`: sets a run up, new or resumed, and starts it."""

import logging
import math
import os
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import torch

from ncsdp.configs import Config, load_config
from ncsdp.data import InputError
from ncsdp.data.files import FilePath
from ncsdp.parser import model_files
from ncsdp.parser.features import check_input
from ncsdp.parser.network import storage
from ncsdp.parser.network.hardware import find_device, keep_kernels
from ncsdp.parser.network.model import Network
from ncsdp.parser.network.pretrained import PretrainedEncoder
from ncsdp.parser.training import checkpoints
from ncsdp.parser.training.corpus import Corpus, read_corpus
from ncsdp.parser.training.examples import Examples
from ncsdp.parser.training.loop import Loop
from ncsdp.parser.training.progress import Progress
from ncsdp.parser.training.stepper import Stepper
from ncsdp.parser.training.team import join_team
from ncsdp.parser.vocabulary import build_vocabulary

logger = logging.getLogger(__name__)
# Enough for all of a corpus's batch shapes, which come in random order.
_KERNELS_FOR_TRAINING = 8192


def _check_folder(output: Path, resume: bool, overwrite: bool) -> None:
    nearest = next(path for path in (output, *output.absolute().parents) if path.exists())
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise InputError(f"{nearest} is no folder that can be written; choose another", output)
    if resume and overwrite:
        raise InputError("--resume goes on and --overwrite starts anew; give only one")
    if checkpoints.has_checkpoint(output):
        if not (resume or overwrite):
            raise InputError("a run is unfinished here; add --resume or --overwrite", output)
    elif not overwrite and any((output / name).exists() for name in model_files.FILES):
        problem = "a finished model, or a file named like one's, is here; choose another --output"
        raise InputError(f"{problem}, or add --overwrite", output)


def _settle_config(
    config: FilePath | Config | None, overrides: Sequence[str], initial: Network | None
) -> Config:
    """An initial model fixes the [model] section."""
    if initial is None:
        return load_config(config or "default", overrides)
    base = replace(load_config(config or "default"), model=initial.config.model)
    settled = load_config(base, overrides)
    if settled.model != base.model:
        raise InputError("--init fixes the model's shape; set only training keys")
    return settled


def _new_network(corpus: Corpus, config: Config, initial: Network | None) -> Network:
    vocabulary = build_vocabulary(corpus.train, config, initial.vocabulary if initial else None)
    torch.manual_seed(config.training.seed)
    if initial:
        network = Network(config, vocabulary, initial.encoder.pretrained)
        network.inherit(initial)
        return network
    name = config.model.pretrained
    return Network(config, vocabulary, PretrainedEncoder(name, with_weights=True) if name else None)


def train(
    train: FilePath,
    dev: FilePath | None,
    output: FilePath,
    *,
    config: FilePath | Config | None = None,
    overrides: Sequence[str] = (),
    max_minutes: float | None = None,
    resume: bool = False,
    overwrite: bool = False,
    init: FilePath | None = None,
    device: str = "cpu",
    format: str | None = None,
    encoding: str | None = None,
) -> float:
    """Train a model into the folder `output`, and return its dev LF with tops, from 0 to 1.

    The arguments are those of `ncsdp train`. Without `dev`, section 20 of `train` is held out.
    Ctrl-C and SIGTERM write a checkpoint, then raise KeyboardInterrupt.
    """
    started, folder = time.monotonic(), Path(output)
    if max_minutes is not None and not 0 < max_minutes < math.inf:
        raise InputError(f"--max-minutes must be a positive number, not {max_minutes}")
    _check_folder(folder, resume, overwrite)
    goes_on = resume and checkpoints.has_checkpoint(folder)
    stored = checkpoints.load_checkpoint(folder) if goes_on else None
    initial = storage.load_model(init) if init else None
    if stored:
        settings = stored.network.config
        if _settle_config(config or settings, overrides, initial) != settings:
            raise InputError("the settings differ from the checkpoint's; leave them out", folder)
    else:
        settings = _settle_config(config, overrides, initial)
    # Subwords make too many shapes to keep, and a large cache that overflows only costs time.
    if not settings.model.pretrained:
        keep_kernels(_KERNELS_FOR_TRAINING)

    # Joining waits for every process, so all have seen the folder before the leader writes to it.
    with join_team(find_device(device)) as team:
        corpus = read_corpus(train, dev, format, encoding)
        for graph in corpus.train + corpus.dev:
            check_input(graph, settings.model)
        progress = Progress(corpus.fingerprint())
        if stored and stored.progress.corpus != progress.corpus:
            raise InputError("the data differs from the checkpoint's; give the same files", folder)
        network = stored.network if stored else _new_network(corpus, settings, initial)
        stepper = Stepper(network, Examples(corpus.train, network, team.device), team)
        if team.leads:
            checkpoints.remove_leftovers(folder)
        if stored:
            stored.restore(stepper.optimizer)
            progress = stored.progress
            logger.info("Resuming at step %d.", progress.step)
        elif team.leads:
            checkpoints.remove_checkpoint(folder)
        if max_minutes:
            progress.max_seconds = 60 * max_minutes
        Loop(stepper, progress, corpus.dev, folder, team).run(started - progress.seconds)
    logger.info("The best model, with dev LF %.2f, is in %s.", 100 * progress.best_score, output)
    return progress.best_score
