"""An engine file: a model's ONNX graphs, tied by a hash to the weights they came from."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import safetensors.numpy
from numpy.typing import NDArray
from safetensors import SafetensorError, safe_open

from ncsdp.forking import unforked
from ncsdp.parser.model_files import ENGINE, VOCABULARY, WEIGHTS, write_file

# Version 2 added pretrained encoders. A file without one is still written as version 1.
FORMAT_VERSION = 2
# The feature table is most of a model, so the graphs take it from the weights, as an input.
TABLE = "encoder.embedding.weight"
_INT8_KINDS = ("bert", "roberta", "xlm-roberta", "camembert")


class EngineGraphs(NamedTuple):
    scorer: bytes
    labeller: bytes


class EncoderParts(NamedTuple):
    graph: bytes
    tokenizer: bytes  # JSON, for the tokenizers library
    layout: bytes  # JSON, for `Layout`
    table: NDArray[np.float16]  # (subwords, size)
    positions: NDArray[np.float32]  # (positions, size)


class Exported(NamedTuple):
    graphs: EngineGraphs
    encoder: EncoderParts | None = None


def has_int8_form(description: Mapping[str, Any]) -> bool:
    """Whether the encoder with this config.json can be exported."""
    return (
        description.get("model_type") in _INT8_KINDS
        and description.get("hidden_act", "gelu") == "gelu"
        and description.get("position_embedding_type", "absolute") == "absolute"
        and not description.get("is_decoder")
    )


def _notes(folder: Path, exported: Exported) -> dict[str, str]:
    digest = hashlib.sha256()
    for part in (*exported.graphs, *(exported.encoder or ())):
        digest.update(part)
    for name in (WEIGHTS, VOCABULARY):
        with (folder / name).open("rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    version = FORMAT_VERSION if exported.encoder else 1
    return {"format_version": str(version), "digest": digest.hexdigest()}


def write_exported(exported: Exported, folder: Path, path: Path) -> None:
    """Write to `path` the engine of the model in `folder`."""
    parts = exported.graphs._asdict() | (exported.encoder._asdict() if exported.encoder else {})
    tensors = {
        name: np.frombuffer(part, np.uint8) if isinstance(part, bytes) else part
        for name, part in parts.items()
    }
    write_file(path, safetensors.numpy.save(tensors, _notes(folder, exported)))


def read_exported(folder: Path, path: Path) -> Exported | None:
    """None if the file is missing, damaged, of another version, or made from other weights."""
    try:
        with unforked(), safe_open(path, "np") as stored:

            def part(name: str) -> Any:
                tensor = stored.get_tensor(name)
                return tensor.tobytes() if tensor.dtype == np.uint8 else tensor

            has_encoder = "graph" in stored.keys()  # noqa: SIM118
            exported = Exported(
                EngineGraphs(*map(part, EngineGraphs._fields)),
                EncoderParts(*map(part, EncoderParts._fields)) if has_encoder else None,
            )
            return exported if stored.metadata() == _notes(folder, exported) else None
    except (OSError, SafetensorError):
        return None


def write_engine(graphs: EngineGraphs, folder: Path) -> None:
    write_exported(Exported(graphs), folder, folder / ENGINE)


def read_engine(folder: Path) -> EngineGraphs | None:
    exported = read_exported(folder, folder / ENGINE)
    return exported.graphs if exported else None
