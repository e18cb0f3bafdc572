import io
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from helpers import ROOT
from stored_graphs import StoredGraphs

from ncsdp.data import SAMPLE_FOLDER, read_graphs
from ncsdp.scripts.main import main

# The tests' networks are too small to gain from threads. Subprocesses inherit this.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ["HF_HUB_OFFLINE"] = "1"


@pytest.fixture(scope="session", autouse=True)
def own_engine_cache(tmp_path_factory):
    os.environ["NCSDP_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session")
def shared():
    """The folder of corpora and scorer cases, which cannot be part of the project."""
    folder = Path(os.environ.get("NCSDP_SHARED", ROOT.parent / "shared"))
    if not (folder / "corpora").is_dir():
        pytest.skip("the reference corpora are absent; set NCSDP_SHARED to their folder")
    return folder


@pytest.fixture
def cli(capfd, monkeypatch):
    """Runs a command in this process. An unexpected error fails the test."""

    def run(*arguments, stdin=b"", fails=False):
        capfd.readouterr()
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        try:
            code = main(list(map(str, arguments)))
        except SystemExit as stop:
            code = stop.code
        out, err = capfd.readouterr()
        assert bool(code) == fails, err
        assert "ncsdp: unexpected" not in err
        if fails:
            assert sum(line.startswith("ncsdp") for line in err.splitlines()) == 1, err
            assert err.splitlines()[-1].startswith("ncsdp")
        return SimpleNamespace(out=out, err=err)

    return run


@pytest.fixture(scope="session")
def model(tmp_path_factory):
    """The folder of a tiny model, trained on the sample corpus."""
    from ncsdp.parser import train

    folder = tmp_path_factory.mktemp("model")
    train(SAMPLE_FOLDER / "train.sdp", SAMPLE_FOLDER / "dev.sdp", folder, config="tiny")
    return folder


@pytest.fixture(scope="session")
def parser(model):
    from ncsdp.parser import Parser

    return Parser.load(model)


@pytest.fixture(scope="session")
def english():
    import ncsdp

    return ncsdp.load()


@pytest.fixture(scope="session")
def graph_store():
    yield (store := StoredGraphs())
    store.save()


@pytest.fixture
def stored_graphs(request, graph_store, monkeypatch):
    """Parsing gives stored graphs, unless the test is marked `live_model`."""
    from ncsdp.parser.inference.pipeline import Pipeline

    if not request.node.get_closest_marker("live_model"):
        monkeypatch.setattr(
            Pipeline, "_parse_batches", graph_store.in_place_of(Pipeline._parse_batches)
        )


@pytest.fixture
def set_threads():
    import torch

    before = torch.get_num_threads()
    yield torch.set_num_threads
    torch.set_num_threads(before)


@pytest.fixture
def dev_graphs():
    return list(read_graphs(SAMPLE_FOLDER / "dev.sdp"))
