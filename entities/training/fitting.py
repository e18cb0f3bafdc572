"""The losses and the loop that the teacher and the student share."""

import logging
import random
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

import torch
from torch import Tensor, nn
from torch.nn import functional

from ncsdp.entities.training.answers import Answers
from ncsdp.entities.training.network import Scores

logger = logging.getLogger(__name__)
_Item = TypeVar("_Item")
_WARM_UP = 0.03


class Schedule(NamedTuple):
    epochs: int
    learning_rate: float
    weight_decay: float


def gold_loss(scores: Scores, answers: Answers) -> Tensor:
    """The types, and the marginal likelihood of the right antecedents among the judged ones."""
    types, is_right, is_judged, weights = map(torch.from_numpy, answers)
    links, is_known = scores.links[weights > 0], weights > 0
    right = links.masked_fill(~is_right[is_known], -torch.inf).logsumexp(2)
    judged = links.masked_fill(~is_judged[is_known], -torch.inf).logsumexp(2)
    of_types = functional.cross_entropy(scores.types, types, ignore_index=-1, reduction="sum")
    return of_types + (weights[is_known] * (judged - right).mean(1)).sum()


def fit(
    model: nn.Module, batches: Sequence[_Item], loss_of: Callable[[_Item], Tensor], plan: Schedule
) -> None:
    """AdamW with a linear decay. The order of batches follows from torch's seed."""
    optimizer = torch.optim.AdamW(
        model.parameters(),
        plan.learning_rate,
        (0.9, 0.98),
        weight_decay=plan.weight_decay,
        fused=True,
    )
    steps, order = plan.epochs * len(batches), random.Random(torch.initial_seed())
    rates = torch.optim.lr_scheduler.LambdaLR(
        optimizer, lambda step: min((step + 1) / (_WARM_UP * steps + 1), 1 - step / steps)
    )
    model.train()
    for epoch in range(1, plan.epochs + 1):
        total = 0.0
        for batch in order.sample(batches, len(batches)):
            optimizer.zero_grad()
            loss = loss_of(batch)
            loss.backward()  # type: ignore[no-untyped-call]
            optimizer.step()
            rates.step()
            total += loss.item()
        logger.info("epoch %d of %d: loss %.2f", epoch, plan.epochs, total / len(batches))
    model.eval()
