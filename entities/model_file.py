"""The file that holds the model of names."""

from pathlib import Path
from typing import Any

from numpy.typing import NDArray
from safetensors import SafetensorError, safe_open

from ncsdp.data.errors import InputError
from ncsdp.data.files import FilePath
from ncsdp.forking import unforked

FORMAT_VERSION = 1
BUNDLED = Path(__file__).parent / "english" / "names.safetensors"
# GUM's entity types, in the order of the model's outputs.
TYPES = (
    *("person", "organization", "place", "time"),
    *("abstract", "animal", "event", "object", "plant", "substance", "none"),
)
STATE_LIMIT = 6.0  # layers clip their inputs to this, which fixes the range of int8


def read_model(path: FilePath) -> dict[str, NDArray[Any]]:
    try:
        with unforked(), safe_open(path, "np") as stored:
            version = (stored.metadata() or {}).get("names_format_version")
            arrays = {name: stored.get_tensor(name) for name in stored.keys()}  # noqa: SIM118
    except (OSError, SafetensorError):
        raise InputError("this model of names is missing or damaged; copy it again", path) from None
    if version != str(FORMAT_VERSION):
        fix = "upgrade ncsdp" if version else "give a file that ncsdp rebuild-names wrote"
        raise InputError(f"this is no model of names in format {FORMAT_VERSION}; {fix}", path)
    return arrays
