"""The processes that train together under torchrun; otherwise a team of one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta

import torch
from torch import distributed, nn

# The others wait while the leader evaluates, or runs a frozen encoder over the whole corpus. That
# can take hours, and NCCL gives up after 10 minutes. If a process dies, torchrun ends the rest.
_PATIENCE = timedelta(hours=24)


@dataclass(frozen=True)
class Team:
    device: torch.device
    rank: int = 0
    size: int = 1

    @property
    def leads(self) -> bool:
        """Only the leader evaluates and writes."""
        return self.rank == 0

    def maximum(self, *values: float) -> list[float]:
        """Each value's maximum over the team. Every process must call this at the same point."""
        if self.size == 1:
            return list(values)
        device = self.device if self.device.type == "cuda" else None
        shared = torch.tensor(values, dtype=torch.float64, device=device)
        distributed.all_reduce(shared, distributed.ReduceOp.MAX)
        return shared.tolist()

    def wrap(self, module: nn.Module, *, has_unused_weights: bool) -> nn.Module:
        if self.size == 1:
            return module
        return nn.parallel.DistributedDataParallel(
            module, find_unused_parameters=has_unused_weights
        )


@contextmanager
def join_team(device: torch.device) -> Iterator[Team]:
    if int(os.environ.get("WORLD_SIZE", 1)) == 1:
        yield Team(device)
        return
    if device.type == "cuda":
        device = torch.device("cuda", int(os.environ.get("LOCAL_RANK", 0)))
        torch.cuda.set_device(device)
    distributed.init_process_group("nccl" if device.type == "cuda" else "gloo", timeout=_PATIENCE)
    try:
        yield Team(device, distributed.get_rank(), distributed.get_world_size())
    finally:
        distributed.destroy_process_group()
