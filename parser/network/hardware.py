"""Chooses the device and the precision, and sizes the CPU's cache of kernels."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import torch
from torch import nn

from ncsdp.data import InputError


def find_device(name: str) -> torch.device:
    """The device called `name`, if it is there; "auto" takes a GPU where there is one."""
    counts = {"cuda": torch.cuda.device_count(), "mps": int(torch.backends.mps.is_available())}
    if name == "auto":
        name = next((kind for kind, count in counts.items() if count), "cpu")
    kind, _, index = name.partition(":")
    if kind not in ("cpu", *counts) or not (index or "0").isdecimal() or name.endswith(":"):
        raise InputError(f"unknown device {name!r}; choose cpu, cuda, cuda:N, mps or auto")
    if int(index or 0) >= counts.get(kind, 1):
        raise InputError(f"this machine's torch has no device {name}; use --device cpu")
    return torch.device(name)


def uses_bfloat16(precision: str, device: torch.device) -> bool:
    """With "auto", only where the hardware multiplies bfloat16: emulating it is slow."""
    if precision not in ("auto", "bfloat16", "float32"):
        raise InputError(f"unknown precision {precision!r}; choose auto, bfloat16 or float32")
    if precision != "auto":
        return precision == "bfloat16"
    if device.type == "cuda":
        return bool(torch.cuda.is_bf16_supported(including_emulation=False))
    # torch has no public test in all the versions that we accept.
    return device.type == "cpu" and bool(getattr(torch.cpu, "_is_avx512_bf16_supported", bool)())


def keep_kernels(count: int) -> None:
    """On a CPU, torch compiles dozens of kernels for each batch shape, and keeps the last 1,024.

    Its oneDNN library reads this setting once, at the process's first kernel.
    """
    os.environ.setdefault("ONEDNN_PRIMITIVE_CACHE_CAPACITY", str(count))


def cast_weights(module: nn.Module, dtype: torch.dtype) -> None:
    """Unlike `module.to`, this spares buffers: rotary frequencies, for one, must stay float32."""
    for weights in module.parameters():
        weights.data = weights.data.to(dtype)


@contextmanager
def explaining_memory(fix: str) -> Iterator[None]:
    """Turn a device's lack of memory into one message. Only CUDA has an error type for it."""
    try:
        yield
    except RuntimeError as error:
        signs = ("out of memory", "can't allocate memory", "not enough memory")
        if isinstance(error, torch.OutOfMemoryError) or any(sign in str(error) for sign in signs):
            raise InputError(f"the device is out of memory; {fix}") from error
        raise
