"""Files that each format version wrote must keep opening. Never regenerate them."""

import importlib
import json
import shutil
import subprocess
import sys
import tomllib
from dataclasses import asdict
from importlib.util import find_spec

import pytest
from helpers import ROOT, imports_torch

from ncsdp.configs import load_config
from ncsdp.parser import Parser
from ncsdp.parser.network.storage import load_model

STORED = ROOT / "tests" / "stored"


@pytest.fixture(autouse=True)
def published_encoder(folder, monkeypatch):
    """A model with adapters only names its encoder, so a copy of that lies beside it."""
    if (folder / "published").exists():
        monkeypatch.setenv("NCSDP_ENCODER", str(folder / "published"))


def each_with(name):
    """Runs a test on every stored folder that has this file."""
    needs_transformers = pytest.mark.skipif(not find_spec("transformers"), reason="no transformers")
    folders = [
        pytest.param(
            folder,
            id=folder.relative_to(STORED).as_posix(),
            marks=[needs_transformers] if any(folder.glob("encoder*")) else [],
        )
        for folder in sorted(path.parent for path in STORED.rglob(name))
    ]
    assert folders
    return pytest.mark.parametrize("folder", folders)


@each_with("expected.json")
def test_a_stored_model_gives_its_old_answers(folder):
    expected = json.loads((folder / "expected.json").read_text())
    parser = Parser.load(folder, precision="float32")
    found = parser.arc_probabilities(expected["sentence"]).flatten().tolist()
    assert found == pytest.approx(expected["probabilities"], abs=1e-4)
    for precision, graphs in expected.get("graphs", {}).items():
        # The products of int8 are exact, but a last bit of a float can change how it is rounded.
        tolerance = 0.02 if precision == "int8" else 1e-4
        parser = Parser.load(folder, precision=precision)
        parsed = parser.parse([form for form, *_ in graph["tokens"]] for graph in graphs)
        for graph, old in zip(parsed, graphs, strict=True):
            assert (list(map(list, graph.tokens)), graph.tops) == (old["tokens"], old["tops"])
            assert list(map(list, graph.arcs)) == [
                [*arc, pytest.approx(probability, abs=tolerance)]
                for *arc, probability in old["arcs"]
            ]


@each_with("engine.safetensors")
def test_a_stored_engine_runs_without_torch(folder):
    assert not imports_torch(f"import ncsdp; ncsdp.load({str(folder)!r}).parse(['Dogs bark'])")


@each_with("settings.toml")
def test_stored_settings_keep_their_values(folder):
    written = tomllib.loads((folder / "settings.toml").read_text())
    described = json.loads((folder / "config.json").read_text())
    config = load_model(folder).config
    for stored, loaded in (written, load_config(folder / "settings.toml")), (described, config):
        for section, values in asdict(loaded).items():
            assert stored[section].items() <= values.items()
    for key in ("recurrent_dropout", "word_dropout"):
        assert getattr(config.training, key) == described["training"].get(key, 0)


@each_with("checkpoint")
def test_a_stored_checkpoint_resumes(cli, folder, tmp_path):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    corpus = STORED / folder.relative_to(STORED).parts[0] / "corpus.sdp"
    notices = cli("train", "--train", corpus, "--dev", corpus, "--output", tmp_path, "--resume").err
    assert "Resuming at step 30" in notices
    assert not (tmp_path / "checkpoint").exists()


@each_with("program.py")
def test_a_released_program_runs(folder, tmp_path):
    result = subprocess.run(
        [sys.executable, folder / "program.py"], cwd=tmp_path, capture_output=True, text=True
    )
    assert result.stdout == "done\n", result.stderr


@each_with("names.txt")
def test_released_import_paths_work(folder):
    for path, *names in map(str.split, (folder / "names.txt").read_text().splitlines()):
        module = importlib.import_module(path)
        assert [name for name in names if not hasattr(module, name)] == [], path
