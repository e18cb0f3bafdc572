"""Files that each format version wrote must keep opening. Never regenerate them."""

import importlib
import json
import shutil
import subprocess
import sys
import tomllib
from dataclasses import asdict

import pytest
from helpers import ROOT

from ncsdp.configs import load_config
from ncsdp.parser import Parser
from ncsdp.parser.network.storage import load_model

STORED = sorted((ROOT / "tests" / "stored").iterdir())
pytestmark = pytest.mark.parametrize("folder", STORED, ids=lambda folder: folder.name)


def test_a_stored_model_gives_its_old_answers(folder):
    expected = json.loads((folder / "expected.json").read_text())
    parser = Parser.load(folder, precision="float32")
    found = parser.arc_probabilities(expected["sentence"]).flatten().tolist()
    assert found == pytest.approx(expected["probabilities"], abs=1e-4)


def test_stored_settings_keep_their_values(folder):
    written = tomllib.loads((folder / "settings.toml").read_text())
    described = json.loads((folder / "config.json").read_text())
    config = load_model(folder).config
    for stored, loaded in (written, load_config(folder / "settings.toml")), (described, config):
        for section, values in asdict(loaded).items():
            assert stored[section].items() <= values.items()
    for key in ("recurrent_dropout", "word_dropout"):
        assert getattr(config.training, key) == described["training"].get(key, 0)


def test_a_stored_checkpoint_resumes(cli, folder, tmp_path):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    corpus = tmp_path / "corpus.sdp"
    notices = cli("train", "--train", corpus, "--dev", corpus, "--output", tmp_path, "--resume").err
    assert "Resuming at step 30" in notices
    assert not (tmp_path / "checkpoint").exists()


def test_a_released_program_runs(folder, tmp_path):
    result = subprocess.run(
        [sys.executable, folder / "program.py"], cwd=tmp_path, capture_output=True, text=True
    )
    assert result.stdout == "done\n", result.stderr


def test_released_import_paths_work(folder):
    for path, *names in map(str.split, (folder / "names.txt").read_text().splitlines()):
        module = importlib.import_module(path)
        assert [name for name in names if not hasattr(module, name)] == [], path
