import pytest
from helpers import structure

from ncsdp.configs import load_config
from ncsdp.data import evaluate, read_graphs
from ncsdp.parser.model_files import BUNDLED_MODEL, read_config
from ncsdp.parser.training.distillation import finishing


def test_it_is_small_and_runs_in_int8(english):
    assert sum(path.stat().st_size for path in BUNDLED_MODEL.iterdir()) <= 28_000_000
    assert english.precision == "int8"


def test_the_rebuilding_preset_has_its_settings():
    assert finishing(load_config("english-again")) == read_config(BUNDLED_MODEL)


@pytest.mark.parametrize("flags", [[], ["--model", "english"]])
def test_it_is_used_when_no_other_is_named(cli, flags):
    rows = cli("parse", *flags, stdin=b"The dog wants to sleep.").out.splitlines()
    assert rows[3].split("\t") == ["2", "dog", "dog", "NN", "-", "-", "n", "BV", "ARG1", "ARG1"]


def test_lemmas(english):
    (graph,) = english.parse(["The children were studying and went to two cities in France."])
    lemmas = "the child be study and go to two city in France"
    assert [token.lemma for token in graph.tokens] == [*lemmas.split(), None]


def test_a_question(english):
    (graph,) = english.parse(["Which book did you buy?"])
    assert structure(graph) == ([(0, 1, "BV"), (4, 1, "ARG2"), (4, 3, "ARG1")], [4])


def test_a_very_long_sentence_keeps_its_local_arcs(english):
    (graph,) = english.parse([["the", "dog", "chased", "a", "cat", "and"] * 200])
    assert sum(arc.label == "BV" and arc.dependent == arc.head + 1 for arc in graph.arcs) > 360


def test_the_official_graphs_from_tokens_and_from_raw_text(english, shared):
    folder = shared / "corpora" / "sdp-samples"
    gold = list(read_graphs(folder / "2015-dm.sdp"))
    raw = {graph.id: graph for graph in read_graphs(folder / "sentences.txt")}
    from_tokens, from_text = (
        evaluate(gold, english.parse(sentences))["with_tops"]["LF"]
        for sentences in ([graph.words for graph in gold], [raw[graph.id] for graph in gold])
    )
    assert from_tokens >= 0.925
    assert from_text == from_tokens
