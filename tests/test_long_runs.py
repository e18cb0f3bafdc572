"""Real processes: killed, interrupted, resumed, and training as a team."""

import os
import signal
import socket
import subprocess
import sys
import time

import pytest
import torch
from helpers import DEV, NCSDP, training
from safetensors.torch import load_file
from test_training import log_of

from ncsdp.parser.training.checkpoints import load_checkpoint

SETTINGS = "max_steps=120", "accumulation=2"


def same_weights(first, second, tolerance=0.0):
    first, second = load_file(first), load_file(second)
    return all(torch.allclose(first[name], second[name], 0, tolerance) for name in first)


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM, signal.SIGINT])
def test_a_resumed_run_ends_like_an_unbroken_one(cli, tmp_path, number):
    whole, broken = tmp_path / "whole", tmp_path / "broken"
    # A kill gives no time to write, so that case relies on the regular checkpoints.
    settings = *SETTINGS, f"checkpoint_seconds={0.2 if number == signal.SIGKILL else 600}"
    with subprocess.Popen(
        [*NCSDP, *training(broken, *settings)], stderr=subprocess.PIPE
    ) as process:
        while process.poll() is None and not (
            (broken / "log.jsonl").exists() and len(log_of(broken)) > 2
        ):
            time.sleep(0.01)
        process.send_signal(number)
        assert b"Traceback" not in process.stderr.read()
    progress = load_checkpoint(broken).progress
    assert 0 < progress.step < 120

    assert "--resume" in cli(*training(broken, *settings), fails=True).err
    assert "settings differ" in cli(*training(broken, "seed=9"), "--resume", fails=True).err
    other_data = training(broken, *settings, dev=DEV.with_name("train.sdp"))
    assert "data differs" in cli(*other_data, "--resume", fails=True).err

    cli(*training(broken, *settings), "--resume")
    cli(*training(whole, *settings))
    assert same_weights(whole / "model.safetensors", broken / "model.safetensors")
    for key in ("step", "dev_LF", "learning_rate"):
        assert [entry[key] for entry in log_of(broken)] == [entry[key] for entry in log_of(whole)]
    assert log_of(broken)[-1]["loss"] == log_of(whole)[-1]["loss"]
    assert log_of(broken)[-1]["seconds"] > progress.seconds
    assert sorted(os.listdir(broken)) == sorted(os.listdir(whole))


# Trains, then stores the weights that this process ended with.
WORKER = """
import os, sys
from safetensors.torch import save_file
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
    settings = "epochs=2", "precision=float32", "batch_tokens=5000"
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
