"""A run that is cut short goes on with --resume, and ends with the same output."""

import json
import os
import signal
import stat
import subprocess
import sys
import time

import pytest
from helpers import DEV, NCSDP, story
from office import docx, saved

from ncsdp.output.resumable import ResumableOutput
from ncsdp.pipeline import running, workers
from ncsdp.scripts import inputs
from ncsdp.scripts.main import main

# Only the first date shows that the day comes first.
ROWS = "id,day,text\nr,25/3/2021,Hi.\n" + "r,1/2/2021,Ida Berg sold it yesterday. She left.\n" * 20


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(running, "_LARGEST_JOB", 150)
    monkeypatch.setattr(running, "_SMALLEST_JOB", 50)
    monkeypatch.setattr(workers, "_can_fork", lambda parser: sys.platform == "linux")
    files = {
        "a.txt": story(4),
        "b.png": b"\x89PNG\r\n\x1a\n\0",
        "c.csv": ROWS,
        "d.txt": "7\tAl sold a van.\n" * 40,
        "e.docx": docx("Bo sold a hen."),
        "f.txt": "7\tCy sold a cow.\n" + story(4),
        "g.txt": story(3),
    }
    for name, content in files.items():
        saved(tmp_path / "in", content, name)
    return tmp_path / "in"


def cut_short(monkeypatch, command, milestones):
    """Ctrl-C comes in place of a milestone, so some output is ahead of the last."""
    mark, marks = ResumableOutput.mark, iter(range(milestones))

    def failing(self, point):
        if next(marks, None) is None:
            raise KeyboardInterrupt
        mark(self, point)

    with monkeypatch.context() as patch:
        patch.setattr(ResumableOutput, "mark", failing)
        return main(list(map(str, command)))


@pytest.mark.parametrize(
    ("name", "options", "count"),
    [
        ("a.sdp", ["parse"], 1),
        ("a.sdp.gz", ["parse"], 2),
        ("a.conllu", ["parse", "--names"], 1),
        ("a.xlsx", ["parse", "--date-column", "day"], 1),
        ("a.jsonl", ["parse", "--date-column", "day", "--to", "events"], 2),
        ("a.csv", ["find", "[who] sold [what]", "--date-column", "day"], 1),
    ],
)
def test_the_output_is_that_of_an_unbroken_run(
    cli, capfd, monkeypatch, folder, name, options, count
):
    whole, output = folder.parent / f"whole-{name}", folder / name
    expected = cli(*options, folder, "--output", whole).err
    output.write_text("precious")
    command = [*options, folder, "--workers", count, "--output", output]
    assert cut_short(monkeypatch, command, 1) == 130
    assert capfd.readouterr().err.endswith("the same command with --resume\n")
    cuts = 0
    while cut_short(monkeypatch, [*command, "--resume"], 1):
        assert output.read_text() == "precious"
        capfd.readouterr()
        assert (cuts := cuts + 1) < 50
    assert cuts >= 3
    assert output.read_bytes() == whole.read_bytes()
    said = capfd.readouterr().err
    assert "Resuming" in said
    assert set(said.splitlines()) >= {line for line in expected.splitlines() if "Skipped" in line}
    assert not list(folder.glob(".*"))


def test_stored_graphs_resume_at_a_document(cli, monkeypatch, folder):
    graphs = folder.parent / "graphs.jsonl"
    cli("convert", folder / "c.csv", graphs)
    expected = cli("parse", graphs, DEV, "--to", "sdp2015").out
    command = "parse", graphs, DEV, "--workers", 1, "--output", folder / "a.sdp"
    assert cut_short(monkeypatch, command, 1) == 130
    assert "0 of 2 files are done, and 0 " not in cli(*command, "--resume").err
    assert (folder / "a.sdp").read_text() == expected


def test_finished_files_are_not_read_again(cli, monkeypatch, folder):
    (folder / "d.txt").unlink()
    command = "parse", folder, "--workers", 1, "--output", folder / "a.sdp"
    cut_short(monkeypatch, command, 2)
    opened, reader = [], inputs.GraphReader
    monkeypatch.setattr(
        inputs, "GraphReader", lambda *a, **k: opened.append(a[0]) or reader(*a, **k)
    )
    assert "b.png" in cli(*command, "--resume").err
    assert str(folder / "b.png") not in opened


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda folder: ["--crossing"], "--crossing was None"),
        (lambda folder: saved(folder, "Al ran.", "h.txt") and [], "h.txt is new"),
        (lambda folder: saved(folder, "Al ran.", "a.txt") and [], "a.txt was modified"),
        (lambda folder: (folder / "g.txt").unlink() or [], "g.txt is gone"),
    ],
)
def test_a_change_is_refused_and_loses_nothing(cli, monkeypatch, folder, change, message):
    command = "parse", folder, "--workers", 1, "--output", folder / "a.sdp"
    cut_short(monkeypatch, command, 2)
    kept = {path: path.read_bytes() for path in folder.glob(".*")}
    assert message in cli(*command, *change(folder), "--resume", fails=True).err
    assert {path: path.read_bytes() for path in folder.glob(".*")} == kept != {}
    assert "is discarded" in cli(*command).err


@pytest.mark.parametrize("name", ["unfinished", "progress"])
def test_what_a_power_cut_has_damaged_is_done_again(cli, monkeypatch, folder, name):
    expected = cli("parse", folder, "--to", "sdp2015").out
    command = "parse", folder, "--workers", 1, "--output", folder / "a.sdp"
    cut_short(monkeypatch, command, 3)
    content = (path := folder / f".a.sdp.{name}.partial").read_bytes()
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    kept = len(content) - (20 if name == "progress" else len(content) // 2)
    path.write_bytes(content[:kept].ljust(len(content), b"\0"))
    cli(*command, "--resume")
    assert (folder / "a.sdp").read_text() == expected
    assert (folder / "a.sdp").stat().st_mode == (folder / "a.txt").stat().st_mode


def test_where_there_is_nothing_to_resume(cli, folder):
    output = "--output", folder / "a.sdp", "--resume"
    assert "Nothing to resume" in cli("parse", folder / "a.txt", *output).err
    for arguments in [folder, "--resume"], output:
        assert "needs --output FILE" in cli("parse", *arguments, fails=True).err


def test_a_fault_in_the_input_leaves_nothing_behind(cli, folder):
    cli("parse", folder / "a.txt", folder / "b.png", "--output", folder / "a.sdp", fails=True)
    assert not list(folder.glob(".*"))


@pytest.mark.skipif(sys.platform != "linux", reason="kills a process, and limits a file's size")
def test_a_kill_and_a_full_disk(cli, tmp_path):
    import resource

    rows = "".join(f"{at},Ida sold the old boat {at} to Tor.\n" for at in range(4000))
    source, output = saved(tmp_path, f"id,text\n{rows}", "a.csv"), tmp_path / "a.sdp"
    command, log = ["parse", source, "--output", output], tmp_path / ".a.sdp.progress.partial"
    with subprocess.Popen([*NCSDP, *command, "--workers", "2"]) as process:
        while not log.exists() or log.read_bytes().count(b"\n") < 2:
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(signal.SIGSTOP)
        assert "another run" in cli(*command, "--resume", fails=True).err
        process.kill()
    limit = json.loads(log.read_text().splitlines()[-1])["size"] + 100_000
    full = subprocess.run(
        [*NCSDP, *command, "--resume"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert (full.returncode, output.exists()) == (1, False)
    assert all(part in full.stderr for part in ("Resuming", "free some space", "with --resume"))
    cli(*command, "--resume")
    assert output.read_text() == cli("parse", source, "--to", "sdp2015").out


def test_the_bar_shows_files_and_the_time_left(cli, folder, monkeypatch):
    monkeypatch.setattr("ncsdp.scripts.reports._BAR_DELAY", 0)
    monkeypatch.setattr(type(sys.stderr), "isatty", lambda self: True, raising=False)
    said = cli("parse", folder, "--output", folder.parent / "a.sdp").err
    assert "/7 files" in said
    assert " left" in said
