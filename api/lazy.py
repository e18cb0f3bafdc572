"""Lets a package name things without importing them, which keeps start-up short."""

import sys
from collections.abc import Callable, Mapping
from importlib import import_module


def lazy_names(package: str, homes: Mapping[str, str]) -> Callable[[str], object]:
    """A `__getattr__` for `package`. `homes` gives each module's names, with spaces between."""
    home_of = {name: home for home, names in homes.items() for name in names.split()}

    def fetch(name: str) -> object:
        if name not in home_of:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        value = getattr(import_module(f"ncsdp.{home_of[name]}"), name)
        setattr(sys.modules[package], name, value)
        return value

    return fetch
