"""The int8 engine of models with a pretrained encoder."""

import pickle
import shutil
import sys
import threading
import time

import numpy as np
import pytest
import torch
from encoders import build
from helpers import DEV, ROOT, modules_after

from ncsdp.parser import Parser, engine_cache, hub, train
from ncsdp.parser.inference.int8_encoder import Int8Encoder
from ncsdp.parser.network.adapters import AdaptedEncoder
from ncsdp.parser.network.encoder_export import export_encoder
from ncsdp.pipeline import running, workers
from ncsdp.sessions import open_session

# One is beyond the encoder's 32 positions, and one has words that could pass for its marks.
SENTENCES = [
    ["hens", "sleep", "."],
    ["unbelievably", "long", "expressions"],
    ["<s>", "[SEP]", "\u200b"],
]


@pytest.fixture(scope="module")
def adapted(model, tmp_path_factory):
    folder = tmp_path_factory.mktemp("adapted")
    source = build("Roberta", folder / "source", layers=3)
    settings = [f"pretrained={source}", "adapter_rank=2", "max_steps=5"]
    train(DEV, DEV, folder / "model", config="tiny", overrides=settings, init=model)
    return folder / "model"


@pytest.mark.parametrize("kind", ["Bert", "Roberta"])
def test_the_states_are_those_of_torch(tmp_path, kind):
    torch.manual_seed(0)
    encoder = AdaptedEncoder(*hub.pin(build(kind, tmp_path, layers=3)), rank=2, depth=3)
    # As they are built, the layers barely change their input, and biases are 0.
    for weights in encoder.model.encoder.parameters():
        weights.data += 0.2 * torch.randn_like(weights)
    with torch.no_grad():
        expected = encoder(SENTENCES).numpy()
    engine = Int8Encoder(export_encoder(encoder), open_session)
    assert np.linalg.norm(engine(SENTENCES) - expected) < 0.03 * np.linalg.norm(expected)
    assert np.array_equal(engine(SENTENCES), [engine([words])[0] for words in SENTENCES])


def test_a_sentence_is_parsed_alike_alone_and_in_a_batch(adapted, dev_graphs):
    parser, sentences = Parser.load(adapted), [graph.words for graph in dev_graphs]
    assert parser.precision == "int8"
    assert parser.parse(sentences) == [parser.parse([words])[0] for words in sentences]
    exact = Parser.load(adapted, precision="float32")
    for words in sentences[:10]:
        assert parser.arc_probabilities(words) == pytest.approx(
            exact.arc_probabilities(words), abs=0.1
        )
    assert pickle.loads(pickle.dumps(parser)).parse(sentences) == parser.parse(sentences)


def test_once_built_it_needs_no_torch(cli, adapted):
    cli("export", adapted)
    assert not (adapted / "engine.safetensors").exists()
    modules = modules_after(f"import ncsdp; ncsdp.load({str(adapted)!r}).parse(['Dogs bark'])")
    assert not modules & {"torch", "transformers", "huggingface_hub"}


def test_one_of_several_builds_it_and_damage_is_mended(cli, adapted, tmp_path, monkeypatch):
    cli("export", adapted)
    exported, builds, results = engine_cache.read_cached(adapted), [], []
    monkeypatch.setenv("NCSDP_CACHE", str(tmp_path))

    def build_slowly():
        builds.append(time.sleep(0.2))
        return exported

    def start():
        results.append(engine_cache.build_once(adapted, build_slowly).graphs)

    threads = [threading.Thread(target=start) for _ in range(3)]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, threads))
    assert (len(builds), results) == (1, [exported.graphs] * 3)
    (stored,) = tmp_path.glob("engines/*.safetensors")
    stored.write_bytes(stored.read_bytes()[:-1] + b"?")
    assert "Building" in cli("parse", DEV, "--model", adapted).err
    assert "Building" not in cli("parse", DEV, "--model", adapted).err


def test_a_cache_that_cannot_be_written_only_costs_time(cli, adapted, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NCSDP_CACHE", str(tmp_path / "file"))
    assert "set NCSDP_CACHE" in cli("parse", DEV, "--model", adapted).err


@pytest.mark.parametrize("name", ["tuned", "frozen"])
def test_a_model_of_an_earlier_release_stays_on_torch_until_asked(cli, tmp_path, name):
    folder = shutil.copytree(ROOT / "tests/stored/version-2" / name, tmp_path / name)
    asked, unasked = Parser.load(folder, precision="int8"), Parser.load(folder)
    assert (asked.precision, unasked.precision != "int8") == ("int8", True)
    expected = Parser.load(folder, precision="float32").arc_probabilities("The dog sleeps.")
    assert asked.arc_probabilities("The dog sleeps.") == pytest.approx(expected, abs=0.1)
    cli("export", folder)
    assert Parser.load(folder).precision == "int8"


def test_forked_workers_parse_as_one_process_does(cli, adapted, monkeypatch):
    monkeypatch.setattr(running, "_LARGEST_JOB", 500)
    monkeypatch.setattr(workers, "_can_fork", lambda parser: sys.platform == "linux")
    command = "parse", DEV, "--model", adapted, "--to", "jsonl", "--workers"
    assert cli(*command, 1).out == cli(*command, 2).out
