"""Ordinary slips lose nothing, nothing is dropped without a word, and advice works."""

import gzip
import json
import re
import shutil
import subprocess

import pytest
from helpers import DEV, NCSDP, ROOT, graph, table, training

import ncsdp
from ncsdp.data import InputError, draw, evaluate, read_graphs, write_graphs
from ncsdp.scripts import stats
from ncsdp.scripts.main import main


@pytest.fixture
def parts(tmp_path):
    return [shutil.copy(DEV, tmp_path / f"part{number}.sdp") for number in (1, 2, 3)]


@pytest.mark.parametrize("first", [0, 1])
def test_a_last_input_that_is_taken_for_the_output_is_kept(cli, parts, tmp_path, first):
    assert "part3.sdp.bak" in cli("convert", *parts[first:], "--to", "jsonl").err
    assert "part3.sdp.bak1" in cli("convert", *parts[first:], "--to", "tt").err
    assert (tmp_path / "part3.sdp.bak").read_bytes() == DEV.read_bytes()
    assert ".bak" not in cli("convert", *parts[first:], "--to", "tt").err  # nothing changed


def test_with_output_every_file_is_an_input(cli, parts, dev_graphs, tmp_path):
    for _ in range(2):
        cli("convert", parts[0], "--output", tmp_path / "all.json", *parts[1:])
    written = read_graphs(tmp_path / "all.json")
    assert (written.format, len(list(written))) == ("jsonl", 3 * len(dev_graphs))
    assert not list(tmp_path.glob("*.bak*"))


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1"])
def test_descriptors_are_written_through(tmp_path, name):
    (log := tmp_path / "log").write_text("earlier\n")
    with log.open("a") as stream:
        subprocess.run([*NCSDP, "convert", DEV, name], stdout=stream, check=True)
    assert log.read_text() == "earlier\n" + DEV.read_text()


def test_appending_to_an_input_is_refused(parts):
    with open(parts[0], "a") as stream:
        result = subprocess.run(
            [*NCSDP, "convert", parts[0], "-"], stdout=stream, stderr=subprocess.PIPE, timeout=60
        )
    assert b"also an input" in result.stderr


@pytest.mark.parametrize("policy", ["skip", "split"])
def test_a_long_sentence_need_not_lose_the_parse(cli, policy):
    text = "Hens sleep.\n\nThe " + "dog chased a cat, and the " * 400 + "hen slept.\n\nFoxes hunt."
    assert f"--long-sentences {policy}" in cli("parse", stdin=text.encode(), fails=True).err
    result = cli("parse", "--long-sentences", policy, "--to", "jsonl", stdin=text.encode())
    records = list(map(json.loads, result.out.splitlines()))
    assert "line 3" in result.err
    assert [bool(r["arcs"]) for r in records] == (
        [True, False, True] if policy == "skip" else [True] * len(records)
    )
    forms = [text[token["start"] : token["end"]] for r in records for token in r["tokens"]]
    assert "".join(forms) == "".join(text.split())


def test_a_skipped_sentence_keeps_no_gold_arc(english):
    (parsed,) = english.parse([graph(["a"] * 3000, [(0, 1, "x")], [0])], long_sentences="skip")
    assert (parsed.arcs, parsed.tops) == ([], [])


def test_unknown_keys_are_named_once(cli):
    line = b'{"tokens": [{"form": "a", "ner": "O"}], "topz": [1]}\n'
    said = cli("convert", "-", "-", stdin=line * 3).err
    assert (said.count("\n"), "'tokens.ner', 'topz'" in said) == (1, True)


@pytest.mark.parametrize(
    "wrong", [graph("a b", [(-1, 1, "x")]), graph("a b", [(0, 2, "x")]), graph("a b", tops=[-1])]
)
def test_a_position_outside_the_sentence_is_no_top(tmp_path, wrong):
    calls = [lambda: evaluate([wrong], [wrong]), lambda: draw([wrong]), wrong.events]
    calls += [
        lambda name=name: write_graphs([wrong], tmp_path / name)
        for name in ("a.jsonl", "a.conllu", "a.sdp")
    ]
    for call in calls:
        with pytest.raises(InputError, match="count tokens from 0 to 1"):
            call()


def test_a_negative_head_in_a_file(cli):
    line = b'{"tokens": ["a"], "arcs": [{"head": -1, "dependent": 1, "label": "x"}]}'
    assert "-1 is no token number" in cli("stats", "-", stdin=line, fails=True).err


@pytest.mark.parametrize("cell", ["_~note", "_x", "__", "_#2"])
def test_stray_text_after_an_underscore(cli, cell):
    content = table(f"#1\n1 a a N - - _and_c\n2 b b N + + {cell}")
    assert "line 3" in cli("stats", "-", stdin=content.encode(), fails=True).err


def test_the_advice_for_basic_trees_works(cli, tmp_path):
    rows = "1-2 Don't _ _ _ _ _ _ _ _\n1 Do do AUX _ _ 3 aux _ _\n2 n't not PART _ _ 3 advmod _ _\n"
    rows += "3 go go VERB _ _ 0 root _ _\n3.1 go go VERB _ _ _ _ _ _"
    (path := tmp_path / "a.conllu").write_text(table(rows))
    command = training(tmp_path / "m", "max_steps=1", train=path, dev=path)
    assert "--from conll" in cli(*command, fails=True).err
    assert "left out" in cli(*command, "--from", "conll").err
    assert ncsdp.load(tmp_path / "m").network.vocabulary.labels == ["advmod", "aux"]


def test_the_demo_has_the_flags_that_it_advises(cli, model, tmp_path):
    shutil.copytree(model, tmp_path, dirs_exist_ok=True)
    assert "--overwrite" in cli("demo", "--output", tmp_path, fails=True).err
    assert "with tops" in cli("demo", "--output", tmp_path, "--overwrite").out


def test_every_flag_that_the_source_names_exists(cli):
    commands = re.findall(r"^    ([a-z][\w-]*)\s", cli("--help").out, re.MULTILINE)
    known = set(re.findall(r"--[a-z-]+", "".join(cli(name, "--help").out for name in commands)))
    # Besides our own --version: those of pip, LibreOffice and OCRmyPDF.
    others = {"--version", "--index-url", "--headless", "--convert-to", "--force-ocr"}
    for folder in [
        "api",
        "configs",
        "data",
        "documents",
        "entities",
        "events",
        "output",
        "parser",
        "pipeline",
        "scripts",
    ]:
        for path in (ROOT / folder).rglob("*.py"):
            named = re.findall(r"(?<=[ `\"])--[a-z][a-z-]+", path.read_text(encoding="utf-8"))
            assert set(named) <= known | others, path


@pytest.mark.parametrize("flags", [[], ["--from", "conllu"], ["--from", "jsonl"]])
@pytest.mark.parametrize("line", [b"# note\n", b"\n"])
def test_a_file_of_nothing_is_refused(cli, flags, line):
    assert (
        "in a row"
        in cli("stats", "-", *flags, stdin=gzip.compress(line * 2_000_000), fails=True).err
    )


def test_deeply_nested_settings(cli, tmp_path):
    (path := tmp_path / "a.toml").write_text(deep := "seed=" + "[" * 5000 + "]" * 5000)
    for flags in ["--config", path], ["--set", deep]:
        assert "nested" in cli(*training(tmp_path / "m"), *flags, fails=True).err


def test_a_dense_graph_is_drawn_or_refused():
    def dense(size):
        return graph(["a"] * size, [(h, d, "x") for h in range(size) for d in range(size)])

    assert draw([dense(120)]).count(">x<") == 120**2
    with pytest.raises(InputError, match="100,000"):
        draw([dense(320)])


def test_escapes_in_ids_stay_out_of_messages(cli):
    line = json.dumps({"id": "\x1b]0;x\x07", "tokens": ["a"] * 3000}).encode()
    for flags in [], ["--long-sentences", "skip"]:
        said = cli("parse", *flags, stdin=line, fails=not flags).err
        assert "\ufffd]0;x\ufffd" in said


def test_an_unexpected_error_offers_its_traceback(capsys, monkeypatch):
    monkeypatch.setattr(stats, "corpus_statistics", lambda graphs: {}["lost"])
    assert main(["stats", str(DEV)]) == 70
    assert capsys.readouterr().err.endswith("KeyError: 'lost'; add --traceback to see where\n")
    assert main(["stats", str(DEV), "--traceback"]) == 70
    assert "stats.py" in capsys.readouterr().err
