"""Gives each batch random numbers of its own, so that threads cannot draw each other's."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

import torch
from torch import Tensor
from torch.nn import functional
from torch.overrides import TorchFunctionMode


class _OwnGenerator(TorchFunctionMode):
    """Reroutes `torch.rand` and dropout in this thread, those of a pretrained encoder too."""

    def __init__(self, seed: int) -> None:
        self._generator = torch.Generator().manual_seed(seed)

    def __torch_function__(
        self,
        func: Callable[..., Any],
        types: Sequence[type],
        args: Sequence[Any] = (),
        kwargs: Mapping[str, Any] | None = None,
    ) -> Any:
        options = dict(kwargs or {})
        if func is torch.rand:
            options["generator"] = self._generator
        elif func is functional.dropout and options["training"] and 0 < options["p"] < 1:
            return self._dropout(args[0], options["p"])
        return func(*args, **options)

    def _dropout(self, states: Tensor, rate: float) -> Tensor:
        # Drawing is slow, so each 64-bit number serves four units.
        drawn = torch.empty(-(-states.numel() // 4), dtype=torch.int64)
        drawn.random_(-(2**63), None, generator=self._generator)
        lots = drawn.view(torch.int16)[: states.numel()].view(states.shape)
        kept = lots >= int(rate * 2**16) - 2**15
        return states * kept.to(states.dtype) / (1 - rate)


def seeded(seed: int, device: torch.device) -> AbstractContextManager[object]:
    """Within this context, dropout depends on `seed` alone."""
    torch.manual_seed(seed)
    return _OwnGenerator(seed) if device.type == "cpu" else nullcontext()


@contextmanager
def caller_undisturbed(device: torch.device) -> Iterator[None]:
    """Give back torch's random state, and the environment, to which torch itself adds."""
    environment = dict(os.environ)
    devices = [] if device.type == "cpu" else range(torch.accelerator.device_count())
    try:
        with torch.random.fork_rng(devices, device_type=device.type if devices else "cuda"):
            yield
    finally:
        for name in os.environ.keys() - environment.keys():
            del os.environ[name]
        os.environ.update(environment)
