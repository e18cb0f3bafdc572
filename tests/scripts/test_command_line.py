"""What all commands share: light imports, one-line errors and safe output."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest
from helpers import DEV, NCSDP, TRAIN, imports_torch


@pytest.mark.parametrize(
    "arguments",
    [
        ["--help"],
        ["evaluate", DEV, DEV],
        ["convert", DEV, "-"],
        ["stats", TRAIN],
        ["draw", DEV],
        ["count", 3],
    ],
    ids=lambda arguments: arguments[0],
)
def test_commands_without_a_model_do_not_import_torch(arguments):
    call = f"sys.exit(main({list(map(str, arguments))}))"
    assert not imports_torch(f"from ncsdp.scripts.main import main; {call}")


def test_mistakes_take_one_line(cli, tmp_path):
    for arguments, message in [
        (["stats"], "required"),
        (["stats", tmp_path / "absent"], "No such file"),
        (["stats", tmp_path], "has no file to read"),
        (["evaluate", DEV.parent, DEV], "this is a folder"),
        (["train", "--train", DEV.parent, "--output", tmp_path / "m"], "this is a folder"),
        (["convert", DEV, tmp_path], "this is a folder"),
        (["convert", DEV, tmp_path / "absent" / "out.sdp"], "does not exist"),
        (["evaluate", "-", "-"], "only one input"),
        (["parse", DEV, "--model", tmp_path], "no model here"),
    ]:
        error = cli(*arguments, fails=True).err
        assert message in error
        assert error.count("\n") == 1


def test_an_input_is_never_overwritten(cli, tmp_path):
    (path := tmp_path / "mine.svg").write_bytes(DEV.read_bytes())
    (link := tmp_path / "link.svg").symlink_to(path)
    for arguments in (
        ["convert", DEV, path],
        ["draw", path, "--output"],
        ["parse", path, "--output"],
    ):
        assert "also an input" in cli(*arguments, link, fails=True).err
    assert path.read_bytes() == DEV.read_bytes()


def assert_untouched(folder):
    assert {path.name: path.read_text() for path in folder.iterdir()} == {"out.sdp": "precious"}


@pytest.fixture
def output(tmp_path):
    (tmp_path / "out.sdp").write_text("precious")
    return tmp_path / "out.sdp"


def test_a_late_error_leaves_the_output_alone(cli, output):
    cli("convert", "-", output, stdin=TRAIN.read_bytes() + b"1\tbroken\n", fails=True)
    assert_untouched(output.parent)


def test_a_full_disk_leaves_the_output_alone(output):
    resource = pytest.importorskip("resource")
    result = subprocess.run(
        [*NCSDP, "convert", TRAIN, output],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True,
        text=True,
    )
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert "cannot write" in result.stderr
    assert_untouched(output.parent)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="this system has no /dev/full")
def test_a_full_standard_output():
    with open("/dev/full", "w") as full:
        result = subprocess.run([*NCSDP, "stats", DEV], stdout=full, stderr=subprocess.PIPE)
    assert (result.returncode, result.stderr.count(b"\n")) == (1, 1)


def test_a_closed_pipe_is_silent():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*NCSDP, "convert", TRAIN, "-", "--to", "jsonl"], **pipes) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_the_output_alone(output, number):
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    # A shell's background jobs ignore SIGINT, and pass that on to their children.
    pipes["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen([*NCSDP, "convert", "-", output], **pipes) as process:
        process.stdin.write(TRAIN.read_bytes())
        process.stdin.flush()
        while len(list(output.parent.iterdir())) == 1 and process.poll() is None:
            time.sleep(0.02)
        process.send_signal(number)
        assert (process.wait(60), process.stderr.read()) == (130, b"ncsdp: interrupted\n")
    assert_untouched(output.parent)


def test_help_says_what_ncsdp_is_for(cli):
    assert "who did what to whom" in " ".join(cli("--help").out.split())


@pytest.mark.parametrize("command", ["train", "demo"])
def test_training_without_torch_says_how_to_get_it(cli, monkeypatch, tmp_path, command):
    monkeypatch.setitem(sys.modules, "torch", None)
    corpus = ["--train", TRAIN] if command == "train" else []
    assert "pip install torch" in cli(command, *corpus, "--output", tmp_path, fails=True).err


@pytest.mark.parametrize("mark", ["END", ""])
def test_the_end_of_each_answer_can_be_marked(cli, mark):
    lines = b'{"id": "a", "text": "Ida left. Tor slept."}\n{"id": "b", "text": ""}\n'
    out = cli("parse", "--line-buffered", "--end-mark", mark, "--to", "events", stdin=lines).out
    *events, first, second = out.splitlines()
    assert [json.loads(event)["document"] for event in events] == ["a", "a"]
    assert first == second == mark
