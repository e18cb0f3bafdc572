import random
import weakref

from ncsdp.data import Graph
from ncsdp.data.grouping import drained
from ncsdp.data.memo import WordMemo


def counting(asked):
    return lambda key: asked.append(key) or f"<{key}>"


def test_answers_are_right_and_bounded_however_many_words_come():
    choose, memo = random.Random(0), WordMemo(counting([]), size=20)
    for _ in range(200):
        words = [str(choose.randrange(100)) for _ in range(10)]
        assert memo.of(words) == [f"<{word}>" for word in words]
        assert len(memo) + len(memo._older) <= 40


def test_a_common_word_is_worked_out_once_among_any_number_of_rare_ones():
    memo = WordMemo(counting(asked := []), size=20)
    for rare in range(500):
        memo.of([("the", "DT"), (str(rare), "CD")])
    assert asked.count(("the", "DT")) == 1


def test_a_huge_word_is_not_kept():
    memo, huge = WordMemo(len), "x" * 1000
    assert memo.of([huge, (huge, "NN"), "x"]) == [1000, 2, 1]
    assert list(memo) == ["x"]


def test_drained_items_are_freed_one_by_one():
    graphs = [Graph([], id=str(number)) for number in range(3)]
    alive, items = list(map(weakref.ref, graphs)), drained(graphs)
    del graphs
    assert next(items).id == "0"
    assert [one() is not None for one in alive] == [False, True, True]
    assert [graph.id for graph in items] == ["1", "2"]
