"""Torch bindings: a distribution over noncrossing graphs, with a differentiable log-partition."""

from collections.abc import Sequence
from typing import Any, ClassVar

import torch
from torch import Tensor
from torch.autograd.function import once_differentiable
from torch.distributions import Distribution, constraints

from ncsdp.decoding import inference
from ncsdp.decoding.problem import Problem


class _LogPartition(torch.autograd.Function):
    """The gradient of log Z is the marginals, so autograd need not trace the chart."""

    @staticmethod
    def forward(context: Any, scores: Tensor, lengths: Any, family: str) -> Any:
        problem = Problem(scores, lengths, family)
        probabilities, _ = inference.expectations(problem, torch.get_num_threads())
        context.save_for_backward(problem.result(probabilities))
        return problem.result(problem.totals)

    @staticmethod
    @once_differentiable
    def backward(context: Any, gradient: Tensor) -> tuple[Tensor, None, None]:
        return gradient[..., None, None] * context.saved_tensors[0], None, None


class NoncrossingGraphs(Distribution):
    """Graphs of one family, each with a probability proportional to e ** (sum of arc scores).

    `scores` is (n, n), or (batch, n, n) with `lengths` (batch,). Graphs are 0/1 tensors of the
    scores' shape, dtype and device. `log_partition` and `log_prob` are differentiable, once.
    """

    arg_constraints: ClassVar[dict[str, constraints.Constraint]] = {}
    support = constraints.independent(constraints.boolean, 2)  # type: ignore[no-untyped-call]

    def __init__(
        self,
        scores: Tensor,
        lengths: Tensor | Sequence[int] | None = None,
        family: str = "acyclic",
        validate_args: bool | None = None,
    ) -> None:
        if not scores.is_floating_point():
            raise ValueError(f"scores must be a floating-point tensor, not {scores.dtype}")
        self._problem = Problem(scores, lengths, family)
        self.scores, self.lengths, self.family = scores, lengths, family
        super().__init__(scores.shape[:-2], scores.shape[-2:], validate_args)

    def _call(self, function: Any, *arguments: Any) -> Any:
        return function(self.scores, *arguments, lengths=self.lengths, family=self.family)

    @property
    def log_partition(self) -> Tensor:
        """log Z: a scalar, or (batch,)."""
        if torch.is_grad_enabled() and self.scores.requires_grad:
            total: Tensor = _LogPartition.apply(self.scores, self.lengths, self.family)  # type: ignore[no-untyped-call]
        else:
            total = self._call(inference.log_partition)
        return total

    @property
    def marginals(self) -> Tensor:
        """The probability of each arc, shaped like the scores."""
        return torch.as_tensor(self._call(inference.marginals))

    @property
    def mean(self) -> Tensor:
        return self.marginals

    @property
    def mode(self) -> Tensor:
        """The best graph, shaped like the scores."""
        return torch.as_tensor(self._call(inference.decode)).to(self.scores.dtype)

    def entropy(self) -> Tensor:
        return torch.as_tensor(self._call(inference.entropy))

    def sample(self, sample_shape: Sequence[int] = ()) -> Tensor:
        """(*sample_shape, *scores.shape), reproducible with `torch.manual_seed`."""
        seed = int(torch.randint(2**62, ()))
        graphs: Tensor = self._call(inference.sample, torch.Size(sample_shape).numel(), seed)
        return graphs.to(self.scores.dtype).reshape(*sample_shape, *self.scores.shape)

    def topk(self, k: int) -> tuple[Tensor, Tensor]:
        """Scores (k, *batch) and graphs (k, *scores.shape), best first.

        Where a sentence has fewer than k graphs, the rest are empty and score -inf.
        """
        ranked = self._call(inference.kbest, k)
        ranked = ranked if self.batch_shape else [ranked]
        values = self.scores.new_full((k, len(ranked)), -torch.inf)
        graphs = self.scores.new_zeros((k, len(ranked), *self.event_shape))
        for sentence, pairs in enumerate(ranked):
            for rank, (score, graph) in enumerate(pairs):
                values[rank, sentence], graphs[rank, sentence] = score, graph
        return values.reshape(k, *self.batch_shape), graphs.reshape(k, *self.scores.shape)

    def log_prob(self, value: Tensor) -> Tensor:
        """The log-probability of graphs (..., *scores.shape); -inf outside the family."""
        if self._validate_args:
            self._validate_sample(value)
        arcs = value.bool() & self._problem.result(self._problem.arc_mask())
        score = torch.where(arcs, self.scores, 0).sum((-2, -1))
        return torch.where(self._contains(arcs), score - self.log_partition, -torch.inf)

    def _contains(self, arcs: Tensor) -> Tensor:
        """A graph is in the family if it is the best one when only its own arcs are rewarded."""
        flat = arcs.reshape(arcs.shape[:-2].numel(), *self.event_shape)
        sizes = torch.as_tensor(self._problem.sizes).reshape(self.batch_shape)
        lengths = sizes.expand(arcs.shape[:-2]).reshape(-1)
        best: Tensor = inference.decode(flat.float() * 2 - 1, lengths, self.family)
        return (best == flat).flatten(1).all(1).reshape(arcs.shape[:-2])
