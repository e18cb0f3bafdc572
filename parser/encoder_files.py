"""Which files of a folder make up a pretrained encoder."""

import hashlib
import os
import re
from collections.abc import Mapping
from pathlib import Path

from ncsdp.parser.model_files import CONFIG

_DESCRIPTIONS = (".json", ".txt", ".model")
# In the order in which the transformers library prefers them.
_WEIGHTS = ("model*.safetensors", "pytorch_model*.bin")
_VOCABULARY = re.compile(r"(tokenizer|vocab|merges)\.(json|txt)|.*\.model")


def _weights_among(names: list[str]) -> list[str]:
    found = ([name for name in names if Path(name).match(pattern)] for pattern in _WEIGHTS)
    return sorted(next(filter(None, found), []))


def needed(names: list[str]) -> list[str]:
    """Repositories often hold the weights in four or five formats, which come last here."""
    names = [name for name in names if "/" not in name]
    return sorted(name for name in names if name.endswith(_DESCRIPTIONS)) + _weights_among(names)


def is_complete(folder: Path) -> bool:
    names = [path.name for path in folder.glob("*") if path.exists()]  # a link may be broken
    return CONFIG in names and any(map(_VOCABULARY.fullmatch, names)) and any(_weights_among(names))


def weights_digest(folder: Path) -> str:
    digest = hashlib.sha256()
    for name in _weights_among(os.listdir(folder)):
        with (folder / name).open("rb") as stream:
            hashlib.file_digest(stream, lambda: digest)
    return digest.hexdigest()


def resized_file(folder: Path, sizes: Mapping[str, int]) -> str | None:
    """A file of the tokenizer that is in the folder, but with another size than in `sizes`."""
    paths = (folder / name for name in sizes if _VOCABULARY.fullmatch(name))
    return next((p.name for p in paths if p.exists() and p.stat().st_size != sizes[p.name]), None)
