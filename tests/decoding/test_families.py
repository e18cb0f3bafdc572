"""The contract that every family keeps, against enumeration and the reference chart."""

import math

import numpy as np
import pytest
from oracles import all_graphs, in_family, score_of

from ncsdp.decoding import count, decode, derive, entropy, kbest, log_partition, marginals, sample
from ncsdp.decoding.reference import COUNTING, LOG, Chart, best_derivation

PUBLISHED = {
    "acyclic": [1, 3, 25, 335, 5521, 101551, 1998753, 41188543, 877423873, 19166868607],
    "connected": [1, 2, 18, 242, 3890, 69074, 1306466, 25809826, 526358946, 10997782882],
    "digraph": [1, 4, 64, 1792, 62464, 2437120, 101859328, 4459528192, 201889939456],
    "undirected": [1, 2, 8, 48, 352, 2880, 25216, 231168, 2190848],
    "connected-undirected": [1, 1, 4, 23, 156, 1162, 9192, 75819, 644908, 5616182],
}
pytestmark = pytest.mark.parametrize("family", PUBLISHED)


def varied_scores(n, seed=0):
    """(14, n, n): dense, sparse, tied, all-negative, all-zero and partly forbidden scores."""
    random = np.random.default_rng([seed, n])
    forbidden = np.where(random.random((3, n, n)) < 0.4, -np.inf, random.normal(size=(3, n, n)))
    forbidden[:, np.arange(n - 1), np.arange(1, n)] = -0.5  # leaves a connected graph
    return np.concatenate(
        [
            random.normal(size=(3, n, n)) * 2,
            random.normal(size=(3, n, n)) - 1,
            random.integers(-1, 2, size=(3, n, n)),
            -random.random((1, n, n)),
            np.zeros((1, n, n)),
            forbidden,
        ]
    )


def test_counts_are_the_published_ones(family):
    for n, published in enumerate(PUBLISHED[family], 1):
        assert count(n, family) == published
        assert Chart(n, lambda head, dependent: 1, COUNTING, family).total() == published
        assert n > 5 or len(all_graphs(n, family)) == published


def test_uniform_scores_give_the_count(family):
    expected = math.log(count(200, family))
    assert log_partition(np.zeros((200, 200)), family=family) == pytest.approx(expected, rel=1e-11)
    assert entropy(np.zeros((200, 200)), family=family) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("n", range(6))
def test_every_quantity_matches_enumeration(family, n):
    graphs, batch = all_graphs(n, family), varied_scores(n)
    functions = (decode, log_partition, marginals, entropy)
    together = [function(batch, family=family) for function in functions]
    for index, scores in enumerate(batch):
        totals = score_of(graphs, scores)
        log_z = np.logaddexp.reduce(totals)
        probabilities = np.exp(totals - log_z)
        possible = probabilities[probabilities > 0]
        alone = [function(scores, family=family) for function in functions]
        assert (alone[0] == together[0][index]).all()
        for best, partition, arcs, nats in (alone, [result[index] for result in together]):
            assert in_family(best, family)
            assert score_of(best, scores) == pytest.approx(totals.max())
            assert partition == pytest.approx(log_z, abs=1e-10)
            assert arcs == pytest.approx(np.tensordot(probabilities, graphs, 1), abs=1e-10)
            assert nats == pytest.approx(-(possible * np.log(possible)).sum(), abs=1e-10)


@pytest.mark.parametrize("n", range(6))
def test_kbest_matches_enumeration(family, n):
    batch, k = varied_scores(n)[::2], 400
    for scores, ranked in zip(batch, kbest(batch, k, family), strict=True):
        totals = np.sort(score_of(all_graphs(n, family), scores))[::-1]
        assert [score for score, _ in ranked] == pytest.approx(totals[totals > -np.inf][:k])
        assert len({graph.tobytes() for _, graph in ranked}) == len(ranked)
        for score, graph in ranked[::9]:
            assert in_family(graph, family)
            assert score_of(graph, scores) == pytest.approx(score)


def test_samples_have_the_right_frequencies(family):
    graphs, scores, draws = all_graphs(4, family), varied_scores(4)[-1], 20_000
    weights = np.exp(score_of(graphs, scores))
    expected = draws * weights / weights.sum()
    index = {graph.tobytes(): number for number, graph in enumerate(graphs)}
    samples = sample(scores, draws, seed=1, family=family)
    seen = np.bincount([index[graph.tobytes()] for graph in samples], minlength=len(graphs))
    assert not seen[expected == 0].any()
    assert (abs(seen - expected) <= 4.5 * np.sqrt(expected) + 1).all()
    assert (samples[:50] == sample(scores, 50, seed=1, family=family)).all()
    assert (samples[:50] != sample(scores, 50, seed=2, family=family)).any()


@pytest.mark.parametrize("n", [6, 9, 19])
def test_longer_sentences_match_the_reference_chart(family, n):
    batch = varied_scores(n)[:: 1 if n < 10 else 4]
    for scores, graph in zip(batch, decode(batch, family=family), strict=True):
        assert in_family(graph, family)
        assert score_of(graph, scores) == pytest.approx(best_derivation(scores, family)[0])
        assert (decode(scores, family=family) == graph).all()
    reference = Chart(n, lambda head, dependent: batch[0, head, dependent], LOG, family)
    assert log_partition(batch[0], family=family) == pytest.approx(reference.total())


def test_padding_and_diagonal_are_ignored(family):
    lengths = [11, 0, 1, 2, 7, 11, 9, 10, 3, 6, 8, 8]
    batch = np.full((len(lengths), 11, 11), np.nan)
    for index, n in enumerate(lengths):
        batch[index, :n, :n] = varied_scores(n, index)[index]
        np.fill_diagonal(batch[index], np.inf)
    if "undirected" in family:
        batch[:, *np.tril_indices(11)] = np.nan
    samples = sample(batch, 3, seed=0, lengths=lengths, family=family)
    for function in (decode, marginals, log_partition, entropy):
        together = function(batch, lengths, family)
        for index, n in enumerate(lengths):
            alone = function(batch[index, :n, :n], family=family)
            expected = np.pad(alone, (0, 11 - n)) if alone.ndim else alone
            assert np.allclose(together[index], expected, atol=1e-10)
    for index, n in enumerate(lengths):
        assert all(in_family(graph[:n, :n], family) for graph in samples[:, index])
        assert samples[:, index].sum() == samples[:, index, :n, :n].sum()


@pytest.mark.parametrize("scale", [1, 1e6])
def test_long_sentences_and_large_scores_stay_finite(family, scale):
    scores = np.random.default_rng(0).uniform(-scale, scale, (400, 400))
    best = score_of(decode(scores, family=family), scores)
    log_z, arcs = log_partition(scores, family=family), marginals(scores, family=family)
    most = math.log(count(400, family))
    assert best - 1e-3 <= log_z <= best + most
    assert ((arcs >= 0) & (arcs <= 1)).all()
    assert (arcs * scores).sum() + entropy(scores, family=family) == pytest.approx(log_z, rel=1e-5)
    assert 0 <= entropy(scores, family=family) <= (most if scale == 1 else 1)
    assert kbest(scores, 3, family)[0][0] == pytest.approx(best)
    assert score_of(sample(scores, 1, seed=0, family=family)[0], scores) <= best + 1e-3


def test_every_graph_has_a_derivation_that_builds_it(family):
    for graph in all_graphs(4, family)[::7]:
        arcs = sorted(arc for step in derive(graph, family) for arc in step.arcs)
        assert arcs == list(map(tuple, np.argwhere(graph).tolist()))


def test_forbidding_every_arc(family):
    scores = np.full((4, 4), -np.inf)
    calls = [
        lambda: decode(scores, family=family).any(),
        lambda: log_partition(scores, family=family),
        lambda: marginals(scores, family=family).any(),
        lambda: entropy(scores, family=family),
        lambda: sample(scores, 2, family=family).any(),
        lambda: len(kbest(scores, 2, family)) - 1,
    ]
    for call in calls:
        if "connected" in family:
            with pytest.raises(ValueError, match=f"allow no {family} graph"):
                call()
        else:
            assert call() == 0
