"""Layers that score pairs of tokens."""

import torch
from torch import Tensor, nn
from torch.nn import functional

MAX_DISTANCE = 32
LEAK = 0.1
_CHOICE_SIZE = 64
_ROW_MULTIPLE = 128
# Most pairs are no arc, and most tokens no top: starting there saves the first steps.
RARE_LOGIT = -3.0


class Linear(nn.Linear):
    """In parsing, pads its rows to a round number.

    torch compiles a bfloat16 kernel for each new shape, which takes longer than running it.
    """

    def forward(self, input: Tensor) -> Tensor:
        if self.training or input.dtype != torch.bfloat16:
            return super().forward(input)
        rows = input.flatten(0, -2)
        output = super().forward(functional.pad(rows, (0, 0, 0, -len(rows) % _ROW_MULTIPLE)))
        return output[: len(rows)].reshape(*input.shape[:-1], self.out_features)


def product(left: Tensor, right: Tensor) -> Tensor:
    """(batch, a, b) times (batch, b, c). In float32, parsing need compile no kernel for it."""
    return left.float() @ right.float()


class SharedDropout(nn.Module):
    """Drops the same units at every token of a sentence, which needs few random numbers."""

    rate = 0.0  # training sets it at each step

    def forward(self, states: Tensor) -> Tensor:
        """(batch, n, size) to the same."""
        if not self.training:
            return states
        kept = torch.rand(states[:, :1].shape, device=states.device) >= self.rate
        return states * (kept / (1 - self.rate)).to(states.dtype)


class ArcScorer(nn.Module):
    """A biaffine score for every ordered pair, plus a bias for its signed distance."""

    def __init__(self, input_size: int, size: int) -> None:
        super().__init__()
        self.project = Linear(input_size, 2 * size)
        self.dropout = SharedDropout()
        self.bilinear = Linear(size, size)
        self.distance_bias = nn.Parameter(torch.full((2 * MAX_DISTANCE + 1,), RARE_LOGIT))
        self.scale = size**-0.25
        nn.init.zeros_(self.bilinear.weight)

    def forward(self, states: Tensor) -> Tensor:
        """(batch, n, input size) to float32 (batch, head, dependent)."""
        hidden = self.dropout(functional.leaky_relu(self.project(states), LEAK))
        heads, dependents = hidden.chunk(2, dim=-1)
        scores = product(self.bilinear(heads), dependents.transpose(1, 2))
        positions = torch.arange(states.shape[1], device=states.device)
        distances = (positions - positions[:, None]).clamp(-MAX_DISTANCE, MAX_DISTANCE)
        # Unlike indexing, index_select sums its gradient in a fixed order.
        bias = self.distance_bias.index_select(0, distances.flatten() + MAX_DISTANCE)
        return scores.float().mul(self.scale) + bias.view_as(distances).float()


class LabelScorer(nn.Module):
    """Scores labels on given arcs only; doing so for every pair would dwarf all other work."""

    def __init__(self, input_size: int, size: int, labels: int) -> None:
        super().__init__()
        self.project = Linear(input_size, 2 * size)
        self.output = Linear(3 * size, labels)

    def forward(self, states: Tensor, arcs: Tensor) -> Tensor:
        """(batch, n, input size) and (arcs, 3) of sentence, head, dependent to (arcs, labels)."""
        hidden = functional.leaky_relu(self.project(states), LEAK).flatten(0, 1)
        as_head, as_dependent = hidden.chunk(2, dim=-1)
        offsets = arcs[:, 0] * states.shape[1]
        heads = as_head.index_select(0, offsets + arcs[:, 1])
        dependents = as_dependent.index_select(0, offsets + arcs[:, 2])
        scores: Tensor = self.output(torch.cat([heads, dependents, heads * dependents], dim=-1))
        return scores.float()


class ChoiceScorer(nn.Module):
    """Scores only the tags that a token may take, so its cost does not grow with their number."""

    def __init__(self, input_size: int, tags: int) -> None:
        super().__init__()
        self.project = Linear(input_size, _CHOICE_SIZE)
        self.keys = nn.Parameter(torch.randn(tags, _CHOICE_SIZE) / _CHOICE_SIZE)
        self.bias = nn.Parameter(torch.zeros(tags))

    def forward(self, states: Tensor, tokens: Tensor, tags: Tensor) -> Tensor:
        """(batch, n, input size), and (pairs,) each of tokens among all and tags, to (pairs,)."""
        queries = self.project(states).flatten(0, 1).float().index_select(0, tokens)
        scores: Tensor = (queries * self.keys.index_select(0, tags)).sum(1)
        return scores + self.bias.index_select(0, tags)
