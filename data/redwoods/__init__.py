"""DM-style graphs from DELPH-IN's Redwoods and DeepBank profiles. Needs the `pydelphin` extra."""

from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from ncsdp.data.errors import InputError
from ncsdp.data.files import FilePath
from ncsdp.data.graph import Graph


def is_profile(path: FilePath) -> bool:
    return path != "-" and (Path(path) / "relations").is_file()


def read_redwoods(path: FilePath) -> Iterator[Graph]:
    if find_spec("delphin") is None:
        raise InputError("reading profiles needs an extra: pip install 'ncsdp[pydelphin]'", path)
    from ncsdp.data.redwoods.profiles import read_profile

    return read_profile(Path(path))
