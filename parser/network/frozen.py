"""A pretrained encoder that is never tuned, so that training can read its states from a cache."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Self

import torch
from torch import Tensor, nn
from torch.nn import functional

from ncsdp.configs import ModelConfig
from ncsdp.data import InputError
from ncsdp.parser import hub
from ncsdp.parser.network.adapters import AdaptedEncoder
from ncsdp.parser.network.pretrained import PretrainedEncoder, keep_layers
from ncsdp.parser.network.scorers import Linear, SharedDropout

Sentences = Sequence[Sequence[str]]
_OUTPUT_SIZE = 256
# The layers that are read, as shares of the depth: of eight, the second, fifth and eighth.
_TAPS = (1 / 4, 5 / 8, 1)


class FrozenEncoder(PretrainedEncoder):
    """Mixes three layers of the encoder, with learned weights for each dimension.

    Only the first `depth` layers are kept, or two thirds for 0.
    """

    def __init__(self, source: str, *, with_weights: bool, depth: int) -> None:
        # A stored model's description has been cut already.
        self._depth, self._kept_share = depth, 2 / 3 if with_weights else 1
        super().__init__(source, with_weights=with_weights)
        self.model.requires_grad_(False).eval()
        self.state_size, self.size = len(_TAPS) * self.size, _OUTPUT_SIZE
        self.mix = nn.Parameter(torch.ones(len(_TAPS), self.description.hidden_size))
        self.dropout = SharedDropout()
        self.project = Linear(self.description.hidden_size, self.size)
        self.norm = nn.LayerNorm(self.size)
        # Training sets this, to read what `states` gave earlier.
        self.cached_states: Callable[[Sentences], Tensor] | None = None

    def _adapt_description(self) -> None:
        self._depth = keep_layers(self.description, self._depth, self._kept_share)
        self.taps = [max(round(self._depth * share), 1) for share in _TAPS]

    def train(self, mode: bool = True) -> Self:
        super().train(mode)
        self.model.eval()
        return self

    def _subword_states(self, model: nn.Module, ids: Tensor, mask: Tensor) -> Tensor:
        layers = model(input_ids=ids, attention_mask=mask, output_hidden_states=True).hidden_states
        return torch.cat([layers[tap] for tap in self.taps], dim=-1)

    @torch.no_grad()
    def states(self, sentences: Sentences, model: nn.Module | None = None) -> Tensor:
        """float16 (all words, state_size). `model` is a copy of ours, in another precision."""
        pooled = self._pooled(model or self.model, sentences).view(-1, *self.mix.shape)
        # At unit variance, any encoder's states fit float16, and its layers weigh alike.
        return functional.layer_norm(pooled, pooled.shape[-1:]).flatten(1).half()

    def forward(self, sentences: Sentences, hidden: Tensor | None = None) -> Tensor:
        """Sentences of n words each to (batch, n, size). The `hidden` words get no state."""
        states = (self.cached_states or self.states)(sentences).to(self.mix)
        mixed = (states.view(-1, *self.mix.shape) * self.mix).mean(1)
        if hidden is not None:
            mixed = mixed * ~hidden[:, None]
        projected = self.project(self.dropout(mixed.view(len(sentences), -1, mixed.shape[-1])))
        output: Tensor = self.norm(projected)
        return output


def _whole_encoder(config: ModelConfig, source: str, *, with_weights: bool) -> PretrainedEncoder:
    if not config.frozen:
        return PretrainedEncoder(source, with_weights=with_weights)
    return FrozenEncoder(source, with_weights=with_weights, depth=config.frozen_depth)


def load_encoder(config: ModelConfig, stored_in: str | None = None) -> PretrainedEncoder | None:
    """The encoder that `config` names; from a model's own folder, it comes without weights."""
    if not config.pretrained:
        return None
    if config.adapter_rank:
        found = hub.pin(config.pretrained)
        return AdaptedEncoder(*found, rank=config.adapter_rank, depth=config.frozen_depth)
    if stored_in is not None:
        return _whole_encoder(config, stored_in, with_weights=False)
    try:
        return _whole_encoder(config, config.pretrained, with_weights=True)
    except InputError:
        # Without a network, the library does not see a copy that we fetched for another model.
        if Path(config.pretrained).is_dir() or not (folder := hub.cached_copy(config.pretrained)):
            raise
    return _whole_encoder(config, str(folder), with_weights=True)
