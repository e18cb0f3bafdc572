"""Which files of a folder make up a pretrained encoder, and whether they are those of another."""

import hashlib
import os
import re
from collections.abc import Mapping
from pathlib import Path

from ncsdp.parser.model_files import CONFIG

_DESCRIPTIONS = (".json", ".txt", ".model")
# In the order in which the transformers library prefers them.
_WEIGHTS = ("model*.safetensors", "pytorch_model*.bin")
_WHOLE_TOKENIZER = "tokenizer.json"
# The older form of a tokenizer, which the library does not read if it has the whole one.
_VOCABULARY = re.compile(r"(vocab|merges)\.(json|txt)|.*\.model")
_SETTINGS = (CONFIG, "tokenizer_config.json", "special_tokens_map.json", "added_tokens.json")


def _weights_among(names: list[str]) -> list[str]:
    found = ([name for name in names if Path(name).match(pattern)] for pattern in _WEIGHTS)
    return sorted(next(filter(None, found), []))


def needed(names: list[str]) -> list[str]:
    """Repositories often hold the weights in four or five formats, which come last here."""
    names = [name for name in names if "/" not in name]
    return sorted(name for name in names if name.endswith(_DESCRIPTIONS)) + _weights_among(names)


def has_model(folder: Path) -> bool:
    names = os.listdir(folder)
    return CONFIG in names and bool(_weights_among(names))


def weights_digest(folder: Path) -> str:
    digest = hashlib.sha256()
    for name in _weights_among(os.listdir(folder)):
        with (folder / name).open("rb") as stream:
            hashlib.file_digest(stream, lambda: digest)
    return digest.hexdigest()


def _shapes_the_encoder(name: str) -> bool:
    return name in (_WHOLE_TOKENIZER, *_SETTINGS) or bool(_VOCABULARY.fullmatch(name))


def _content(path: Path) -> bytes:
    """Git may change the ends of lines on Windows."""
    return path.read_bytes().replace(b"\r\n", b"\n")


def digests(folder: Path) -> dict[str, str]:
    """Of the tokenizer's files and the configuration."""
    names = sorted(filter(_shapes_the_encoder, os.listdir(folder)))
    return {name: hashlib.sha256(_content(folder / name)).hexdigest() for name in names}


def first_difference(
    folder: Path, sizes: Mapping[str, int], expected: Mapping[str, str]
) -> str | None:
    """A file of the tokenizer or the configuration that is missing, added or changed.

    Without `expected` digests, only the sizes can tell.
    """
    found, wanted = digests(folder), set(filter(_shapes_the_encoder, sizes))
    for name in sorted(wanted | set(found)):
        if name not in found or name not in wanted:
            is_same = _WHOLE_TOKENIZER in wanted and bool(_VOCABULARY.fullmatch(name))
        elif name in expected:
            is_same = found[name] == expected[name]
        else:
            is_same = sizes[name] in ((folder / name).stat().st_size, len(_content(folder / name)))
        if not is_same:
            return name
    return None
