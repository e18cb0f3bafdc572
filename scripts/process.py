"""Process-wide settings for torch, which a command may make and a library may not."""

import ctypes
import os
import sys

from ncsdp.data import InputError

_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3  # glibc's numbers for these settings
# On a CPU, torch compiles some dozens of kernels for each batch shape, and oneDNN keeps 1,024 of
# them. Training meets all shapes in random order, so it needs more. Parsing takes them one after
# another, and old kernels would only fill its memory.
_KERNELS_FOR_TRAINING, _KERNELS_FOR_PARSING = 8192, 128


def prepare_torch(threads: int | None, *, training: bool) -> None:
    if threads is not None and not 1 <= threads <= 1024:
        raise InputError(f"--threads must be from 1 to 1024, not {threads}")
    kernels = _KERNELS_FOR_TRAINING if training else _KERNELS_FOR_PARSING
    os.environ.setdefault("ONEDNN_PRIMITIVE_CACHE_CAPACITY", str(kernels))
    import torch

    if threads:
        torch.set_num_threads(threads)
    # By default glibc hands each large tensor back, and pays in page faults for the next.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_MMAP_THRESHOLD, 32 * 2**20)
        mallopt(_TRIM_THRESHOLD, 256 * 2**20)
