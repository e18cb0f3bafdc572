"""A model's files as bytes, so that they can travel inside a pickle or a spaCy pipeline."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

from ncsdp.data import InputError
from ncsdp.parser.model_files import BUNDLED_MODELS, ENCODER, own_files, read_config

Packed = tuple[tuple[str, bytes], ...]  # each file's name and content
_NAME = re.compile(rf"({ENCODER}/)?(?!\.\.?$)[^/\\:\0]+")


def bundled_name(folder: Path) -> str | None:
    names = {path.absolute(): name for name, path in BUNDLED_MODELS.items()}
    return names.get(folder.absolute())


def pack_folder(folder: Path) -> Packed:
    read_config(folder)  # or a missing model would be packed as no files
    return tuple((name, (folder / name).read_bytes()) for name in own_files(folder))


def unpack_folder(files: Packed) -> TemporaryDirectory[str]:
    """The folder lasts as long as the returned object."""
    for name, _ in files:
        if not _NAME.fullmatch(name):
            raise InputError(f"{name!r:.60} is no file of a model; save the model again")
    folder = TemporaryDirectory(prefix="ncsdp-")
    for name, content in files:
        (path := Path(folder.name, name)).parent.mkdir(exist_ok=True)
        path.write_bytes(content)
    return folder
