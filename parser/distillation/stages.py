"""Ties a stage's files to its inputs, so that a stopped run goes on only from the same ones."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ncsdp.configs import config_from_dict
from ncsdp.data import InputError
from ncsdp.data.files import FilePath
from ncsdp.parser import model_files

FORMAT_VERSION = 1
_INPUTS = "inputs.json"


def digest(paths: Iterable[FilePath]) -> str:
    whole = hashlib.sha256()
    for path in paths:
        if not Path(path).is_file():
            raise InputError("this is no file; distill reads its inputs more than once", path)
        with open(path, "rb") as file:
            whole.update(hashlib.file_digest(file, "sha256").digest())
    return whole.hexdigest()


def check_stage(folder: Path, inputs: dict[str, Any]) -> None:
    """Note what a stage is made from, and refuse to go on with it from anything else."""
    if not (path := folder / _INPUTS).exists():
        noted = {"format_version": FORMAT_VERSION} | inputs
        model_files.write_file(path, json.dumps(noted).encode())
        return
    stored = model_files.read_json(path)
    model_files.check_version(stored.get("format_version"), FORMAT_VERSION, path)
    if isinstance(stored.get("setting"), dict):  # an earlier release knew fewer settings
        stored["setting"] = asdict(config_from_dict(stored["setting"], str(path)))
    if changed := [name for name, value in inputs.items() if stored.get(name) != value]:
        problem = f"the earlier run here had another {changed[0]}; repeat its command"
        raise InputError(f"{problem}, or delete this folder, or choose another --output", folder)


def forget_stage(folder: Path) -> None:
    """So that other inputs can be given."""
    (folder / _INPUTS).unlink()
