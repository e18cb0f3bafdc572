"""Lets a program fork while another of its threads is in ncsdp.

A fork copies every lock in its present state, but none of the other threads. The child would wait
for ever for a lock that one of them held: a library's, such as ONNX Runtime's, or that of a module
which was being imported. So a fork first waits until no such lock is held.
"""

import _imp

# These two hold locks of their own over a fork, and must take them only after our wait.
import concurrent.futures.thread  # noqa: F401
import logging  # noqa: F401
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any, Generic, TypeVar

_Value = TypeVar("_Value")
_PATIENCE, _PAUSE = 60, 0.002  # seconds
_gate = threading.Condition()
_inside: set[int] = set()  # threads
_forking: set[int] = set()


@contextmanager
def unforked() -> Iterator[None]:
    """Around a short call that takes a library's locks. Many threads may be within at once."""
    if (thread := threading.get_ident()) in _inside:
        yield
        return
    try:
        with _gate:
            _gate.wait_for(lambda: not _forking)
            _inside.add(thread)
        yield
    finally:
        with _gate:
            _inside.discard(thread)
            _gate.notify_all()


def _imports_for_us(frame: FrameType | None) -> bool:
    is_importing = False
    while frame:
        package = str(frame.f_globals.get("__name__")).partition(".")[0]
        is_importing |= "importlib" in package or frame.f_code.co_name == "<module>"
        if is_importing and package == "ncsdp":
            return True
        frame = frame.f_back
    return False


def _before_fork() -> None:
    thread, deadline = threading.get_ident(), time.monotonic() + _PATIENCE
    with _gate:
        _forking.add(thread)
        _gate.wait_for(lambda: _inside <= {thread}, _PATIENCE)
    _imp.acquire_lock()  # no import can begin without it, and none can end
    while time.monotonic() < deadline and any(
        _imports_for_us(frame) for other, frame in sys._current_frames().items() if other != thread
    ):
        _imp.release_lock()
        time.sleep(_PAUSE)
        _imp.acquire_lock()


def _after_fork() -> None:
    with _gate:
        _forking.discard(threading.get_ident())
        _gate.notify_all()
    _imp.release_lock()


def _in_child() -> None:
    global _gate
    _gate = threading.Condition()
    _inside.intersection_update([threading.get_ident()])
    _forking.clear()
    _imp.release_lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before_fork, after_in_parent=_after_fork, after_in_child=_in_child)


class cached_property(Generic[_Value]):  # noqa: N801
    """In Python 3.11, that of functools holds one lock for all objects while it works."""

    def __init__(self, compute: Callable[[Any], _Value]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: object, owner: object = None) -> _Value:
        if instance is None:
            return self  # type: ignore[return-value]
        value = vars(instance)[self._compute.__name__] = self._compute(instance)
        return value
