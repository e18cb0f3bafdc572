"""The network in torch, for the teacher and the student. `entities/network.py` mirrors it."""

from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from ncsdp.entities.features import MENTION_FLAGS, PARTS, TOKEN_FLAGS
from ncsdp.entities.model_file import STATE_LIMIT, TYPES
from ncsdp.entities.pairs import PAIR_FLAGS
from ncsdp.entities.training.examples import Example


class Sizes(NamedTuple):
    token: int
    convolutions: int
    mention: int
    pair: int
    dropout: float


class Scores(NamedTuple):
    types: Tensor  # (mentions, types)
    feminine: Tensor  # (mentions): the log odds of "she" against "he"
    links: Tensor  # (anaphors, 2, CANDIDATES + 1): among all, and among nouns; else -inf


class Clipped(nn.Linear):
    def __init__(self, inputs: int, outputs: int, limit: float = STATE_LIMIT) -> None:
        super().__init__(inputs, outputs)
        self.limit = limit

    def forward(self, input: Tensor) -> Tensor:
        return super().forward(functional.hardtanh(input, -self.limit, self.limit))


class Network(nn.Module):
    def __init__(self, sizes: Sizes) -> None:
        super().__init__()
        token, convolutions, mention, pair, self._dropout = sizes
        self.token = Clipped(TOKEN_FLAGS, token, 1.0)
        self.convolutions = nn.ModuleList(Clipped(3 * token, token) for _ in range(convolutions))
        self.mention = Clipped(PARTS * token + MENTION_FLAGS, mention)
        self.types = Clipped(mention, len(TYPES) + 1)
        # Each side of a pair gives a term and a factor. An anaphor also scores having no link.
        self.anaphor = Clipped(mention + len(TYPES), 2 * pair + 2)
        self.antecedent = Clipped(mention + len(TYPES), 2 * pair)
        self.pair = Clipped(pair + PAIR_FLAGS, pair + 2, 1.0)
        self.link = Clipped(pair, 4)
        # Few flags are set at a time, so the usual weights would be too small to matter.
        nn.init.normal_(self.token.weight, std=0.2)
        nn.init.normal_(self.pair.weight, std=0.1)

    def dropped(self, values: Tensor) -> Tensor:
        if not self.training:
            return values
        # This is several times as fast as torch's own dropout on a CPU.
        return values * ((torch.rand_like(values) >= self._dropout) / (1 - self._dropout))

    def _mentions(self, vectors: Tensor, batch: Example) -> Tensor:
        is_word = torch.tensor([bool(word) for word in batch.words])[:, None]
        states = (vectors + self.token(torch.from_numpy(batch.token_flags).float())) * is_word
        states = self.dropped(states)
        for layer in self.convolutions:
            windows = torch.cat([states.roll(1, 0), states, states.roll(-1, 0)], 1)
            states = (states + layer(windows).relu()) * is_word
        parts = functional.embedding(torch.from_numpy(batch.parts), states).flatten(1)
        flags = torch.from_numpy(batch.mention_flags).float()
        return self.dropped(self.mention(torch.cat([parts, 3 * flags], 1)).relu())

    def forward(self, vectors: Tensor, batch: Example) -> Scores:
        """`vectors` is (rows, token size), one for each of the batch's words."""
        mentions = self._mentions(vectors, batch)
        types = self.types(mentions)
        typed = torch.cat([mentions, 3 * types[:, :-1].softmax(1).detach()], 1)
        own = self.anaphor(typed[torch.from_numpy(batch.anaphors)])[:, None]
        size, sides = self.link.in_features, self.antecedent(typed)
        candidates, is_open = torch.from_numpy(batch.candidates), torch.from_numpy(batch.is_open)
        terms = own[..., :size] + functional.embedding(candidates, sides[:, :size])
        factors = functional.embedding(candidates, sides[:, size:].tanh())
        flags = torch.zeros(*candidates.shape, PAIR_FLAGS)
        flags.scatter_(2, torch.from_numpy(batch.pair_flags).long(), 1.0)
        pairs = self.pair(torch.cat([own[..., size:-2].tanh() * factors, flags], 2))
        scores, fits = self.link((terms + pairs[..., :-2]).relu()).mT.chunk(2, 1)
        # A nearer candidate that fits stands in the way of all further ones, and of having none.
        blocks = functional.softplus(fits - 3) * is_open
        passed = blocks.cumsum(2)
        scores = (scores + pairs[..., -2:].mT - passed + blocks).masked_fill(~is_open, -torch.inf)
        links = torch.cat([scores, own[..., -2:].mT - passed[..., -1:]], 2)
        return Scores(types[:, :-1], types[:, -1], links)
