"""How a `Parser` travels to another process, and is loaded there only once."""

import tempfile
import threading
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ncsdp.forking import unforked
from ncsdp.parser.inference.loading import Hardware
from ncsdp.parser.model_files import BUNDLED_MODELS
from ncsdp.parser.packing import Packed, bundled_name, pack_folder, unpack_folder

if TYPE_CHECKING:
    from ncsdp.parser.network.model import Network

_MODELS_KEPT = 2
_loading = threading.Lock()


def pack(model: "Path | Network") -> Packed | str:
    """The model's own files, so that the other process need not see its folder.

    Every installation has the bundled models, so a name will do for those.
    """
    if isinstance(model, Path):
        return bundled_name(model) or pack_folder(model)
    from ncsdp.parser.network.storage import save_model

    with tempfile.TemporaryDirectory() as folder:
        save_model(model, folder)
        return pack_folder(Path(folder))


@lru_cache(_MODELS_KEPT)
def _load(kind: Any, model: Packed | str, hardware: Hardware) -> Any:
    # A subclass written against an earlier release takes no `threads`.
    options = {name: value for name, value in hardware._asdict().items() if value}
    if not model:  # as older pickles name the bundled model
        model = "english"
    if isinstance(model, str):
        return kind.load(BUNDLED_MODELS[model], **options)
    folder = unpack_folder(model)
    if hardware.precision == "int8":
        # An encoder's engine is not among the files, but in the user's cache.
        parser = kind.load(folder.name, **options)
    else:
        from ncsdp.parser.inference.torch_engine import load_network

        parser = kind(load_network(Path(folder.name)), **options)
    parser._kept_folder = folder  # it is deleted with the last copy of this parser
    return parser


def unpack(kind: type, model: Packed | str, hardware: Hardware) -> Any:
    """Pickles name this function, so its path and arguments must stay."""
    if sum("__init__" in vars(base) for base in kind.__mro__[:-1]) > 1:
        return _load.__wrapped__(kind, model, hardware)  # a subclass's attributes cannot be shared
    with unforked(), _loading:
        loaded = _load(kind, model, hardware)
    parser: Any = object.__new__(kind)
    parser.__dict__ = vars(loaded) | {"_shares_network": True}
    return parser
