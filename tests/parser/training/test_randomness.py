import threading

import pytest
import torch
from torch import nn

from ncsdp.parser.network.workers import side_by_side
from ncsdp.parser.training.randomness import seeded

CPU = torch.device("cpu")


@pytest.mark.parametrize("rate", [0.1, 0.5, 0.9])
def test_dropout_drops_its_share_independently_and_keeps_the_mean(rate):
    with seeded(0, CPU):
        output = nn.Dropout(rate)(torch.ones(50_001, 4))
    assert output.unique().tolist() == pytest.approx([0, 1 / (1 - rate)])
    assert (output == 0).float().mean(0).tolist() == pytest.approx([rate] * 4, abs=0.01)
    assert torch.allclose(output.T.corrcoef(), torch.eye(4), atol=0.02)


def test_dropout_is_off_outside_training_and_whole_at_its_ends():
    ones = torch.ones(7)
    with seeded(0, CPU):
        assert nn.Dropout(0.5).eval()(ones).all()
        assert nn.Dropout(0.0)(ones).all()
        assert not nn.Dropout(1.0)(ones).any()


def test_threads_do_not_draw_each_others_numbers(set_threads):
    def draw(seed, wait=lambda: None):
        with seeded(seed, CPU):
            wait()
            return [torch.rand(5).tolist(), nn.Dropout()(torch.ones(41)).tolist()]

    alone = [draw(1), draw(2)]
    assert all(first != second for first, second in zip(*alone, strict=True))
    set_threads(2)
    together = threading.Barrier(2, timeout=60)
    assert side_by_side(lambda seed: draw(seed, together.wait), [1, 2]) == alone
