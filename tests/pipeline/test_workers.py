"""Worker processes change nothing but the time, and end cleanly."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest
from helpers import DEV, NCSDP, run_python, story

from ncsdp import cores
from ncsdp.pipeline import running, workers

PROSE = "Ida sold boat {} to Tor. It sank\nthere.\n\n7\tHens sleep.\n"


@pytest.fixture
def small_jobs(monkeypatch):
    monkeypatch.setattr(running, "_LARGEST_JOB", 300)
    monkeypatch.setattr(running, "_SMALLEST_JOB", 100)


@pytest.fixture
def forks(monkeypatch):
    """Other tests leave idle threads behind, which would make each worker start afresh."""
    monkeypatch.setattr(workers, "_can_fork", lambda parser: sys.platform == "linux")


@pytest.fixture
def files(tmp_path):
    contents = {
        "a.txt": "".join(map(PROSE.format, range(30))) + "hens, " * 1100 + "\n\nTor left.",
        "b.csv": "id,text\n" + "".join(f"r{at},Ida sold it. Tor left.\n" for at in range(30)),
        "c.html": "<p>Ida sold <b>it</b>." * 30,
    }
    for name, content in contents.items():
        (tmp_path / name).write_text(content)
    return [*(tmp_path / name for name in contents), DEV]


@pytest.mark.usefixtures("small_jobs", "forks")
@pytest.mark.parametrize(("count", "name"), [(1, "csv"), (4, "jsonl"), (4, "tokens")])
def test_output_and_notices_are_identical(cli, files, count, name):
    policy = "split" if count == 1 else "skip"
    command = "parse", *files[:count], "--to", name, "--long-sentences", policy, "--workers"
    alone = cli(*command, 1)
    assert "2,200 tokens" in alone.err
    assert cli(*command, 3) == alone


@pytest.mark.usefixtures("small_jobs", "forks")
@pytest.mark.parametrize("output", [["mentions"], ["events"], ["conllu", "--names"]])
def test_names_are_identical(cli, files, output):
    files[0].write_text(story(60))
    command = "parse", *files, "--to", *output
    alone = cli(*command, "--workers", 1, "--threads", 1)
    assert cli(*command, "--workers", 3) == cli(*command, "--workers", 1, "--threads", 2) == alone


@pytest.mark.usefixtures("small_jobs")
def test_workers_that_start_afresh(cli, files, monkeypatch):
    monkeypatch.setattr(workers, "_can_fork", lambda parser: False)
    command = "parse", files[1], "--to", "events", "--workers"
    assert cli(*command, 2) == cli(*command, 1)


@pytest.mark.usefixtures("small_jobs", "forks")
def test_an_error_in_a_worker_is_the_usual_one(cli, files):
    errors = [cli("parse", files[0], "--workers", count, fails=True).err for count in (1, 2)]
    assert errors[0] == errors[1]
    assert "line 121" in errors[0]


@pytest.mark.usefixtures("small_jobs", "forks")
def test_only_large_input_gets_workers_unasked(cli, files, monkeypatch):
    counts, start = [], workers.Workers
    monkeypatch.setattr(workers, "Workers", lambda *given: counts.append(given[3]) or start(*given))
    monkeypatch.setattr(running, "default_threads", lambda: 2)
    cli("parse", stdin=b"Hens sleep.")
    cli("parse", files[1], "--threads", 1)
    assert not counts
    cli("parse", files[1])
    assert counts == [2]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


@pytest.mark.skipif(sys.platform != "linux", reason="finds the workers in /proc")
@pytest.mark.parametrize(
    ("victim", "code", "message"),
    [("all", 130, b"with --resume\n"), ("worker", 1, b"--workers N\n"), ("main", -9, b"")],
)
def test_a_run_ends_cleanly(tmp_path, victim, code, message):
    (source := tmp_path / "in.txt").write_text("Ida sold the old boat to Tor.\n\n" * 40_000)
    with subprocess.Popen(
        [*NCSDP, "parse", source, "--workers", "2", "--output", tmp_path / "out.sdp"],
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
        pids = wait_for(lambda: len(found := children.read_text().split()) == 2 and found)
        if victim == "all":
            os.killpg(process.pid, signal.SIGINT)
        else:
            os.kill(int(pids[0]) if victim == "worker" else process.pid, signal.SIGKILL)
        said = process.stderr.read()
        assert (process.wait(60), said.count(b"\n")) == (code, message.count(b"\n"))
    assert said.endswith(message)
    wait_for(lambda: not any(map(is_running, pids)))
    assert not (tmp_path / "out.sdp").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="reads the blocked signals in /proc")
def test_every_spawned_worker_starts_with_ctrl_c_blocked():
    code = """
import types, ncsdp
from ncsdp.pipeline import settings, workers
on_torch = types.SimpleNamespace(precision="float32")
with workers.Workers(None, settings.Settings(), on_torch, 2) as started:
    for process in started._processes.values():
        print(*(line for line in open(f"/proc/{process.pid}/status") if "SigBlk" in line))
"""
    masks = [int(mask, 16) for mask in run_python(code).split()[1::2]]
    assert [mask >> signal.SIGINT - 1 & 1 for mask in masks] == [1, 1]


@pytest.mark.skipif(sys.platform != "linux", reason="so many workers start quickly only by a fork")
@pytest.mark.usefixtures("forks")
def test_no_wait_has_more_handles_than_windows_allows(cli, tmp_path, monkeypatch):
    sizes, wait = [], workers.wait
    monkeypatch.setattr(workers, "wait", lambda pipes: sizes.append(len(pipes)) or wait(pipes))
    monkeypatch.setattr(cores, "sys", SimpleNamespace(**vars(sys) | {"platform": "win32"}))
    monkeypatch.setattr(running, "_SMALLEST_JOB", 1)
    (source := tmp_path / "a.csv").write_text("id,text\n" + "a,Hens sleep.\n" * 70)
    assert cli("parse", source, "--workers", 70) == cli("parse", source, "--workers", 1)
    assert 50 < max(sizes) < 63
