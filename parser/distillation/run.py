"""`distill`: a small model learns from a teacher's graphs of raw text, and any gold ones."""

import hashlib
import json
import logging
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

import torch

from ncsdp.configs import Config, config_from_dict, load_config
from ncsdp.data import Graph, InputError
from ncsdp.data.files import FilePath
from ncsdp.documents import read_graphs
from ncsdp.output import write_graphs
from ncsdp.parser import model_files
from ncsdp.parser.distillation.agreement import MIN_SENTENCES, agreement, hold_out
from ncsdp.parser.distillation.doubt import doubts
from ncsdp.parser.distillation.labelling import label
from ncsdp.parser.distillation.raw_sentences import stream_chosen
from ncsdp.parser.inference.loading import Hardware, load_engine
from ncsdp.parser.inference.pipeline import Decoding, Pipeline
from ncsdp.parser.model_files import WEIGHTS, find_model
from ncsdp.parser.network.model import Network
from ncsdp.parser.network.storage import load_model, save_model
from ncsdp.parser.training.corpus import Corpus, read_corpus
from ncsdp.parser.training.run import check_folder, train_once

logger = logging.getLogger(__name__)
FORMAT_VERSION = 1
WORK = "distillation"
_SHAPE = (
    "use_lemma",
    "use_pos",
    "embedding_size",
    "hidden_size",
    "layers",
    "arc_size",
    "label_size",
)
_FINISH_EPOCHS, _FINISH_SHARE, _FINISH_RATE = 2, 0.1, 0.2


def finishing(config: Config) -> Config:
    """The settings of the last run, on gold alone: short, gentle, and with full dropout at once."""
    settings = config.training
    gentle = replace(
        settings,
        epochs=_FINISH_EPOCHS,
        max_steps=settings.max_steps and max(round(settings.max_steps * _FINISH_SHARE), 1),
        learning_rate=round(settings.learning_rate * _FINISH_RATE, 12),
        earlier_epochs=settings.earlier_epochs + settings.epochs,
        soft_targets=False,
    )
    return replace(config, training=gentle)


def _head_start(folder: Path, config: Config) -> Network | None:
    """A student with the teacher's weights, less its encoder; None if their shapes differ."""
    shapes = asdict(model_files.read_config(folder).model), asdict(config.model)
    if config.model.pretrained or any(shapes[0][key] != shapes[1][key] for key in _SHAPE):
        return None
    teacher = load_model(folder)
    with torch.random.fork_rng(devices=[]):
        student = Network(config, teacher.vocabulary)
    theirs = teacher.state_dict()
    student.load_state_dict(
        {
            name: theirs[name][tuple(map(slice, ours.shape))]
            for name, ours in student.state_dict().items()
        }
    )
    return student


def _digest(paths: Iterable[FilePath]) -> str:
    digest = hashlib.sha256()
    for path in paths:
        if not Path(path).is_file():
            raise InputError("this is no file; distill reads its inputs more than once", path)
        with open(path, "rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    return digest.hexdigest()


def _check_stage(path: Path, inputs: dict[str, Any]) -> None:
    """Note what a stage is made from, and refuse to go on with it from anything else."""
    if path.exists():
        stored = model_files.read_json(path)
        model_files.check_version(stored.get("format_version"), FORMAT_VERSION, path)
        if isinstance(stored.get("setting"), dict):  # an earlier release knew fewer settings
            stored["setting"] = asdict(config_from_dict(stored["setting"], str(path)))
        if changed := [name for name, value in inputs.items() if stored.get(name) != value]:
            problem = f"the earlier run here had another {changed[0]}; repeat its command"
            raise InputError(
                f"{problem}, or delete this folder, or choose another --output", path.parent
            )
    else:
        model_files.write_file(
            path, json.dumps({"format_version": FORMAT_VERSION} | inputs).encode()
        )


def _choose(sentences: Iterator[Graph], path: Path, has_gold: bool) -> None:
    """Write the sentences. If they will not do, forget the inputs, so that others can be given."""
    try:
        first = list(islice(sentences, MIN_SENTENCES))
        if not first:
            raise InputError("--text has no new sentence of prose; give more running text")
        if not has_gold:
            hold_out(first)
    except InputError:
        (path.parent / "inputs.json").unlink()
        raise
    write_graphs(chain(first, sentences), path)


def _report(before: Path | None, after: Path, teachers_graphs: Path, device: str) -> float:
    new = agreement(after, teachers_graphs, device)
    heading = "Agreement with the teacher on held-out text (LF): "
    if before is None:
        logger.info(heading + "%.2f.", 100 * new)
        return new
    old = agreement(before, teachers_graphs, device)
    logger.info(heading + "%.2f before, %.2f after.", 100 * old, 100 * new)
    if new < old:
        logger.warning("The new model is no better; keep the old one, or give more text.")
    return new


def distill(
    teacher: FilePath,
    text: FilePath | Sequence[FilePath],
    train: FilePath | None = None,
    dev: FilePath | None = None,
    output: FilePath | None = None,
    *,
    exclude: Sequence[FilePath] = (),
    words: int | None = None,
    config: FilePath | Config | None = None,
    overrides: Sequence[str] = (),
    init: FilePath | None = None,
    max_minutes: float | None = None,
    device: str = "cpu",
    format: str | None = None,
    encoding: str | None = None,
    text_column: str | None = None,
) -> float:
    """Make a model in `output`, and return its dev LF with tops, from 0 to 1.

    The arguments are those of `ncsdp distill`. Calling it again goes on where it stopped.
    Without `train`, the figure is the agreement with the teacher on text that was held out.
    """
    if output is None:
        raise TypeError("distill() needs output=, the folder for the model")
    if dev and not train:
        raise InputError("--dev goes with --train; without gold graphs, some text is held out")
    texts = [text] if isinstance(text, str | os.PathLike) else list(text)
    folder, teacher = Path(output), find_model(teacher)
    labelled, student = folder / WORK / "labelled", folder / WORK / "student"
    settings = load_config(config or ("adapt" if init and not train else "student"), overrides)
    if words is not None and words < 1:
        raise InputError(f"--words must be at least 1, not {words}")
    if not labelled.exists():
        check_folder(folder, "choose another --output")
    # After hinge training, scores are no probabilities.
    loss = model_files.read_config(teacher).training.loss
    is_soft = settings.training.soft_targets and loss != "hinge"
    settings = replace(settings, training=replace(settings.training, soft_targets=is_soft))
    learner = find_model(init) if init else None
    inputs = {
        "--teacher": _digest([teacher / WEIGHTS]),
        "--text": _digest(texts),
        "--train": train and _digest([train]),
        "--dev or --exclude": _digest([*([dev] if dev else []), *exclude]),
        "--text-column": text_column,
        "--words": words,
        "--init": learner and _digest([learner / WEIGHTS]),
        "training.soft_targets": is_soft,
    }
    corpus = (
        read_corpus(train, dev, format, encoding, spool_near=folder) if train else Corpus([], [])
    )
    _check_stage(labelled / "inputs.json", inputs)

    chosen, mixed, judge = (labelled / f"{name}.jsonl" for name in ("sentences", "mixed", "dev"))
    if not chosen.exists():
        read = partial(read_graphs, encoding=encoding)
        text_read = chain.from_iterable(read(path, text_column=text_column) for path in texts)
        excluded = chain.from_iterable(map(read, exclude))
        worth = partial(doubts, learner, device=device) if learner else None
        held_out = chain(corpus.dev, excluded)
        _choose(
            stream_chosen(text_read, corpus.train, held_out, words, worth, folder),
            chosen,
            bool(train),
        )
    if not mixed.exists():
        engine = load_engine(teacher, Hardware(device, "auto", None))
        sentences: Iterable[Graph] = read_graphs(chosen)
        if not train:
            unseen, sentences = hold_out(sentences)
            corpus.dev = list(Pipeline(engine).stream(unseen, Decoding()))
        parts = label(engine, sentences, labelled, soft=is_soft, device=device)
        write_graphs(corpus.dev, judge)
        write_graphs(chain(corpus.train, chain.from_iterable(map(read_graphs, parts))), mixed)
        del engine
    del corpus

    _check_stage(student / "inputs.json", {"setting": asdict(settings)})
    start = init
    if not init and (network := _head_start(teacher, settings)):
        save_model(network, start := student / "start")
    run = partial(train_once, max_minutes=max_minutes, device=device)
    # With --init, the model fixes the shape.
    run(mixed, judge, student if train else folder, config=settings, init=start)
    if not train:
        return _report(learner, folder, judge, device)
    last = finishing(model_files.read_config(student))
    return run(train, dev, folder, config=last, init=student, format=format, encoding=encoding)
