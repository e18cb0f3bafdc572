"""The int8 engine, against torch as the reference."""

import json
import shutil
import subprocess
import threading

import numpy as np
import pytest
import torch
from helpers import NCSDP, ROOT, modules_after, run_python, structure, training
from oracles import in_family

import ncsdp
from ncsdp.data import evaluate, read_graphs
from ncsdp.decoding import decode
from ncsdp.decoding.sparse import decode_sparse
from ncsdp.parser import Parser
from ncsdp.parser.model_files import ENGINE, WEIGHTS
from ncsdp.parser.network.storage import load_model, save_model

OLD = ROOT / "tests" / "stored" / "version-1"


def test_parsing_imports_no_heavy_library(model):
    code = f"""
import ncsdp
from ncsdp.scripts.main import main
ncsdp.load({str(model)!r}).parse(["The dog slept."])
assert not main(["parse", {str(OLD / "corpus.sdp")!r}, "--crossing", "--to", "events"])
"""
    assert modules_after(code).isdisjoint({"torch", "numba", "onnx"})


@pytest.mark.parametrize("settings", [[], ["use_lemma=true", "use_pos=true", "layers=3"]])
def test_it_computes_what_torch_does(cli, tmp_path, dev_graphs, settings):
    cli(*training(tmp_path, "max_steps=60", *settings))
    quick, exact = ncsdp.load(tmp_path), ncsdp.load(tmp_path, precision="float32")
    assert quick.precision == "int8"
    # Longer than the reach of the first guess, too.
    long = dev_graphs[0].changed(tokens=[t for gold in dev_graphs[:15] for t in gold.tokens])
    for sentence in [*dev_graphs[:20], long]:
        difference = quick.arc_probabilities(sentence) - exact.arc_probabilities(sentence)
        assert np.abs(difference).max() < 0.1
    assert evaluate(exact.parse(dev_graphs), quick.parse(dev_graphs))["with_tops"]["LF"] > 0.97


def test_a_whole_dev_file_alone_in_batches_and_against_float32(english, shared):
    gold = list(read_graphs(shared / "corpora" / "deepbank-dm" / "dev.sdp.gz"))
    words = [graph.words for graph in gold]
    together = ncsdp.load(threads=3).parse(words, crossing=True)
    # Equal graphs have equal probabilities too, to the last bit.
    assert together == [english.parse([sentence], crossing=True)[0] for sentence in words]
    assert together[::-3] == ncsdp.load(threads=1).parse(words[::-3], crossing=True)
    exact = ncsdp.load(precision="float32").parse(words, crossing=True)
    quick, reference = (evaluate(gold, found)["with_tops"]["LF"] for found in (together, exact))
    assert quick > reference - 0.001


@pytest.mark.parametrize("family", ["acyclic", "digraph", "connected"])
def test_the_search_among_few_arcs_finds_what_the_chart_does(family):
    random = np.random.default_rng(0)
    for size, shift in (1, 0), (2, 0), (5, 0), (9, -0.8), (14, -1.1), (30, -1.9), (30, -1.4):
        scores = (random.normal(size=(40, size, size)) + shift).astype(np.float32)
        found = decode_sparse(scores, family)
        assert (found == decode(scores, family=family)).all()
        assert in_family(found[0], family)


def test_an_older_model_parses_before_and_after_export(cli, tmp_path):
    folder = shutil.copytree(OLD, tmp_path / "old")
    before = {path: path.read_bytes() for path in folder.iterdir() if path.is_file()}
    expected = json.loads((folder / "expected.json").read_text())
    assert f"ncsdp export {folder}" in cli("parse", "--model", folder, stdin=b"Hi.").err
    in_memory = ncsdp.load(folder, precision="int8")
    assert not (folder / ENGINE).exists()  # so a read-only folder will do
    cli("export", folder)
    for parser in in_memory, ncsdp.load(folder):
        found = parser.arc_probabilities(expected["sentence"]).flatten()
        assert (parser.precision, found) == (
            "int8",
            pytest.approx(expected["probabilities"], abs=0.03),
        )
    assert all(path.read_bytes() == content for path, content in before.items())


@pytest.mark.parametrize("fault", ["other weights", "cut short", "a changed byte"])
def test_an_engine_that_does_not_match_is_never_used(cli, model, tmp_path, fault):
    shutil.copytree(model, tmp_path, dirs_exist_ok=True)
    content = (tmp_path / ENGINE).read_bytes()
    if fault == "other weights":
        network = load_model(tmp_path)
        network.arc_scorer.distance_bias.data -= 100
        save_model(network, tmp_path)
        assert (tmp_path / WEIGHTS).read_bytes() != (model / WEIGHTS).read_bytes()
        assert not ncsdp.load(tmp_path, precision="int8").parse(["The dog slept."])[0].arcs
    else:
        changed = content[:-999] + bytes([content[-999] ^ 1]) + content[-998:]
        (tmp_path / ENGINE).write_bytes(content[:-999] if fault == "cut short" else changed)
    assert ncsdp.load(tmp_path).precision != "int8"
    assert "does not match" in cli("parse", "--model", tmp_path, stdin=b"Hi.").err


def test_the_network_is_there_and_changes_to_it_count(model):
    parser = ncsdp.load(model)
    (before,) = parser.parse(["The dog slept."])
    assert structure(Parser(load_model(model)).parse([before])[0]) == structure(before)
    assert (parser.network.config.model.layers, parser.precision) == (2, "int8")
    with torch.no_grad():
        parser.network.arc_scorer.distance_bias -= 100
    assert before.arcs != parser.parse([before])[0].arcs == []


@pytest.mark.parametrize(
    ("lines", "flags"),
    [
        (["Hi", "", "We ran. It rained."], ["--to", "jsonl"]),
        (['["Hi"]', "", '{"tokens": [1]}'], []),
    ],
)
def test_each_line_is_answered_at_once(lines, flags):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    command = [*NCSDP, "parse", "--line-buffered", *flags]
    with subprocess.Popen(command, text=True, bufsize=1, **pipes) as process:
        watchdog = threading.Timer(120, process.kill)
        watchdog.start()
        answers = []
        for line in lines:
            process.stdin.write(line + "\n")
            answers.append(process.stdout.readline())
        error = process.communicate()[1]
        watchdog.cancel()
    sizes = [len(json.loads(answer)["tokens"]) for answer in answers if answer]
    assert (sizes, "line 3" in error) == (([1, 0, 6], False) if flags else ([1, 0], True))


def test_a_second_process_compiles_nothing():
    code = "import logging, sys; logging.basicConfig(level=20, stream=sys.stdout)\n"
    code += "from ncsdp.decoding import decode, kbest\n"
    code += "decode([[0, 1], [1, 0]]); kbest([[0, 1], [1, 0]], 2)"
    run_python(code)
    assert run_python(code) == b""
