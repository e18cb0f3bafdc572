"""engine.safetensors: a model's two ONNX graphs, tied by a hash to the weights they came from."""

import hashlib
from pathlib import Path
from typing import NamedTuple

import numpy as np
import safetensors.numpy
from safetensors import SafetensorError, safe_open

from ncsdp.parser.model_files import ENGINE, VOCABULARY, WEIGHTS, write_file

FORMAT_VERSION = 1
# The feature table is most of a model, so the graphs take it from the weights, as an input.
TABLE = "encoder.embedding.weight"


class EngineGraphs(NamedTuple):
    scorer: bytes
    labeller: bytes


def _notes(folder: Path, graphs: EngineGraphs) -> dict[str, str]:
    digest = hashlib.sha256(b"".join(graphs))
    for name in (WEIGHTS, VOCABULARY):
        with (folder / name).open("rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    return {"format_version": str(FORMAT_VERSION), "digest": digest.hexdigest()}


def write_engine(graphs: EngineGraphs, folder: Path) -> None:
    tensors = {name: np.frombuffer(graph, np.uint8) for name, graph in graphs._asdict().items()}
    write_file(folder / ENGINE, safetensors.numpy.save(tensors, _notes(folder, graphs)))


def read_engine(folder: Path) -> EngineGraphs | None:
    """None if the file is missing, damaged, of another version, or made from other weights."""
    try:
        with safe_open(folder / ENGINE, "np") as stored:
            graphs = EngineGraphs(*(stored.get_tensor(n).tobytes() for n in EngineGraphs._fields))
            return graphs if stored.metadata() == _notes(folder, graphs) else None
    except (OSError, SafetensorError):
        return None
