"""One optimiser step: its batches, their gradients, and the update."""

from contextlib import nullcontext

import numpy as np
import torch

from ncsdp.parser.hardware import uses_bfloat16
from ncsdp.parser.network import Network
from ncsdp.parser.scorers import SharedDropout
from ncsdp.parser.training.examples import Examples
from ncsdp.parser.training.losses import Objective
from ncsdp.parser.training.team import Team

_MAX_GRADIENT_NORM = 2.0
_DROPOUT_PER_EPOCH = 1 / 32


def _optimizer(network: Network) -> torch.optim.AdamW:
    settings, pretrained = network.config.training, network.encoder.pretrained
    borrowed = set(pretrained.parameters() if pretrained else ())
    trained = [weights for weights in network.parameters() if weights.requires_grad]
    groups = [
        {"params": [w for w in trained if w not in borrowed], "peak": settings.learning_rate},
        {
            "params": [w for w in trained if w in borrowed],
            "peak": settings.pretrained_learning_rate,
        },
    ]
    return torch.optim.AdamW(
        groups, betas=(0.9, 0.98), weight_decay=settings.weight_decay, fused=True
    )


class Stepper:
    def __init__(self, network: Network, examples: Examples, team: Team) -> None:
        self.network, self._examples, self._team = network.to(team.device).train(), examples, team
        self._settings = network.config.training
        self.optimizer = _optimizer(network)
        # A pretrained model may have parts that we never call, such as BERT's pooler.
        self._objective = team.wrap(
            Objective(network), has_unused_weights=bool(network.encoder.pretrained)
        )
        self._bfloat16 = uses_bfloat16(self._settings.precision, team.device)
        self._batches_per_step = self._settings.accumulation * team.size
        self.steps_per_epoch = -(-examples.batches_per_epoch // self._batches_per_step)

    def _accumulate(self, step: int) -> tuple[float, int]:
        settings, team = self._settings, self._team
        epoch, offset = divmod(step, self.steps_per_epoch)
        first = offset * self._batches_per_step
        last = min(first + self._batches_per_step, self._examples.batches_per_epoch)
        own = range(first + team.rank, last, team.size)
        total, tokens = 0.0, 0
        # A process whose shard has run out must still join the exchange of gradients: it repeats
        # a batch, with the weight 0.
        positions = own or [first]
        for position in positions:
            # Seeding each batch makes dropout the same after a restart, with no state to save.
            seed = np.random.SeedSequence([settings.seed, epoch, position]).generate_state(1)[0]
            torch.manual_seed(int(seed))
            batch = self._examples.batch(epoch, position)
            waits = team.size > 1 and position != positions[-1]
            with self._objective.no_sync() if waits else nullcontext():  # type: ignore[operator]
                with torch.autocast(team.device.type, torch.bfloat16, enabled=self._bfloat16):
                    loss = self._objective(batch)
                # A fixed divisor gives every token the same weight, however full its batch is.
                (loss * bool(own) / (settings.batch_tokens * settings.accumulation)).backward()
            total, tokens = total + loss.item(), tokens + batch.tops.numel()
        return (total, tokens) if own else (0.0, 0)

    def _set_dropout(self, epochs: float) -> None:
        # In the first passes there is little to overfit, and dropout would only slow learning.
        settings, encoder = self._settings, self.network.encoder
        for module in self.network.modules():
            if isinstance(module, SharedDropout):
                module.rate = min((epochs + 1) * _DROPOUT_PER_EPOCH, settings.dropout)
        slowly = epochs * _DROPOUT_PER_EPOCH / 2
        encoder.recurrent_dropout.rate = min(slowly, settings.recurrent_dropout)
        encoder.word_dropout = min(slowly, settings.word_dropout)

    def step(self, step: int, rate_factor: float) -> tuple[float, int]:
        """Returns this process's summed loss and tokens.

        Raises FloatingPointError, leaving the weights alone, if the gradient is not finite.
        """
        self.optimizer.zero_grad()
        self._set_dropout(step / self.steps_per_epoch)
        loss, tokens = self._accumulate(step)
        norm = torch.nn.utils.clip_grad_norm_(self.network.parameters(), _MAX_GRADIENT_NORM)
        if not (norm.isfinite() and np.isfinite(loss)):
            raise FloatingPointError
        for group in self.optimizer.param_groups:
            group["lr"] = group["peak"] * rate_factor
        self.optimizer.step()
        return loss, tokens
