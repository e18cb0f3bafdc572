"""How a `Parser` travels to another process, and is loaded there only once."""

import tempfile
import threading
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ncsdp.parser.inference.loading import Hardware
from ncsdp.parser.model_files import BUNDLED_MODELS, ENGINE, own_files, read_config, write_file

if TYPE_CHECKING:
    from ncsdp.parser.network.model import Network

# A model's files by name, or the name of a bundled model, which every installation has. Earlier
# pickles give no files for the default one.
Packed = tuple[tuple[str, bytes], ...] | str
_MODELS_KEPT = 2
_loading = threading.Lock()


def pack(model: "Path | Network") -> Packed:
    """The model's own files, so that the other process need not see its folder."""
    if isinstance(model, Path):
        for name, folder in BUNDLED_MODELS.items():
            if model == folder.absolute():
                return name
        return tuple((name, (model / name).read_bytes()) for name in own_files(model))
    from ncsdp.parser.network.storage import save_model

    with tempfile.TemporaryDirectory() as scratch:
        save_model(model, scratch)
        return pack(Path(scratch))


@lru_cache(_MODELS_KEPT)
def _load(kind: Any, model: Packed, hardware: Hardware) -> Any:
    if not model or isinstance(model, str):
        return kind.load(BUNDLED_MODELS[str(model or "english")], **hardware._asdict())
    folder = tempfile.TemporaryDirectory(prefix="ncsdp-")
    for name, content in model:
        write_file(Path(folder.name, name), content)
    # An encoder's engine is not among the model's files, but in the user's cache.
    has_encoder = read_config(Path(folder.name)).model.pretrained
    if any(name == ENGINE for name, _ in model) or (has_encoder and hardware.precision == "int8"):
        parser = kind.load(folder.name, **hardware._asdict())
    else:
        from ncsdp.parser.inference.torch_engine import load_network

        # A subclass written against an earlier release takes no `threads`.
        options = {name: value for name, value in hardware._asdict().items() if value}
        parser = kind(load_network(Path(folder.name)), **options)
    parser._kept_folder = folder  # it is deleted with the last copy of this parser
    return parser


def unpack(kind: type, model: Packed, hardware: Hardware) -> Any:
    """Pickles name this function, so its path and arguments must stay."""
    if sum("__init__" in vars(base) for base in kind.__mro__[:-1]) > 1:
        return _load.__wrapped__(kind, model, hardware)  # a subclass's attributes cannot be shared
    with _loading:
        loaded = _load(kind, model, hardware)
    parser: Any = object.__new__(kind)
    parser.__dict__ = vars(loaded) | {"_shares_network": True}
    return parser
