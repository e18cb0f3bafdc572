from helpers import graph

from ncsdp.parser.training.careless import with_careless_copies


def test_copies_keep_the_graph_and_lose_case_or_stop():
    original = graph("Ann saw Oslo .", [(1, 0, "ARG1"), (1, 2, "ARG2")], [1])
    lessons = list(with_careless_copies([original] * 1000, 0.2, seed=1))
    copies = [lesson for lesson in lessons if lesson is not original]
    assert len(lessons) - len(copies) == 1000
    assert 160 < len(copies) < 240
    assert {" ".join(copy.words) for copy in copies} == {
        *("ann saw oslo .", "ann saw oslo", "Ann saw Oslo")
    }
    assert all((copy.arcs, copy.tops) == (original.arcs, original.tops) for copy in copies)


def test_a_stop_with_an_arc_stays():
    original = graph("go .", [(0, 1, "punct")], [0])
    assert list(with_careless_copies([original] * 20, 1.0, seed=1)) == [original] * 20
