"""Process-wide settings for torch, which only the commands make."""

import ctypes
import sys

from ncsdp.data import InputError

_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3  # glibc's numbers for these settings


def prepare_torch(threads: int | None) -> None:
    if threads is not None and not 1 <= threads <= 1024:
        raise InputError(f"--threads must be from 1 to 1024, not {threads}")
    import torch

    if threads:
        torch.set_num_threads(threads)
    # By default glibc hands each large tensor back, and pays in page faults for the next.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_MMAP_THRESHOLD, 32 * 2**20)
        mallopt(_TRIM_THRESHOLD, 256 * 2**20)
