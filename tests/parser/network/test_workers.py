import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import torch

from ncsdp.parser.network.workers import side_by_side


def threads_seen_by_a_new_thread():
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(torch.get_num_threads).result()


@pytest.mark.parametrize(("threads", "workers", "each"), [(1, 1, 1), (2, 2, 1), (8, 4, 2)])
def test_workers_share_the_threads_and_give_them_back(set_threads, threads, workers, each):
    set_threads(threads)
    together = threading.Barrier(workers, timeout=60)

    def work(item):
        together.wait()
        return item, torch.get_num_threads()

    assert side_by_side(work, range(8)) == [(item, each) for item in range(8)]
    assert torch.get_num_threads() == threads_seen_by_a_new_thread() == threads


def test_an_error_reaches_the_caller(set_threads):
    set_threads(2)
    with pytest.raises(ZeroDivisionError):
        side_by_side(lambda number: 1 / number, [2, 1, 0, 3])
    assert threads_seen_by_a_new_thread() == 2
