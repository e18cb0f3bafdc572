import tracemalloc

from helpers import graph

from ncsdp.parser.training import spool


def test_graphs_come_back_whole_in_any_order(dev_graphs, tmp_path, monkeypatch):
    monkeypatch.setattr(spool, "_BYTES_IN_MEMORY", 1000)
    stored = spool.GraphSpool(dev_graphs[:-1], near=tmp_path / "not yet made")
    assert stored[3].tokens == dev_graphs[3].tokens
    stored.append(dev_graphs[-1])
    for found, expected in zip(stored, dev_graphs, strict=True):
        assert (found.tokens, found.arcs, found.tops) == (
            expected.tokens,
            expected.arcs,
            expected.tops,
        )
    assert not list(tmp_path.iterdir())


def test_memory_does_not_grow_with_the_words(monkeypatch):
    monkeypatch.setattr(spool, "_BYTES_IN_MEMORY", 1000)
    tracemalloc.start()
    stored = spool.GraphSpool(graph([f"{number:>500}"] * 4) for number in range(2000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (len(stored), peak < 100_000) == (2000, True)
