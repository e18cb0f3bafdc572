"""Windows, simulated: its shells expand no wildcards, and its closed pipes raise EINVAL."""

import errno
import importlib
import io
import json
import os
import sys
from argparse import ArgumentParser

import pytest
from helpers import DEV

from ncsdp.scripts import main, windows


@pytest.fixture(autouse=True)
def on_windows(monkeypatch, tmp_path):
    monkeypatch.setattr(windows, "_IS_WINDOWS", True)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "old").mkdir()
    for name in "b.txt", "a.txt", "a[1].txt", "a1.txt", "c.md", "old/d.txt":
        (tmp_path / name).write_text("Omar fed the geese.")


def sources(result):
    return [json.loads(line)["source"] for line in result.out.splitlines()]


@pytest.mark.parametrize(
    ("pattern", "names"),
    [
        ("*.txt", ["a.txt", "a1.txt", "a[1].txt", "b.txt"]),
        ("?.*", ["a.txt", "b.txt", "c.md"]),
        ("a[1].*", ["a[1].txt"]),
        ("old/**", [os.path.join("old", "d.txt")]),
        ("**/d.txt", [os.path.join("old", "d.txt")]),
    ],
)
def test_wildcards_are_expanded_in_order(cli, pattern, names):
    assert sources(cli("parse", pattern, "--to", "events")) == names


def test_a_search_example_is_no_wildcard(cli):
    assert sources(cli("find", "Who fed what?", "--status", "any", "?.txt")) == ["a.txt", "b.txt"]


def test_a_pattern_without_a_match_is_reported(cli):
    assert "*.pdf: cannot read it" in cli("parse", "*.pdf", fails=True).err


def test_other_systems_leave_wildcards_to_the_shell(cli, monkeypatch):
    monkeypatch.setattr(windows, "_IS_WINDOWS", False)
    assert "*.txt: cannot read it" in cli("parse", "*.txt", fails=True).err


@pytest.mark.parametrize("command", main._COMMANDS)
def test_every_list_of_files_takes_wildcards(command):
    module = importlib.import_module(f"ncsdp.scripts.{command.replace('-', '_')}")
    module.add_arguments(parser := ArgumentParser())
    lists = [action for action in parser._actions if action.nargs in ("+", "*")]
    assert [one.dest for one in lists if not isinstance(one, windows.FileList)] == []


class Refusing(io.FileIO):
    def write(self, content):
        if os.path.samestat(os.fstat(self.fileno()), os.stat(os.devnull)):
            return len(content)
        raise OSError(errno.EINVAL, "Invalid argument")


@pytest.mark.parametrize("command", [["stats", DEV], ["convert", DEV, "--to", "jsonl"]])
@pytest.mark.parametrize("is_pipe", [True, False])
def test_an_invalid_argument_is_silent_only_on_a_pipe(capsys, monkeypatch, command, is_pipe):
    reading, writing = os.pipe()
    os.close(reading)
    if not is_pipe:
        os.close(writing)
    with io.TextIOWrapper(io.BufferedWriter(Refusing(writing if is_pipe else "out", "w"))) as out:
        monkeypatch.setattr(sys, "stdout", out)
        status = main.main(list(map(str, command)))
    said = capsys.readouterr().err
    assert (status, "Invalid argument" in said) == ((141, False) if is_pipe else (1, True))
