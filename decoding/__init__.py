"""Exact inference over noncrossing graphs.

Importing this package imports neither torch nor Numba: the names that need them load on demand.
"""

from typing import TYPE_CHECKING

from ncsdp.decoding.counting import count
from ncsdp.decoding.crossing import add_crossing_arcs
from ncsdp.decoding.reference import derive
from ncsdp.decoding.rules import FAMILIES
from ncsdp.lazy import lazy_names

if TYPE_CHECKING:
    from ncsdp.decoding.distribution import NoncrossingGraphs as NoncrossingGraphs
    from ncsdp.decoding.inference import decode, entropy, kbest, log_partition, marginals, sample

# NoncrossingGraphs is left out, so that `import *` does not import torch.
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

__getattr__ = lazy_names(
    __name__,
    {
        "decoding.distribution": "NoncrossingGraphs",
        "decoding.inference": "decode entropy kbest log_partition marginals sample",
    },
)
