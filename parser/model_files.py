"""A model's folder: config.json, vocabulary.json, model.safetensors, and perhaps more.

This module reads and writes what describes a model. Its weights are the engines' business.
"""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ncsdp.configs import Config, config_from_dict
from ncsdp.data import InputError
from ncsdp.data.files import FilePath, check_path
from ncsdp.data.outputs import atomic_bytes
from ncsdp.moved import forward
from ncsdp.parser.vocabulary import Vocabulary

# Version 2 added lemmas, senses by lemma and frozen encoders. Version 1 simply has none of them.
FORMAT_VERSION = 2
BUNDLED_MODEL = Path(__file__).parent / "english"
CONFIG, VOCABULARY, WEIGHTS, ENCODER = (
    "config.json",
    "vocabulary.json",
    "model.safetensors",
    "encoder",
)
ENGINE = "engine.safetensors"
FILES = (CONFIG, VOCABULARY, WEIGHTS, ENGINE)
DAMAGED = "the file is damaged, cut short or from another model; copy the whole model again"
# What a run did before each of these settings existed, whatever their defaults are now.
_BEFORE_THE_SETTING = {"recurrent_dropout": 0.0, "word_dropout": 0.0}

__getattr__ = forward(__name__)


def find_model(name: FilePath | None) -> Path:
    """A model's folder. "english" is the bundled model, unless a folder of that name holds one."""
    check_path(name or "")
    is_bundled = name is None or (name == "english" and not (Path(name) / CONFIG).exists())
    return BUNDLED_MODEL if is_bundled else Path(name or "")


def write_file(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_bytes(path) as stream:
        stream.write(content)


def check_version(version: object, supported: int, path: Path) -> None:
    if type(version) is not int or version < 1:
        raise InputError("it has no format version, so ncsdp did not write it", path)
    if version > supported:
        problem = f"format version {version} is newer than this ncsdp's {supported}; upgrade ncsdp"
        raise InputError(problem, path)


def read_json(path: Path) -> dict[str, Any]:
    try:
        content = json.loads(path.read_bytes())
    except OSError as error:
        problem = f"no model here ({path.name}: {error.strerror}); give a folder that train wrote"
        raise InputError(problem, path.parent) from None
    except (ValueError, RecursionError):
        raise InputError(DAMAGED, path) from None
    if not isinstance(content, dict):
        raise InputError(DAMAGED, path)
    return content


def write_config(config: Config, folder: Path) -> None:
    stored = {"format_version": FORMAT_VERSION} | asdict(config)
    write_file(folder / CONFIG, json.dumps(stored, indent=2).encode() + b"\n")


def read_config(folder: Path) -> Config:
    stored = read_json(folder / CONFIG)
    check_version(stored.pop("format_version", None), FORMAT_VERSION, folder / CONFIG)
    return config_from_dict(_BEFORE_THE_SETTING | stored, str(folder / CONFIG))


def vocabulary_json(vocabulary: Vocabulary) -> bytes:
    # The weights hold a hash of these bytes, which must stay the same for version 1.
    stored = {key: value for key, value in vars(vocabulary).items() if value or key != "senses"}
    return json.dumps(stored, ensure_ascii=False).encode()


def read_vocabulary(folder: Path) -> Vocabulary:
    try:
        return Vocabulary(**read_json(folder / VOCABULARY))
    except TypeError:
        raise InputError(DAMAGED, folder / VOCABULARY) from None
