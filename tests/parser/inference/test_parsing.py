import itertools
import json
import shutil

import numpy as np
import pytest
import torch
from helpers import CONLLU, DEV, REPEATED, graph, structure, table
from oracles import in_family, is_acyclic, is_noncrossing, matrix

from ncsdp.data import MAX_TOKENS, InputError, evaluate, read_graphs
from ncsdp.parser import Parser
from ncsdp.parser.network.storage import load_model


def arcs_of(parsed):
    return matrix(len(parsed.tokens), parsed.arcs)


@pytest.fixture(scope="module")
def reckless(model):
    """A parser that likes far too many arcs, so that only the decoder keeps its graphs valid."""
    network = load_model(model)
    network.arc_scorer.bilinear.weight.data *= 0.1
    network.arc_scorer.distance_bias.data += 9
    return Parser(network)


def test_the_sample_is_learnt(cli, model):
    report = json.loads(cli("evaluate", DEV, "--model", model, "--json").out)["with_tops"]
    log = map(json.loads, (model / "log.jsonl").read_text().splitlines())
    assert report["LF"] == max(entry["dev_LF"] for entry in log) > 0.9


def test_words_text_and_graphs_come_back_in_order(parser):
    sentences = [
        ["The", "dog", "slept", "."],
        "The dog wants to sleep.",
        [],
        ["Hi"],
        graph("a b", id="x"),
    ]
    graphs = parser.parse(sentences)
    assert [len(parsed.tokens) for parsed in graphs] == [4, 6, 0, 1, 2]
    assert structure(graphs[1]) == (
        [(0, 1, "BV"), (2, 1, "ARG1"), (2, 4, "ARG2"), (4, 1, "ARG1")],
        [2],
    )
    assert [token.pos for token in graphs[0].tokens] == ["DT", "NN", "VBD", "."]
    assert (graphs[4].id, sentences[4].tops, parser.parse([])) == ("x", [], [])


@pytest.mark.parametrize("sentences", ["One string.", [["a", 3]], [None], [["a", ""]]])
def test_what_is_no_list_of_sentences(parser, sentences):
    with pytest.raises(InputError, match="list of"):
        parser.parse(sentences)


@pytest.mark.parametrize("family", ["acyclic", "connected", "digraph"])
def test_graphs_are_in_their_family(reckless, dev_graphs, family):
    graphs = [arcs_of(parsed) for parsed in reckless.parse(dev_graphs, family=family)]
    assert all(in_family(arcs, family) for arcs in graphs)
    assert all(map(is_acyclic, graphs)) == (family != "digraph")


def test_crossing_adds_arcs_but_no_cycle(reckless, dev_graphs):
    plain, extended = (map(arcs_of, reckless.parse(dev_graphs, crossing=c)) for c in (False, True))
    extended = list(extended)
    assert all((a <= b).all() and is_acyclic(b) for a, b in zip(plain, extended, strict=True))
    assert not all(map(is_noncrossing, extended))


def test_a_sentence_gets_the_same_graph_alone_and_in_a_batch(parser, dev_graphs):
    sentences = [gold.words[::-1] for gold in dev_graphs] + [gold.words for gold in dev_graphs]
    for sentence, parsed in zip(sentences, parser.parse(sentences), strict=True):
        assert structure(parser.parse([sentence])[0]) == structure(parsed)


def test_gold_annotation_does_not_reach_the_output(parser, dev_graphs):
    marked = dev_graphs[0]
    marked.tokens[0] = marked.tokens[0]._replace(pos="UNSEEN", sense="gold")
    marked.arcs[0] = marked.arcs[0]._replace(label="unseen")
    parsed, plain = parser.parse([marked, marked.words])
    assert structure(parsed) == structure(plain)
    assert parsed.tokens[0] == marked.tokens[0]._replace(sense=None)
    assert evaluate([marked], [parsed])["without_tops"]["LR"] <= 1 - 1 / len(marked.arcs)


def test_quotes_and_brackets_look_alike_and_are_kept(parser):
    styles = ['" Mira \'s ( dog ) "', "“ Mira ’s ( dog ) ”", "`` Mira 's -LRB- dog -RRB- ''"]
    sentences = [style.split() for style in styles]
    first, *others = map(parser.arc_probabilities, sentences)
    assert all((first == other).all() for other in others)
    assert [parsed.words for parsed in parser.parse(sentences)] == sentences


def test_extreme_sentences(reckless):
    long = ["the", "dog", "slept", "and"] * 300
    graphs = reckless.parse([["a"], long, ["x" * 5000, "☃", "猫"], long[:2] * (MAX_TOKENS // 2)])
    assert [len(parsed.tokens) for parsed in graphs] == [1, 1200, 3, MAX_TOKENS]
    assert graphs[1].arcs
    assert in_family(arcs_of(graphs[1]), "acyclic")


@pytest.mark.parametrize("before", [1, 1500])
def test_a_sentence_beyond_the_limit_is_named(cli, model, before):
    error = cli("parse", "--model", model, stdin=b"a .\n" * before + b"hen " * 9000, fails=True)
    assert f"line {before + 1}: sentence 'hen hen" in error.err
    assert "limit is 2,048" in error.err
    assert error.out == ""


def test_an_early_fault_is_reported_before_the_model_is_loaded(cli, tmp_path):
    error = cli("parse", "--model", tmp_path / "absent", stdin=b"hen " * 9000, fails=True).err
    assert "limit is 2,048" in error


def test_threads_change_no_graph(parser, dev_graphs, set_threads):
    set_threads(1)
    alone = list(map(structure, parser.parse(dev_graphs)))
    set_threads(4)
    assert list(map(structure, parser.parse(dev_graphs))) == alone


def test_parsing_streams(parser):
    endless = itertools.repeat(["dog"] * 40)
    assert len(next(parser.stream(endless)).tokens) == 40


def test_kbest_and_probabilities(parser):
    sentence = "The dog wants to sleep."
    ranked, (best,) = parser.kbest(sentence, 5), parser.parse([sentence])
    assert structure(ranked[0][1]) == structure(best)
    assert len({str(parsed) for _, parsed in ranked}) == 5
    probabilities = parser.arc_probabilities(sentence)
    assert ((probabilities > 0.5) == arcs_of(best)).all()
    assert [arc.probability for arc in best.arcs] == [probabilities[arc[:2]] for arc in best.arcs]


def columns(text, count):
    return [line.split("\t")[:count] for line in text.splitlines()]


def test_parse_keeps_ids_and_columns(cli, model):
    assert columns(cli("parse", DEV, "--model", model).out, 4) == columns(DEV.read_text(), 4)
    parsed = cli("parse", "--model", model, stdin=CONLLU.encode()).out
    assert columns(parsed, 8) == columns(CONLLU, 8)
    assert "SpaceAfter=No" in parsed
    assert not any(gold in parsed for gold in ("3:aux", "3.1:dep", "3:conj"))
    assert "\t0\tRoot\t" in cli("parse", "--model", model, stdin=REPEATED.encode()).out


@pytest.mark.parametrize("content", ["Dogs bark.", "Dogs bark .", table("#1\n1 Dogs dog NNS")])
def test_input_without_arcs_gives_sdp_2015(cli, model, tmp_path, content):
    cli("parse", "--model", model, "--output", tmp_path / "out.txt", stdin=content.encode())
    assert read_graphs(tmp_path / "out.txt").format == "sdp2015"


def test_an_empty_file_gives_an_empty_file(cli, model):
    assert cli("parse", "--model", model).out == ""


def test_precisions_agree(model):
    exact, quick = (Parser.load(model, precision=name) for name in ("float32", "bfloat16"))
    both = [parser.arc_probabilities("The cat slept.") for parser in (exact, quick)]
    assert np.allclose(*both, atol=0.05)


@pytest.mark.skipif(torch.cuda.is_available(), reason="this machine has a GPU")
def test_a_missing_device(cli, model):
    assert "no device cuda" in cli("parse", "--model", model, "--device", "cuda", fails=True).err


@pytest.mark.parametrize(
    ("name", "damage", "message"),
    [
        ("model.safetensors", lambda content: content[:-100], "damaged, cut short"),
        ("vocabulary.json", lambda content: content[:-100], "damaged, cut short"),
        ("vocabulary.json", lambda content: content.replace(b"word:dog", b"word:cod"), "another"),
        ("config.json", lambda content: content.replace(b'version": ', b'version": 9'), "upgrade"),
        ("config.json", lambda content: b"{}", "no format version"),
    ],
)
def test_damaged_models(cli, model, tmp_path, name, damage, message):
    shutil.copytree(model, tmp_path, dirs_exist_ok=True)
    (tmp_path / name).write_bytes(damage((model / name).read_bytes()))
    assert message in cli("parse", "--model", tmp_path, fails=True).err
