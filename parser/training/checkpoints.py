"""A run's state: a model description, and one file of weights, optimiser state and progress."""

import json
import shutil
from collections import defaultdict
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from torch import Tensor
from torch.optim import Optimizer

from ncsdp.data.outputs import remove_half_written
from ncsdp.parser import model_files
from ncsdp.parser.network import storage
from ncsdp.parser.network.model import Network
from ncsdp.parser.training import journal, state_cache
from ncsdp.parser.training.progress import Progress

FORMAT_VERSION = 5
_FOLDER, _STATE = "checkpoint", "state.safetensors"
CACHE = "cache"


@dataclass
class Checkpoint:
    network: Network
    progress: Progress
    # Named "optimizer/<the parameter's number>/<statistic>".
    optimizer_state: dict[str, Tensor]

    def restore(self, optimizer: Optimizer) -> None:
        state: dict[int, dict[str, Tensor]] = defaultdict(dict)
        for name, value in self.optimizer_state.items():
            _, number, statistic = name.split("/")
            state[int(number)][statistic] = value
        optimizer.load_state_dict(optimizer.state_dict() | {"state": dict(state)})


def has_checkpoint(output: Path) -> bool:
    return (output / _FOLDER / _STATE).exists()


def remove_leftovers(output: Path) -> None:
    """Remove any file that a killed run was writing. Other commands may be writing here too."""
    for folder in (output, output / _FOLDER):
        for name in (
            *model_files.FILES,
            model_files.ENCODER_SOURCE,
            _STATE,
            journal.LOG,
            journal.CURVE,
        ):
            remove_half_written(folder, name)
        remove_half_written(folder / model_files.ENCODER)


def remove_checkpoint(output: Path) -> None:
    """Remove our own files, and no others."""
    folder = output / _FOLDER
    if has_checkpoint(output):
        for name in (
            _STATE,
            model_files.CONFIG,
            model_files.VOCABULARY,
            model_files.ENCODER_SOURCE,
        ):
            (folder / name).unlink(missing_ok=True)
        shutil.rmtree(folder / model_files.ENCODER, ignore_errors=True)
    with suppress(OSError):
        folder.rmdir()


def remove_cache(output: Path) -> None:
    for path in (output / CACHE).glob(f"*{state_cache.SUFFIX}"):
        path.unlink()
    with suppress(OSError):
        (output / CACHE).rmdir()


def save_checkpoint(
    output: Path, network: Network, optimizer: Optimizer, progress: Progress
) -> None:
    if not has_checkpoint(output):
        storage.save_description(network, output / _FOLDER)
    tensors = network.own_weights() | {
        f"optimizer/{number}/{statistic}": value
        for number, statistics in optimizer.state_dict()["state"].items()
        for statistic, value in statistics.items()
    }
    notes = {"format_version": str(FORMAT_VERSION), "progress": json.dumps(asdict(progress))}
    storage.save_tensors(network, output / _FOLDER / _STATE, tensors, notes)


def load_checkpoint(output: Path) -> Checkpoint:
    network, path = storage.load_description(output / _FOLDER), output / _FOLDER / _STATE
    optimizer_state, notes = storage.load_tensors(network, path)
    model_files.check_version(json.loads(notes.get("format_version", "0")), FORMAT_VERSION, path)
    return Checkpoint(network, Progress(**json.loads(notes["progress"])), optimizer_state)
