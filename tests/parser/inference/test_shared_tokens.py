class Word(str):
    """Such as a caller might keep an offset in."""


def test_each_caller_gets_its_own_kind_of_string_back(english):
    plain = ["The", "quokka", "slept"]
    own = list(map(Word, plain))
    for words in own, plain, own:
        (graph,) = english.parse([words])
        assert list(map(type, graph.words)) == list(map(type, words))
    assert all(found is given for found, given in zip(graph.words, own, strict=True))
