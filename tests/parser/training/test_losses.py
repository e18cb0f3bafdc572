import numpy as np
import pytest
import torch
from oracles import all_graphs, matrix, score_of

from ncsdp.parser.training.losses import ARC_LOSSES, crf_loss, hinge_loss, project

# 0 → 3 crosses both 1 → 4 and 2 → 4.
GOLD = torch.from_numpy(matrix(5, [(0, 3), (1, 4), (2, 4)]))[None]
KEPT = matrix(5, [(1, 4), (2, 4)])


@pytest.fixture
def scores():
    return torch.randn(1, 5, 5, generator=torch.Generator().manual_seed(0), requires_grad=True)


def test_projection_keeps_as_many_arcs_as_any_graph_can():
    golds = np.random.default_rng(0).random((60, 5, 5)) < 0.3
    for gold, kept in zip(golds, project(torch.from_numpy(golds)).numpy(), strict=True):
        assert (kept <= gold).all()
        assert kept.sum() == score_of(all_graphs(5, "acyclic"), gold).max()


def test_structured_losses_match_enumeration(scores):
    graphs = all_graphs(5, "acyclic")
    graphs = graphs[~graphs[:, 0, 3]]
    margins = score_of(graphs, scores.detach().numpy()) - score_of(KEPT, scores.detach().numpy())
    assert crf_loss(scores, GOLD).item() == pytest.approx(np.logaddexp.reduce(margins), rel=1e-5)
    costs = (graphs != KEPT).sum(axis=(1, 2))
    assert hinge_loss(scores, GOLD).item() == pytest.approx((margins + costs).max(), rel=1e-5)


@pytest.mark.parametrize("name", ARC_LOSSES)
def test_no_gold_arc_is_punished(scores, name):
    ARC_LOSSES[name](scores + 5 * torch.from_numpy(matrix(5, [(0, 3)])), GOLD).backward()
    assert (scores.grad[GOLD] <= 0).all()
    assert (scores.grad[~GOLD] >= 0).all()
    assert scores.grad.any()
