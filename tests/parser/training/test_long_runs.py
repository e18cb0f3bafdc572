"""Real processes: killed, interrupted, resumed, and training as a team."""

import os
import signal
import socket
import subprocess
import sys
import time
from dataclasses import replace

import pytest
import torch
from helpers import NCSDP, TRAIN, log_of, training
from safetensors.torch import load_file

from ncsdp.data import read_graphs
from ncsdp.parser.inference.batching import length_batches
from ncsdp.parser.training.checkpoints import load_checkpoint, save_checkpoint
from ncsdp.parser.training.team import join_team

SETTINGS = "max_steps=40", "accumulation=2", "recurrent_dropout=0.1", "word_dropout=0.1"


def same_weights(first, second, tolerance=0.0):
    first, second = load_file(first), load_file(second)
    return all(torch.allclose(first[name], second[name], 0, tolerance) for name in first)


def stop_midway(folder, number, *settings):
    command = [*NCSDP, *training(folder, *settings)]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
        while process.poll() is None and not (
            (folder / "log.jsonl").exists() and len(log_of(folder)) > 1
        ):
            time.sleep(0.01)
        process.send_signal(number)
        assert b"Traceback" not in process.stderr.read()
    progress = load_checkpoint(folder).progress
    assert 0 < progress.step < 40
    return progress


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_writes_a_checkpoint(tmp_path, number):
    progress = stop_midway(tmp_path, number, *SETTINGS, "checkpoint_seconds=600")
    assert progress.step >= log_of(tmp_path)[-1]["step"]


def test_a_killed_run_ends_like_an_unbroken_one(cli, tmp_path):
    whole, broken = tmp_path / "whole", tmp_path / "broken"
    settings = *SETTINGS, "checkpoint_seconds=0"
    progress = stop_midway(broken, signal.SIGKILL, *settings)

    assert "--resume" in cli(*training(broken, *settings), fails=True).err
    assert "settings differ" in cli(*training(broken, "seed=9"), "--resume", fails=True).err
    other_data = training(broken, *settings, dev=TRAIN)
    assert "data differs" in cli(*other_data, "--resume", fails=True).err

    cli(*training(broken, *settings), "--resume")
    cli(*training(whole, *SETTINGS))
    assert same_weights(whole / "model.safetensors", broken / "model.safetensors")
    for key in ("step", "dev_LF", "learning_rate"):
        assert [entry[key] for entry in log_of(broken)] == [entry[key] for entry in log_of(whole)]
    assert log_of(broken)[-1]["loss"] == log_of(whole)[-1]["loss"]
    assert sorted(os.listdir(broken)) == sorted(os.listdir(whole))
    assert log_of(broken)[-1]["seconds"] > progress.seconds


# Dies as kill -9 would, just before one file of a given name is put in its place.
DYING = """
import os, sys
from pathlib import Path
from ncsdp.scripts.main import main

put = Path.replace
Path.replace = lambda old, new: os._exit(9) if new.name == sys.argv[1] else put(old, new)
main(sys.argv[2:])
"""


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*")}


def test_a_run_removes_whatever_a_killed_one_was_writing(cli, model, tmp_path):
    arguments = training(tmp_path, "max_steps=2")
    assert subprocess.run([sys.executable, "-c", DYING, "curve.svg", *arguments]).returncode == 9
    (left,) = tmp_path.glob(".*")
    # The same for every other file that a run writes.
    (tmp_path / "encoder").mkdir()
    for name in files_in(tmp_path) - {left.name, "checkpoint", "encoder"} | {"encoder/a.json"}:
        path = tmp_path / name
        path.with_name(left.name.replace("curve.svg", path.name)).touch()
    not_ours = {left.name.replace("curve.svg", "parsed.sdp"), ".curve.svg.notes.partial"}
    for name in not_ours:
        (tmp_path / name).touch()
    cli(*arguments, "--resume")
    assert files_in(tmp_path) == files_in(model) | not_ours | {"encoder"}


def test_resuming_keeps_the_time_budget(cli, tmp_path):
    stop_midway(tmp_path, signal.SIGTERM, *SETTINGS)
    stored = load_checkpoint(tmp_path)
    spent = replace(stored.progress, seconds=3600, max_seconds=3600)
    optimizer = torch.optim.AdamW(stored.network.parameters())
    save_checkpoint(tmp_path, stored.network, optimizer, spent)
    cli(*training(tmp_path, *SETTINGS), "--resume")
    assert log_of(tmp_path)[-1]["step"] == spent.step + 1


# Trains, then stores the weights that this process ended with.
WORKER = """
import os, sys
from safetensors.torch import save_file
from ncsdp.data import read_graphs
from ncsdp.parser.inference.batching import length_batches
from ncsdp.parser.training.stepper import Stepper
from ncsdp.scripts.main import main

step, seen = Stepper.step, []
Stepper.step = lambda self, *arguments: seen.append(self) or step(self, *arguments)
rank = os.environ.get("RANK", "alone")
assert main([argument.replace("RANK", rank) for argument in sys.argv[1:]]) == 0
save_file(seen[0].network.state_dict(), f"weights-{rank}")
assert seen[0]._examples.batches_per_epoch % 2, "the shards should be uneven"
"""


def test_two_processes_train_as_one(tmp_path):
    (tmp_path / "worker.py").write_text(WORKER)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    torchrun = ["-m", "torch.distributed.run", "--nproc-per-node=2", "--master-addr=127.0.0.1"]
    lengths = [len(graph.tokens) for graph in read_graphs(TRAIN)]
    odd = next(n for n in range(200, 999) if len(length_batches(lengths, range(300), n)) % 2)
    settings = "epochs=2", f"batch_tokens={odd}", "recurrent_dropout=0.1"
    loopback = next(name for _, name in socket.if_nameindex() if name.startswith("lo"))
    options = {
        "cwd": tmp_path,
        "check": True,
        "timeout": 300,
        "env": os.environ | {"GLOO_SOCKET_IFNAME": loopback},
    }
    team = [*torchrun, f"--master-port={port}", "worker.py", *training("model-RANK", *settings)]
    subprocess.run([sys.executable, *team], **options)
    assert same_weights(tmp_path / "weights-0", tmp_path / "weights-1")
    assert [path.name for path in tmp_path.glob("model-*")] == ["model-0"]

    # One process that accumulates two batches sees the same data, step for step.
    alone = ["worker.py", *training("model-RANK", *settings, "accumulation=2")]
    subprocess.run([sys.executable, *alone], **options)
    assert same_weights(tmp_path / "weights-0", tmp_path / "weights-alone", 1e-4)


def test_a_team_waits_for_hours_while_its_leader_works_alone(monkeypatch):
    def start(backend, timeout):
        raise TimeoutError(timeout.total_seconds())

    monkeypatch.setenv("WORLD_SIZE", "2")
    monkeypatch.setattr(torch.distributed, "init_process_group", start)
    with pytest.raises(TimeoutError) as raised, join_team(torch.device("cpu")):
        pass
    assert raised.value.args[0] >= 12 * 3600
