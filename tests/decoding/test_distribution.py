import numpy as np
import pytest
import torch
from oracles import all_graphs, matrix

from ncsdp.decoding import FAMILIES, NoncrossingGraphs, decode, marginals


def random_scores(*shape):
    return torch.randn(shape, generator=torch.Generator().manual_seed(0), dtype=torch.float64)


@pytest.mark.parametrize("family", FAMILIES)
def test_log_partition_has_the_right_gradient(family):
    scores = random_scores(3, 4, 4).requires_grad_()
    assert torch.autograd.gradcheck(
        lambda scores: NoncrossingGraphs(scores, [4, 1, 3], family).log_partition, scores
    )


@pytest.mark.parametrize("family", FAMILIES)
def test_methods_agree_with_enumeration(family):
    distribution = NoncrossingGraphs(random_scores(4, 4), family=family)
    graphs = torch.from_numpy(all_graphs(4, family)).double()
    log_probabilities = distribution.log_prob(graphs)
    probabilities = log_probabilities.exp()
    assert probabilities.sum() == pytest.approx(1)
    assert torch.equal(distribution.mode, graphs[probabilities.argmax()])
    assert torch.allclose(distribution.marginals, torch.tensordot(probabilities, graphs, 1))
    assert torch.allclose(distribution.entropy(), -probabilities @ log_probabilities)
    values, best = distribution.topk(5)
    assert torch.allclose(values - distribution.log_partition, log_probabilities.topk(5).values)
    assert torch.equal(best[0], distribution.mode)


def test_graphs_outside_the_family_are_impossible():
    outside = [matrix(4, [(0, 2), (1, 3)]), matrix(4, [(0, 1), (1, 0)])]
    log_probabilities = NoncrossingGraphs(random_scores(4, 4)).log_prob(
        torch.tensor(np.array(outside))
    )
    assert log_probabilities.tolist() == [-np.inf, -np.inf]
    connected = NoncrossingGraphs(random_scores(4, 4), family="connected")
    assert connected.log_prob(torch.zeros(4, 4)) == -np.inf


def test_log_prob_is_differentiable_beside_forbidden_arcs():
    scores = random_scores(4, 4)
    scores[0, 3] = -torch.inf
    distribution = NoncrossingGraphs(scores.requires_grad_())
    distribution.log_prob(distribution.mode).backward()
    assert torch.allclose(scores.grad, distribution.mode - distribution.marginals)


@pytest.mark.parametrize("dtype", [torch.float64, torch.float32, torch.float16, torch.bfloat16])
def test_results_keep_their_dtype_and_shape(dtype):
    scores = random_scores(2, 5, 5).to(dtype).requires_grad_()
    distribution = NoncrossingGraphs(scores, torch.tensor([5, 2]))
    samples, (values, best) = distribution.sample((3, 4)), distribution.topk(4)
    results = [
        (distribution.log_partition, (2,)),
        (distribution.entropy(), (2,)),
        (distribution.mode, (2, 5, 5)),
        (marginals(scores), (2, 5, 5)),
        (samples, (3, 4, 2, 5, 5)),
        (distribution.log_prob(samples), (3, 4, 2)),
        (values, (4, 2)),
        (best, (4, 2, 5, 5)),
    ]
    for result, shape in results:
        assert (result.dtype, result.shape) == (dtype, shape)
    assert values[:, 1].isfinite().tolist() == [True, True, True, False]
    assert decode(scores).dtype == torch.bool


def test_samples_follow_the_torch_seed():
    distribution = NoncrossingGraphs(random_scores(6, 6))
    torch.manual_seed(3)
    first, second = distribution.sample((5,)), distribution.sample((5,))
    torch.manual_seed(3)
    assert torch.equal(first, distribution.sample((5,)))
    assert not torch.equal(first, second)
