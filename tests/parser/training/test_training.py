import json
import shutil
from collections import Counter
from dataclasses import replace
from types import SimpleNamespace
from unittest.mock import Mock
from xml.etree import ElementTree

import pytest
import torch
from helpers import DEV, TRAIN, graph, log_of, run_python, training

from ncsdp.data import read_graphs, write_graphs
from ncsdp.parser import Parser
from ncsdp.parser.network.storage import load_model
from ncsdp.parser.training import loop, run
from ncsdp.parser.training.losses import ARC_LOSSES, per_arc_loss
from ncsdp.parser.training.progress import Progress
from ncsdp.parser.training.stepper import Stepper


def corpus(tmp_path, graphs):
    write_graphs(graphs, tmp_path / "corpus.jsonl")
    return {"train": tmp_path / "corpus.jsonl", "dev": tmp_path / "corpus.jsonl"}


def test_a_model_folder(model):
    names = {"config.json", "vocabulary.json", "model.safetensors", "log.jsonl", "curve.svg"}
    assert {path.name for path in model.iterdir()} == names | {"engine.safetensors"}
    points = ElementTree.parse(model / "curve.svg").findall(".//{*}circle")
    assert len(points) == 2 * len(log_of(model))


@pytest.mark.parametrize("loss", ["hinge", "crf"])
def test_structured_losses_learn(cli, tmp_path, loss):
    cli(*training(tmp_path, f"loss={loss}", "epochs=10"))
    assert log_of(tmp_path)[-1]["dev_LF"] > 0.75
    (parsed,) = Parser.load(tmp_path).parse(["The dog slept."])
    assert all(0.3 < arc.probability <= 1 for arc in parsed.arcs)


def test_the_seed_decides_the_weights(cli, tmp_path):
    weights = []
    for index, seed in enumerate((1, 1, 2)):
        cli(*training(tmp_path / str(index), f"seed={seed}", "max_steps=1"))
        weights.append(load_model(tmp_path / str(index)).top_scorer.weight)
    assert torch.equal(weights[0], weights[1])
    assert not torch.equal(weights[0], weights[2])


def test_word_dropout_hides_words_in_training_only(model):
    encoder = load_model(model).encoder
    encoder.word_dropout = 1.0
    first, second = torch.arange(48).view(2, 1, 3, 8)
    assert torch.equal(encoder.train()(first, [])[0], encoder(second, [])[0])
    assert not torch.equal(encoder.eval()(first, [])[0], encoder(second, [])[0])


def test_recurrent_dropout_that_drops_nothing_is_the_plain_lstm(model):
    encoder, features = load_model(model).encoder, torch.arange(48).view(2, 3, 8)
    encoder.recurrent_dropout.rate = 1e-9
    torch.manual_seed(0)
    plain = encoder.eval()(features, [])[0]
    assert torch.allclose(encoder.train()(features, [])[0], plain, atol=1e-5)


def test_recurrent_dropout_cuts_units_off_from_the_next_token(model):
    encoder = load_model(model).encoder.train()
    encoder.recurrent_dropout.rate = 0.5
    torch.manual_seed(0)
    encoder(torch.arange(24).view(1, 3, 8), [])[0].square().mul(torch.rand(3, 1)).sum().backward()
    for name, weights in encoder.layers.named_parameters():
        if "weight" in name:
            unused = (weights.grad == 0).all(0).float().mean()
            assert 0.2 < unused < 0.8 if "weight_hh" in name else unused == 0


@pytest.mark.parametrize("tops", [[], [1], [0, 2]])
def test_tops_and_senses_are_learnt_from_the_corpus(cli, tmp_path, tops):
    gold = graph("a b c", [(0, 1, "x")], tops)
    gold.tokens[0] = gold.tokens[0]._replace(sense="s")
    cli(*training(tmp_path / "model", "epochs=200", "dropout=0", **corpus(tmp_path, [gold] * 3)))
    (parsed,) = Parser.load(tmp_path / "model").parse([gold.words])
    assert (parsed.tops, parsed.tokens) == (tops, gold.tokens)


@pytest.mark.parametrize("loss", ARC_LOSSES)
def test_awkward_graphs_are_trained_on(cli, tmp_path, loss):
    graphs = [
        graph("a"),
        *[graph("a b")] * 30,
        graph("a b c", [(0, 1, "x"), (1, 0, "x"), (2, 2, "loop"), (0, 1, "twin")]),
        graph("猫 想 睡 了", [(0, 2, "主"), (1, 3, "x")], [1]),
        graph("w " * 150, [(0, 149, "far")]),
    ]
    settings = f"loss={loss}", "epochs=2", "batch_tokens=20"
    notices = cli(*training(tmp_path / "model", *settings, **corpus(tmp_path, graphs))).err
    assert "all 34 graphs; 1 have crossing arcs and 1 have cycles" in notices
    assert log_of(tmp_path / "model")[-1]["tokens"] == 2 * 218


@pytest.mark.parametrize("graphs", [[], [graph("a b", tops=[0])]])
def test_a_corpus_without_arcs_is_refused(cli, tmp_path, graphs):
    error = cli(*training(tmp_path / "model", **corpus(tmp_path, graphs)), fails=True).err
    assert "training data has no arcs" in error
    assert not (tmp_path / "model").exists()


def test_section_20_is_split_off(cli, tmp_path):
    graphs = [replace(g, id=f"2{n % 21:02}01{n:03}") for n, g in enumerate(read_graphs(TRAIN))]
    files = corpus(tmp_path, graphs) | {"dev": None}
    notices = cli(*training(tmp_path / "model", "max_steps=1", **files)).err
    assert "Section 20 (14 sentences)" in notices
    assert "all 286 graphs" in notices
    assert "give --dev" in cli(*training(tmp_path / "other", dev=None), fails=True).err


@pytest.mark.parametrize(("setting", "column"), [("use_pos", "POS tags"), ("use_lemma", "lemmas")])
def test_a_model_that_needs_a_column_says_so(cli, tmp_path, setting, column):
    cli(*training(tmp_path, f"{setting}=true", "max_steps=1"))
    assert cli("parse", "--model", tmp_path, stdin=DEV.read_bytes().replace(b"NN", b"new")).out
    error = cli("parse", "--model", tmp_path, stdin=b"Dogs bark.", fails=True).err
    assert f"line 1: sentence 'Dogs bark .' has no {column}" in error


@pytest.fixture
def clock(monkeypatch):
    """Time passes only in steps, a second each, and in whatever else a test slows down."""
    state = SimpleNamespace(now=0.0, calls=Counter())

    def slow_down(owner, name, seconds):
        original = getattr(owner, name)

        def slowed(*arguments, **options):
            state.now += seconds
            state.calls[name] += 1
            return original(*arguments, **options)

        monkeypatch.setattr(owner, name, slowed)

    for module in (loop, run):
        monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: state.now))
    slow_down(Stepper, "step", 1)
    state.slow_down = slow_down
    return state


def test_the_run_fits_the_time_budget(cli, tmp_path, clock):
    rates = [Progress("", 100, step=500, seconds=s).rate_factor(10**9) for s in (10, 50, 100)]
    assert rates == pytest.approx([0.9, 0.5, 0])
    clock.slow_down(run, "read_corpus", 20)
    clock.slow_down(loop, "evaluate", 4)
    cli(*training(tmp_path, "epochs=1000000"), "--max-minutes", 2)
    assert 119 <= clock.now <= 121


@pytest.mark.parametrize(("cost", "writes"), [(1, 4), (4, 3), (40, 1)])
def test_checkpoints_take_a_bounded_share_of_the_time(cli, tmp_path, clock, cost, writes):
    clock.slow_down(loop, "save_checkpoint", cost)
    cli(*training(tmp_path, "max_steps=79", "checkpoint_seconds=20"))
    assert clock.calls["save_checkpoint"] == writes


def test_init_names_a_conflicting_key(cli, model, tmp_path):
    (path := tmp_path / "a.toml").write_text("[model]\nlayers = 5\n")
    command = *training(tmp_path / "m", "max_steps=1"), "--init", model, "--config"
    assert "model.layers is 5 here, but 2" in cli(*command, path, fails=True).err
    assert "model.use_pos stays False" in cli(*command, "pas").err


def test_tuning_the_bundled_model_without_tops_keeps_them(cli, tmp_path, dev_graphs):
    write_graphs([gold.changed(tops=[]) for gold in dev_graphs], path := tmp_path / "a.sdp")
    settings = "max_steps=12", "learning_rate=1e-3"
    cli(*training(tmp_path / "m", *settings, train=path, dev=path), "--init", "english")
    parser = Parser.load(tmp_path / "m", precision="float32")
    (parsed,) = parser.parse(["The dog wants to sleep."])
    assert parsed.tops == [2]
    assert parser._pipeline.score([parsed]).tops[0, 2] > 0


@pytest.mark.parametrize("column", ["lemma", "pos", "sense"])
def test_resuming_notices_a_changed_column(cli, tmp_path, dev_graphs, monkeypatch, column):
    write_graphs(dev_graphs, path := tmp_path / "a.sdp")
    command = training(tmp_path / "m", "max_steps=1", train=path)
    with monkeypatch.context() as patch:
        patch.setattr(Stepper, "step", Mock(side_effect=torch.OutOfMemoryError))
        assert "lower training.batch_tokens" in cli(*command, fails=True).err
    dev_graphs[0].tokens[0] = dev_graphs[0].tokens[0]._replace(**{column: "other"})
    write_graphs(dev_graphs, path)
    assert "the data differs" in cli(*command, "--resume", fails=True).err


def test_the_caller_is_not_disturbed(tmp_path):
    code = f"""
import os, random, numpy, torch
from ncsdp.parser import train
def state():
    others = random.getstate(), str(numpy.random.get_state())
    return dict(os.environ), torch.get_rng_state().tolist(), others
before = state()
train({str(DEV)!r}, {str(DEV)!r}, {str(tmp_path)!r}, config="tiny", overrides=["max_steps=2"])
print(state() == before)
"""
    assert run_python(code) == b"True\n"


def test_early_stopping(cli, tmp_path):
    assert "Stopping early" in cli(*training(tmp_path, "learning_rate=0", "patience=2")).err
    assert len(log_of(tmp_path)) == 3


def test_a_model_is_not_overwritten_unasked(cli, model, tmp_path):
    shutil.copytree(model, tmp_path, dirs_exist_ok=True)
    for flags in ([], ["--resume"]):
        assert "--overwrite" in cli(*training(tmp_path), *flags, fails=True).err
    assert (tmp_path / "model.safetensors").read_bytes() == (
        model / "model.safetensors"
    ).read_bytes()
    (notes := tmp_path / "checkpoint" / "notes.txt").parent.mkdir()
    notes.write_text("mine")
    cli(*training(tmp_path, "max_steps=1"), "--overwrite")
    assert list(notes.parent.iterdir()) == [notes]
    assert len(log_of(tmp_path)) == 1


def test_a_loss_that_is_not_finite_keeps_the_best_model(cli, tmp_path, monkeypatch):
    def failing(scores, gold):
        return per_arc_loss(scores, gold) * (torch.nan if (tmp_path / "log.jsonl").exists() else 1)

    monkeypatch.setitem(ARC_LOSSES, "per-arc", failing)
    error = cli(*training(tmp_path, "loss=per-arc"), fails=True).err
    assert "not finite" in error
    report = json.loads(cli("evaluate", DEV, "--model", tmp_path, "--json").out)
    assert report["with_tops"]["LF"] == log_of(tmp_path)[0]["dev_LF"]


def test_starting_from_a_model_adds_new_labels(cli, model, tmp_path):
    files = corpus(tmp_path, [graph("Zebras graze", [(1, 0, "eater")], [1])] * 5)
    cli(*training(tmp_path / "same", "learning_rate=0", "max_steps=1", **files), "--init", model)
    old, new = load_model(model), load_model(tmp_path / "same")
    assert new.vocabulary.labels == [*old.vocabulary.labels, "eater"]
    assert torch.equal(new.label_scorer.output.weight[:-1], old.label_scorer.output.weight)
    cli(*training(tmp_path / "tuned", "epochs=60", **files), "--init", model)
    assert log_of(tmp_path / "tuned")[-1]["dev_LF"] == 1
    error = cli(*training(tmp_path / "wide", "layers=4"), "--init", model, fails=True).err
    assert "fixes the model's shape" in error
