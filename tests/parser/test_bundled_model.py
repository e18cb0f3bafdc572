import re
import socket
from itertools import islice
from unittest.mock import Mock

import pytest
from helpers import structure

import ncsdp
from ncsdp.configs import load_config
from ncsdp.data import SAMPLE_FOLDER, InputError, evaluate, read_graphs
from ncsdp.parser import hub
from ncsdp.parser.model_files import BUNDLED_MODEL, BUNDLED_MODELS, read_config

LARGE = BUNDLED_MODELS["english-large"]


@pytest.fixture(scope="module")
def encoder():
    """The tests download nothing, so the large model runs only where its encoder is at hand."""
    try:
        return hub.locate(hub.read_source(LARGE))
    except InputError:
        pytest.skip("the encoder is absent; run `ncsdp export english-large` once")


@pytest.fixture(scope="module", params=list(BUNDLED_MODELS))
def either(request):
    if request.param == "english-large":
        request.getfixturevalue("encoder")
    return ncsdp.load(request.param)


def test_they_are_small_and_the_default_runs_in_int8(english):
    sizes = [path.stat().st_size for model in BUNDLED_MODELS.values() for path in model.iterdir()]
    assert sum(sizes) < 46_000_000
    assert english.precision == "int8"


def test_the_rebuilding_presets_have_their_settings():
    assert load_config("english-student") == read_config(BUNDLED_MODEL)
    assert load_config("english-large") == read_config(LARGE)


def test_the_large_model_names_its_encoder_exactly():
    source = hub.read_source(LARGE)
    assert source.name == read_config(LARGE).model.pretrained
    assert re.fullmatch("[0-9a-f]{40}", source.revision)
    assert re.fullmatch("[0-9a-f]{64}", source.tokenizer)


def test_the_large_model_says_what_it_lacks(cli, tmp_path, monkeypatch):
    constants = pytest.importorskip("huggingface_hub.constants")
    monkeypatch.setattr(constants, "HF_HUB_CACHE", str(tmp_path))
    monkeypatch.setenv("NCSDP_CACHE", str(tmp_path))
    monkeypatch.delenv("NCSDP_ENCODER", raising=False)
    command = "parse", "--model", "english-large"
    assert "go online once" in cli(*command, stdin=b"Hens sleep.", fails=True).err
    monkeypatch.setattr(hub, "find_spec", lambda name: None)
    assert "ncsdp[transformers]" in cli(*command, stdin=b"Hens sleep.", fails=True).err


@pytest.mark.usefixtures("encoder")
def test_the_large_model_needs_no_network_once_its_encoder_is_here(monkeypatch):
    monkeypatch.setattr("huggingface_hub.constants.HF_HUB_OFFLINE", False)
    monkeypatch.setattr(socket, "getaddrinfo", cut := Mock(side_effect=socket.gaierror))
    monkeypatch.setattr(socket.socket, "connect", cut)
    (graph,) = ncsdp.load("english-large", precision="float32").parse(["Omar slept."])
    assert structure(graph) == ([(1, 0, "ARG1")], [1])
    cut.assert_not_called()


def test_possessives_and_prefixed_verbs(either):
    (graph,) = either.parse(["The mayor's sister reopened the mill and co-founded a school."])
    assert graph.tokens[2].pos == "POS"
    assert [graph.tokens[at].lemma for at in (4, 8)] == ["reopen", "co-found"]


def test_irregular_verbs_get_their_stems_and_a_search_knows_them(either):
    stems = {"fed": "feed", "bred": "breed", "fled": "flee", "woke": "wake", "froze": "freeze"}
    graphs = either.parse([["The", "farmer", form, "the", "geese", "."] for form in stems])
    assert [graph.tokens[2].lemma for graph in graphs] == list(stems.values())
    assert all(form in either.spellings(stem) for form, stem in stems.items())


def test_a_speaker_after_an_exclamation_is_the_doer(either):
    (graph,) = either.parse(['"Hold the rope!" bellowed the skipper.'])
    assert {(6, 1, "ARG2"), (6, 8, "ARG1")} <= set(structure(graph)[0])


@pytest.mark.parametrize("command", ["Melt butter in a pot.", "cover pan with a lid"])
def test_a_clipped_command_has_its_object(either, command):
    (graph,) = either.parse([command])
    assert ((0, 1, "ARG2") in structure(graph)[0], graph.tops) == (True, [0])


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
    words, determiners = [], set()
    for gold in islice(read_graphs(SAMPLE_FOLDER / "train.sdp"), 150):
        determiners |= {
            (len(words) + h, len(words) + d) for h, d, label in structure(gold)[0] if label == "BV"
        }
        words += gold.words
    (graph,) = english.parse([words])
    found = {(arc.head, arc.dependent) for arc in graph.arcs if arc.label == "BV"}
    assert len(words) > 1000
    assert len(found & determiners) > 0.8 * len(determiners)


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
