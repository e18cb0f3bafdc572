"""Exact inference over noncrossing graphs. Importing this package does not import torch."""

from typing import TYPE_CHECKING, Any

from ncsdp.decoding.counting import count
from ncsdp.decoding.crossing import add_crossing_arcs
from ncsdp.decoding.inference import decode, entropy, kbest, log_partition, marginals, sample
from ncsdp.decoding.reference import derive
from ncsdp.decoding.rules import FAMILIES

if TYPE_CHECKING:
    from ncsdp.decoding.distribution import NoncrossingGraphs as NoncrossingGraphs

__all__ = [
    "FAMILIES",
    "add_crossing_arcs",
    "count",
    "decode",
    "derive",
    "entropy",
    "kbest",
    "log_partition",
    "marginals",
    "sample",
]


def __getattr__(name: str) -> Any:
    # Left out of __all__ and loaded on demand, because it needs torch.
    if name == "NoncrossingGraphs":
        from ncsdp.decoding.distribution import NoncrossingGraphs

        return NoncrossingGraphs
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
