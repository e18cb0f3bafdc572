"""The whole network: an encoder, and scorers for arcs, labels, tops and tags."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from torch import Tensor, nn

from ncsdp.configs import Config
from ncsdp.data import Graph
from ncsdp.parser.network.encoder import Encoder
from ncsdp.parser.network.pretrained import PretrainedEncoder
from ncsdp.parser.network.scorers import RARE_LOGIT, ArcScorer, ChoiceScorer, LabelScorer, Linear
from ncsdp.parser.vocabulary import Vocabulary


class Scores(NamedTuple):
    states: Tensor  # (batch, n, size), for the label scorer and the taggers
    arcs: Tensor  # (batch, head, dependent)
    first_guess: Tensor  # (batch, head, dependent)
    tops: Tensor  # (batch, n)


class Network(nn.Module):
    def __init__(
        self, config: Config, vocabulary: Vocabulary, pretrained: PretrainedEncoder | None = None
    ) -> None:
        super().__init__()
        self.config, self.vocabulary = config, vocabulary
        self.encoder = Encoder(config, len(vocabulary.features), pretrained)
        size = self.encoder.size
        self.arc_scorer = ArcScorer(size, config.model.arc_size)
        self.label_scorer = LabelScorer(size, config.model.label_size, len(vocabulary.labels))
        self.top_scorer = Linear(size, 1)
        nn.init.constant_(self.top_scorer.bias, RARE_LOGIT)
        self.taggers = nn.ModuleDict()
        for kind, tags in sorted(vocabulary.tags.items()):
            tagger = ChoiceScorer if vocabulary.is_restricted(kind) else Linear
            self.taggers[kind] = tagger(size, len(tags))

    def forward(self, features: Tensor, words: Sequence[Sequence[str]]) -> Scores:
        """Score a batch of sentences of one length; `features` is (batch, n, features)."""
        states, first_guess = self.encoder(features, words)
        tops = self.top_scorer(states).squeeze(-1).float()
        return Scores(states, self.arc_scorer(states), first_guess, tops)

    def subword_counts(self, graphs: Sequence[Graph]) -> NDArray[np.int64]:
        """Batching sentences with similar counts saves padding. All 0 without subwords."""
        pretrained = self.encoder.pretrained
        counts = [pretrained.count_subwords(graph.words) if pretrained else 0 for graph in graphs]
        return np.array(counts)

    def inherit(self, other: "Network") -> None:
        """Take over the weights of a network whose vocabulary is the start of ours."""
        ours = self.state_dict()
        for name, weights in other.state_dict().items():
            ours[name][tuple(map(slice, weights.shape))] = weights
