"""The encoder's states of each text, kept on disk, so that a stopped run loses little."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from ncsdp.data.graph import Span
from ncsdp.data.outputs import atomic_bytes


class Encoder(Protocol):
    def vocabulary(self) -> tuple[list[str], NDArray[np.float32]]:
        """The spellings, with a space before those that start a word, and (subwords, size)."""

    def states(self, text: str, spans: Sequence[Span]) -> NDArray[np.float16]:
        """(words, size), for the words at these spans of `text`."""


def stored_states(encoder: Encoder, text: str, spans: Sequence[Span], folder: Path) -> Path:
    """The file with the states, which are computed unless they are there."""
    path = folder / f"{hashlib.sha256(repr((text, spans)).encode()).hexdigest()[:24]}.npy"
    if not path.exists():
        with atomic_bytes(path) as file:
            np.save(file, encoder.states(text, spans))
    return path
