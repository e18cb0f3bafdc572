"""Chooses the engine for a model, and loads it. Only a torch engine imports torch."""

import logging
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from safetensors import safe_open

from ncsdp.data import InputError
from ncsdp.parser import model_files
from ncsdp.parser.engine_file import read_engine
from ncsdp.parser.inference.engine import Engine

if TYPE_CHECKING:
    from ncsdp.parser.network.model import Network

logger = logging.getLogger(__name__)
PRECISIONS = ("auto", "int8", "bfloat16", "float32")


class Hardware(NamedTuple):
    device: str
    precision: str
    threads: int | None

    def check(self) -> None:
        if self.precision not in PRECISIONS:
            raise InputError(
                f"unknown precision {self.precision!r}; choose {', '.join(PRECISIONS)}"
            )
        if self.precision == "int8" and self.device not in ("cpu", "auto"):
            raise InputError("int8 runs on the CPU alone; leave out --device or --precision")
        if self.threads is not None and not 1 <= self.threads <= 1024:
            raise InputError(f"--threads must be from 1 to 1024, not {self.threads}")

    def wants_int8(self) -> bool:
        if self.precision != "auto" or self.device != "auto":
            return self.precision == "int8" or (self.precision, self.device) == ("auto", "cpu")
        from ncsdp.parser.network.hardware import find_device

        return find_device("auto").type == "cpu"


def engine_for_network(network: "Network", hardware: Hardware) -> Engine:
    if hardware.precision != "int8":
        from ncsdp.parser.inference.torch_engine import TorchEngine

        return TorchEngine(network, *hardware)
    from ncsdp.parser.inference.int8_engine import Int8Engine, weights_needed
    from ncsdp.parser.network.export import export_network

    graphs, state = export_network(network), network.state_dict()
    weights = {
        name: state[name].float().cpu().numpy() for name in weights_needed(network.vocabulary)
    }
    return Int8Engine(network.config, network.vocabulary, graphs, weights, hardware.threads)


def stored_int8_engine(folder: Path, hardware: Hardware) -> Engine | None:
    """The folder's own engine, if it has a sound one and `hardware` can use it."""
    config = model_files.read_config(folder)
    if config.model.pretrained or not hardware.wants_int8():
        return None
    if not (graphs := read_engine(folder)):
        has_file = (folder / model_files.ENGINE).exists()
        state = "does not match its weights, and is not used" if has_file else "is missing"
        level = logging.WARNING if has_file else logging.INFO
        logger.log(
            level, "The int8 engine %s; `ncsdp export %s` makes parsing faster.", state, folder
        )
        return None
    from ncsdp.parser.inference.int8_engine import Int8Engine, weights_needed

    vocabulary = model_files.read_vocabulary(folder)
    with safe_open(folder / model_files.WEIGHTS, "np") as stored:
        weights = {name: stored.get_tensor(name) for name in weights_needed(vocabulary)}
    return Int8Engine(config, vocabulary, graphs, weights, hardware.threads)
