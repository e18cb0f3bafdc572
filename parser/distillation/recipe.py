"""The recipe for models like the bundled ones. The model card says how their own runs differed."""

import logging
from collections.abc import Sequence
from functools import partial
from itertools import chain
from pathlib import Path

from ncsdp.data import InputError
from ncsdp.data.files import FilePath
from ncsdp.data.redwoods.negatives import negated_copies
from ncsdp.data.redwoods.speech import quoted_copies
from ncsdp.data.redwoods.splits import split_release
from ncsdp.documents import read_graphs
from ncsdp.output import write_graphs
from ncsdp.parser.distillation.run import distill
from ncsdp.parser.network.export import export
from ncsdp.parser.network.storage import load_model, save_model
from ncsdp.parser.training.checkpoints import has_checkpoint
from ncsdp.parser.training.run import train_once

logger = logging.getLogger(__name__)
# Each round's folder, preset and tokens of raw text. A student starts from the one before it.
ROUNDS = (("run", "english-student", 2_200_000),)


def _convert(profiles: Path, corpus: Path) -> None:
    parts = split_release(profiles)
    corpus.mkdir(parents=True, exist_ok=True)
    # The training file comes last, since it marks the corpus as complete.
    for name in sorted(parts, key=lambda name: name == "train"):
        write_graphs(parts.pop(name), corpus / f"{name}.sdp")


def _with_copies(gold: Path, lessons: Path) -> Path:
    if not lessons.exists():
        copies = quoted_copies(read_graphs(gold)), negated_copies(read_graphs(gold))
        write_graphs(chain(read_graphs(gold), *copies), lessons)
    return lessons


def rebuild(
    profiles: FilePath,
    output: FilePath,
    *,
    raw_text: Sequence[FilePath] = (),
    encoder: str | None = None,
    words: int | None = None,
    overrides: Sequence[str] = (),
    max_minutes: float | None = None,
    init: FilePath | None = None,
) -> None:
    """Fill `output` with the stages corpus/, first/, teacher/ and run/, and the two models.

    Those are model/ and model-large/. Both start from first/, or from the model `init`.
    Calling it again goes on where it stopped. `overrides` and `max_minutes` hold for each run.
    """
    corpus, teacher, run, model = (
        Path(output, name) for name in ("corpus", "teacher", "run", "model")
    )
    for path in raw_text:
        if not Path(path).is_file():
            raise InputError("this is no file; give --raw-text files of running English", path)
    if not raw_text:
        if encoder or words or init:
            raise InputError(
                "--init, --encoder and --words are for distilling; add --raw-text FILE"
            )
        logger.warning("Without --raw-text there is no teacher, and the model will be weaker.")
    gold = corpus / "train.sdp", corpus / "dev.sdp"
    if not gold[0].exists():
        _convert(Path(profiles), corpus)
    if raw_text:
        of_teacher = [*([f"pretrained={encoder}"] if encoder else []), *overrides]
        held_out = sorted(set(corpus.glob("*.sdp")) - set(gold))
        gold = _with_copies(gold[0], Path(output, "lessons.sdp")), gold[1]
        train = partial(train_once, *gold, overrides=overrides, max_minutes=max_minutes)
        if not (student := init):
            train(student := Path(output, "first"), config="english")
        train(teacher, config="english-large", overrides=of_teacher, init=student)
        save_model(load_model(teacher), Path(output, "model-large"), half=True)
        for name, preset, budget in ROUNDS:
            distill(
                teacher,
                raw_text,
                *gold,
                Path(output, name),
                exclude=held_out,
                words=words or budget,
                config=preset,
                overrides=overrides,
                init=student,
                max_minutes=max_minutes,
            )
            student = Path(output, name)
    else:
        # A run that an earlier release began goes on with its own settings.
        config = None if has_checkpoint(run) and not overrides else "english"
        train_once(*gold, run, config=config, overrides=overrides, max_minutes=max_minutes)
    save_model(load_model(run), model, half=True)
    export(model)
