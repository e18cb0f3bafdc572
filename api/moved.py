"""Keeps the import paths of earlier releases working after their code has moved."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# Modules that are now elsewhere as a whole.
_MODULES = {
    "data.formats.losses": "data.formats.capacity",
    **{
        f"parser.{name}": f"parser.inference.{name}" for name in ("assembly", "batching", "parsing")
    },
    **{
        f"parser.{name}": f"parser.network.{name}"
        for name in ("encoder", "hardware", "pretrained", "scorers", "workers")
    },
}
# Modules that are still there, with the new homes of the names that left them.
_NAMES = {
    "parser.model_files": {
        "parser.network.storage": "save_description load_description save_tensors load_tensors "
        "save_model load_model"
    },
    "parser.network": {"parser.network.model": "Network Scores"},
}


class _OldModules:
    """An importer that answers an old path with the module at the new one."""

    @classmethod
    def find_spec(cls, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        is_moved = name.startswith("ncsdp.") and name.removeprefix("ncsdp.") in _MODULES
        return ModuleSpec(name, cls) if is_moved else None  # type: ignore[arg-type]

    @staticmethod
    def create_module(spec: ModuleSpec) -> None:
        return None

    @staticmethod
    def exec_module(module: ModuleType) -> None:
        # The import system hands out whatever is in sys.modules when this returns.
        new_path = _MODULES[module.__name__.removeprefix("ncsdp.")]
        sys.modules[module.__name__] = import_module(f"ncsdp.{new_path}")


def keep_old_modules() -> None:
    sys.meta_path.append(_OldModules)


def forward(module: str) -> Callable[[str], object]:
    """A `__getattr__` for `module` that fetches the names which have left it."""

    def fetch(name: str) -> object:
        for home, names in _NAMES[module.removeprefix("ncsdp.")].items():
            if name in names.split():
                return getattr(import_module(f"ncsdp.{home}"), name)
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return fetch
