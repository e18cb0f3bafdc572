"""What training minimises. Arc losses take scores and gold arcs, both (batch, n, n), and sum."""

from collections.abc import Callable

import torch
from torch import Tensor, nn
from torch.nn import functional

from ncsdp.decoding import NoncrossingGraphs, decode
from ncsdp.parser.network.model import Network, Scores
from ncsdp.parser.training.examples import IGNORED, Batch

_FIRST_GUESS_WEIGHT = 0.5
_TAG_WEIGHTS = {"pos": 0.3, "lemma": 0.5, "sense": 0.3, "role": 0.5}


def project(gold: Tensor) -> Tensor:
    """The largest noncrossing acyclic subgraph; of equally large ones, that with shorter arcs."""
    size = gold.shape[-1]
    positions = torch.arange(size, dtype=torch.float64)
    # All these discounts together are worth less than one arc.
    weights = 1 - (positions - positions[:, None]).abs() / (2 * size * size)
    projected: Tensor = decode(gold.cpu() * weights)
    return projected.to(gold.device)


def per_arc_loss(scores: Tensor, gold: Tensor) -> Tensor:
    """Binary cross-entropy. It needs no projection: every gold arc counts as right."""
    pairs = 1 - torch.eye(scores.shape[-1], device=scores.device)
    return functional.binary_cross_entropy_with_logits(scores, gold.float(), pairs, reduction="sum")


def _restrict(scores: Tensor, gold: Tensor) -> tuple[Tensor, Tensor]:
    """The projected gold graph, and scores in which the gold arcs it leaves out do not compete."""
    target = project(gold)
    return target, scores.masked_fill(gold & ~target, -torch.inf)


def hinge_loss(scores: Tensor, gold: Tensor) -> Tensor:
    """The gold graph must beat every other by the number of arcs in which they differ."""
    target, allowed = _restrict(scores, gold)
    rival: Tensor = decode(allowed + torch.where(target, -1, 1))
    return (scores * (rival.float() - target.float())).sum() + (rival != target).sum()


def crf_loss(scores: Tensor, gold: Tensor) -> Tensor:
    """The negative log-likelihood of the gold graph among all noncrossing acyclic ones."""
    target, allowed = _restrict(scores, gold)
    return NoncrossingGraphs(allowed).log_partition.sum() - (scores * target).sum()


ARC_LOSSES: dict[str, Callable[[Tensor, Tensor], Tensor]] = {
    "per-arc": per_arc_loss,
    "hinge": hinge_loss,
    "crf": crf_loss,
}


def _tag_loss(network: Network, states: Tensor, kind: str, tags: Tensor) -> Tensor:
    """Cross-entropy over all tags, or over each token's own choices; see `Batch.tags`."""
    if not network.vocabulary.is_restricted(kind):
        logits = network.taggers[kind](states).flatten(0, 1).float()
        return functional.cross_entropy(
            logits, tags.flatten(), ignore_index=IGNORED, reduction="sum"
        )
    tokens, is_right = tags[:, 0], tags[:, 2].bool()
    scores: Tensor = network.taggers[kind](states, tokens, tags[:, 1])
    zeros = scores.new_zeros(states.shape[0] * states.shape[1])
    peaks = zeros.scatter_reduce(0, tokens, scores.detach(), "amax", include_self=False)
    shifted = scores - peaks[tokens]
    totals = zeros.index_add(0, tokens, shifted.exp())
    return totals[tokens[is_right]].log().sum() - shifted[is_right].sum()


class Objective(nn.Module):
    """A batch's summed loss. It is a module so that DistributedDataParallel can wrap it."""

    def __init__(self, network: Network) -> None:
        super().__init__()
        self.network = network

    def forward(self, batch: Batch) -> Tensor:
        network = self.network
        scores: Scores = network(batch.features, batch.words)
        targets = torch.zeros_like(scores.arcs)
        targets[batch.arcs[:, 0], batch.arcs[:, 1], batch.arcs[:, 2]] = batch.certainties
        # The chart refuses scores that are not finite. The per-arc loss passes them on to the
        # gradient, where all processes notice them together.
        name = network.config.training.loss if scores.arcs.isfinite().all() else "per-arc"
        labels = network.label_scorer(scores.states, batch.arcs[:, :3])
        label_losses = functional.cross_entropy(labels, batch.arcs[:, 3], reduction="none")
        top_loss = functional.binary_cross_entropy_with_logits(
            scores.tops, batch.tops, reduction="none"
        )
        # Like a sentence without tags, one without tops must not teach that there are none.
        top_loss = top_loss * batch.tops.amax(1, keepdim=True)
        loss = (
            ARC_LOSSES[name](scores.arcs, targets if name == "per-arc" else targets >= 0.5)
            + _FIRST_GUESS_WEIGHT * per_arc_loss(scores.first_guess, targets)
            + (label_losses * batch.certainties).sum()
            + top_loss.sum()
        )
        for kind, tags in batch.tags.items():
            loss = loss + _TAG_WEIGHTS[kind] * _tag_loss(network, scores.states, kind, tags)
        return loss
