"""How kernels are compiled and cached."""

import hashlib
import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

# Numba checks only a kernel's own file for changes, but ours are built from several files.
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
_DIGEST = hashlib.sha256(_SOURCES).hexdigest()[:12]
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy"}


class _CompilationNotice(event.Listener):
    """Says once why a first call is slow. Kernels that come from the cache raise no event."""

    told = False

    def on_start(self, event: Any) -> None:
        # Inlined helpers have no cache of their own, and say nothing about the kernels'.
        if not self.told and event.data["dispatcher"].py_func.__qualname__.endswith(_DIGEST):
            self.told = True
            logging.getLogger(__name__).info("Compiling the decoder; later runs skip this.")

    def on_end(self, event: Any) -> None:
        pass


event.register("numba:compile", _CompilationNotice())


def compiled(function: Function) -> Function:
    """Compile on first use, release the GIL, and cache on disk where any folder is writable."""
    function.__qualname__ += f"_{_DIGEST}"
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:
        return cast(Function, numba.njit(**_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A helper for inner loops. It cannot allocate, and so pays for no reference counting."""
    options: dict[str, Any] = {"forceinline": True, "_nrt": False, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(**options, **_OPTIONS)(function))
