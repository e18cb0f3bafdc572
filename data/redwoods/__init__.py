"""DM-style graphs from DELPH-IN's Redwoods and DeepBank profiles. Needs the `pydelphin` extra."""

import logging
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from ncsdp.data.errors import InputError
from ncsdp.data.files import FilePath
from ncsdp.data.graph import Graph

logger = logging.getLogger(__name__)


def is_profile(path: FilePath) -> bool:
    return path != "-" and (Path(path) / "relations").is_file()


def is_virtual(path: FilePath) -> bool:
    """A virtual profile only lists others."""
    return path != "-" and (Path(path) / "virtual").is_file()


def read_redwoods(path: FilePath) -> Iterator[Graph]:
    if is_virtual(path) and not any(Path(path).glob("parse*")):
        logger.warning("%s: skipped; it is a virtual profile, which only lists others.", path)
        return iter(())
    if find_spec("delphin") is None:
        raise InputError("reading profiles needs an extra: pip install 'ncsdp[pydelphin]'", path)
    from ncsdp.data.redwoods.profiles import read_profile

    return read_profile(Path(path))
