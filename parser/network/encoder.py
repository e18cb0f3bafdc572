"""The sentence encoder: residual BiLSTM layers. The last one sees a first guess at the arcs."""

from collections.abc import Sequence
from typing import Any, cast

import torch
from torch import Tensor, nn

from ncsdp.configs import Config
from ncsdp.parser.network.pretrained import PretrainedEncoder
from ncsdp.parser.network.scorers import ArcScorer, Linear, SharedDropout, product

# In a very long sentence, the faint guesses of hundreds of distant tokens would drown the rest.
REACH = 64
_BILSTM: dict[str, Any] = {
    "has_biases": True,
    "num_layers": 1,
    "dropout": 0.0,
    "train": True,
    "bidirectional": True,
    "batch_first": True,
}


class ArcFeedback(nn.Module):
    """Guesses the arcs, and tells each token about its likely heads and dependents."""

    def __init__(self, input_size: int, size: int) -> None:
        super().__init__()
        self.scorer = ArcScorer(input_size, size)
        self.messages = Linear(input_size, 2 * size)
        self.output = Linear(2 * size + 2, input_size)

    def forward(self, states: Tensor) -> tuple[Tensor, Tensor]:
        """(batch, n, size) to new states of that shape, and arc scores (batch, n, n)."""
        scores = self.scorer(states)
        outgoing = scores.sigmoid()
        outgoing = outgoing.triu(1).tril(REACH) + outgoing.tril(-1).triu(-REACH)
        incoming = outgoing.transpose(1, 2)
        to_heads, to_dependents = self.messages(states).chunk(2, dim=-1)
        degrees = [outgoing.sum(2, keepdim=True), incoming.sum(2, keepdim=True)]
        messages = [product(outgoing, to_heads), product(incoming, to_dependents)]
        heard = torch.cat([*messages, *degrees], dim=-1).to(states.dtype)
        return states + self.output(heard), scores


class Encoder(nn.Module):
    def __init__(self, config: Config, features: int, pretrained: PretrainedEncoder | None) -> None:
        super().__init__()
        model = config.model
        self.size = 2 * model.hidden_size
        self.feature_dropout = self.word_dropout = 0.0  # training sets them at each step
        self.embedding = nn.EmbeddingBag(features, model.embedding_size, mode="sum")
        nn.init.normal_(self.embedding.weight, std=0.05)
        self.embedding_norm = nn.LayerNorm(model.embedding_size)
        self.pretrained = pretrained
        input_size = model.embedding_size + (pretrained.size if pretrained else 0)
        self.layers = nn.ModuleList(
            nn.LSTM(size, model.hidden_size, bidirectional=True, batch_first=True)
            for size in [input_size] + [self.size] * (model.layers - 1)
        )
        self.norms = nn.ModuleList(nn.LayerNorm(self.size) for _ in self.layers)
        self.feedback = ArcFeedback(self.size, model.arc_size // 2)
        self.dropout = SharedDropout()
        self.recurrent_dropout = SharedDropout()

    def flatten_weights(self) -> None:
        """cuDNN wants each LSTM's weights in one block, which copying and casting undo."""
        for layer in self.layers:
            cast(nn.LSTM, layer).flatten_parameters()

    def _recur(self, layer: nn.Module, states: Tensor) -> Tensor:
        """Torch's LSTM has no dropout from token to token; zeroing weight columns acts as one."""
        if not (self.training and self.recurrent_dropout.rate):
            return cast(Tensor, layer(states)[0])
        thinned = [
            self.recurrent_dropout(weights[None])[0] if name.startswith("weight_hh") else weights
            for name, weights in layer.named_parameters()
        ]
        # This is what nn.LSTM calls. Lending it the weights would disturb other threads.
        start = states.new_zeros(2, len(states), self.size // 2)
        return torch.lstm(states, (start, start), thinned, **_BILSTM)[0]

    def _embed(self, features: Tensor, words: Sequence[Sequence[str]]) -> Tensor:
        bags, kept, hidden = features.flatten(0, 1), None, None
        if self.training:
            hidden = torch.rand(len(bags), device=bags.device) < self.word_dropout
            kept = torch.rand(bags.shape, device=bags.device) >= self.feature_dropout
            kept = (kept & ~hidden[:, None]).float()
        summed = self.embedding(bags, per_sample_weights=kept).view(*features.shape[:2], -1)
        states: Tensor = self.embedding_norm(summed)
        if self.pretrained:
            states = torch.cat([states, self.pretrained(words, hidden).to(states.dtype)], dim=-1)
        device = states.device.type
        # Otherwise the residual sums would be promoted to float32 at every layer.
        return states.bfloat16() if torch.is_autocast_enabled(device) else states

    def forward(self, features: Tensor, words: Sequence[Sequence[str]]) -> tuple[Tensor, Tensor]:
        """(batch, n, features) to states (batch, n, size) and the first guess (batch, n, n)."""
        states = self._embed(features, words)
        for depth, (layer, norm) in enumerate(zip(self.layers, self.norms, strict=True)):
            if depth == len(self.layers) - 1:
                states, first_guess = self.feedback(states)
            output = self._recur(layer, self.dropout(states))
            states = norm(states + output if depth else output)
        return self.dropout(states), first_guess
