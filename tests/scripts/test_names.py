"""Names in every output of the commands."""

import csv
import json

import pytest
from helpers import DEV, story

import ncsdp
from ncsdp.data.outputs import TextOutput

LIFE = b"Ida Lund was born in Bergen. She founded a bank."
CROSSING = b"Ida washed and dried the cups, which Tor then tried to sell to her."


def records(result):
    return [json.loads(line) for line in result.out.splitlines()]


def test_events_and_triples_have_names_unless_told_not_to(cli):
    for flags, expected in ((), ["Ida Lund", "person", "2"]), (["--no-names"], [""] * 3):
        *_, row, _ = csv.DictReader(
            cli("parse", "--to", "csv", *flags, stdin=LIFE).out.splitlines()
        )
        assert [row[key] for key in ("text", "name", "kind", "entity")] == ["She", *expected]
        *_, row = csv.DictReader(
            cli("parse", "--to", "triples-csv", *flags, stdin=LIFE).out.splitlines()
        )
        assert [row[f"subject_{key}"] for key in ("name", "kind", "entity")] == expected
    assert records(cli("parse", "--to", "triples", stdin=LIFE))[1]["subject_name"] == "Ida Lund"


def test_only_graphs_are_noncrossing_and_unnamed_by_default(cli):
    def run(*arguments):
        return cli("parse", *arguments, stdin=CROSSING).out

    assert (
        run("--to", "events")
        == run("--to", "events", "--crossing")
        != run("--to", "events", "--no-crossing")
    )
    assert (
        run("--to", "jsonl")
        == run("--to", "jsonl", "--no-crossing", "--no-names")
        != run("--to", "jsonl", "--crossing")
    )


@pytest.mark.parametrize("name", ["events", "mentions"])
def test_a_terminal_shows_who_is_meant(cli, monkeypatch, name):
    monkeypatch.setattr(TextOutput, "is_terminal", True)
    shown = cli("parse", "--to", name, stdin=LIFE).out
    assert shown.count(" = ") == shown.count("She = Ida Lund") == 1


def test_a_picture_shows_who_is_meant(cli):
    stored = cli("parse", "--to", "jsonl", stdin=LIFE).out.encode()
    assert "ARG1 = Ida Lund" in cli("draw", "-", "--events", "--to", "svg", stdin=stored).out
    assert (
        "= Ida" not in cli("draw", "-", "--events", "--to", "svg", "--no-names", stdin=stored).out
    )


@pytest.mark.parametrize("stored", ["a.jsonl", "a.jsonl --names", "a.conllu"])
@pytest.mark.parametrize("name", ["mentions", "triples"])
def test_stored_graphs_give_what_their_text_gives(cli, tmp_path, stored, name):
    (book := tmp_path / "book.txt").write_text(story(30))
    file, *flags = stored.split()
    cli("parse", book, "--crossing", *flags, "--output", tmp_path / file)
    outputs = [
        records(cli(*command, "--to", name))
        for command in (("parse", book), ("convert", tmp_path / file))
    ]
    for record in (record for output in outputs for record in output):
        del record["source"]
        if name == "triples":  # CoNLL-U holds no probabilities, and JSON rounds them
            del record["confidence"]
    assert outputs[0] == outputs[1]


def test_stored_mentions_are_kept_until_the_graph_or_the_threshold_changes(cli, tmp_path):
    stored = cli("parse", "--to", "jsonl", "--names", stdin=LIFE).out.replace(
        '"name": "Ida Lund"', '"name": "Ida"'
    )
    (path := tmp_path / "a.jsonl").write_text(stored)
    assert cli("convert", path, "--to", "jsonl").out == stored
    for flags, name in (
        ((), "Ida"),
        (("--link-threshold", 0.5), "Ida Lund"),
        (("--no-names",), None),
    ):
        assert records(cli("convert", path, "--to", "triples", *flags))[1]["subject_name"] == name
    assert "mentions" not in cli("parse", path).out
    assert "mentions (2)" in cli("convert", path, "--to", "sdp2015").err


def test_mentions_come_back_whole(tmp_path):
    graphs = ncsdp.read("<p>Maria <b>Okafor</b> left.<p>She sold it.", format="html").graphs
    ncsdp.write_graphs(graphs, tmp_path / "a.jsonl")
    for graph, stored in zip(graphs, ncsdp.read_graphs(tmp_path / "a.jsonl"), strict=True):
        for mention in stored.mentions:
            mention.source = None
        assert stored.mentions == graph.mentions


@pytest.mark.parametrize(
    "fault",
    [
        {"head": 3},
        {"first": 0},
        {"entity": "1"},
        {"kind": "dog"},
        {"referent": {}},
        {"name": "\ud800"},
    ],
)
def test_a_wrong_stored_mention_is_refused(cli, fault):
    mention = {"head": 1, "first": 1, "last": 1, "entity": 1} | fault
    line = json.dumps({"tokens": ["She", "left"], "mentions": [mention]}).encode()
    assert "line 1" in cli("convert", "-", "--to", "jsonl", stdin=line, fails=True).err


@pytest.mark.parametrize("command", ["parse", "convert"])
def test_no_link_leaves_its_file(cli, tmp_path, command):
    (path := tmp_path / "a.jsonl").write_text(
        cli("parse", "--to", "jsonl", stdin=b"She left. Ida Lund stayed.").out.replace(
            '"opens": "document", ', ""
        )
    )
    found = records(
        cli(command, path, path, "--to", "mentions", "--output", "-", "--link-threshold", 0.1)
    )
    assert [record["name"] for record in found] == [None, "Ida Lund"] * 2


def test_each_buffered_line_is_a_document(cli):
    lines = LIFE + b"\n\nShe left.\n"
    out = cli("parse", "--line-buffered", "--to", "mentions", stdin=lines).out
    found = [json.loads(line) for line in out.splitlines() if line]
    assert [record["name"] for record in found if record["text"] == "She"] == ["Ida Lund", None]


@pytest.mark.parametrize("flags", [["--to", "mentions"], ["--link-threshold", 0.5]])
def test_flags_that_contradict_each_other(cli, flags):
    assert "--no-names" in cli("parse", "--no-names", *flags, stdin=LIFE, fails=True).err


@pytest.mark.parametrize("inputs", [["book.txt", "rows.csv"], [DEV], ["again.conllu"]])
def test_udapi_reads_the_same_entities(cli, tmp_path, inputs, caplog):
    udapi = pytest.importorskip("udapi")
    (tmp_path / "book.txt").write_text(
        story(9) + " Ida, Tor and the old sailor's son saw their boat."
    )
    (tmp_path / "rows.csv").write_bytes(b"text\n%s\n%s\n" % (LIFE, LIFE))
    cli(
        "parse", tmp_path / "book.txt", "--link-threshold", 1, "--output", tmp_path / "again.conllu"
    )
    paths = [tmp_path / name for name in inputs]
    cli("parse", *paths, "--names", "--output", tmp_path / "out.conllu")
    cli("parse", *paths, "--names", "--output", tmp_path / "out.jsonl")
    caplog.clear()
    theirs = sorted(
        [
            (m.head.form, len(m.words))
            for m in sorted(entity.mentions, key=lambda m: (m.head.root.bundle.number, m.head.ord))
        ]
        for entity in udapi.Document(str(tmp_path / "out.conllu")).coref_entities
    )
    entities = ncsdp.entities.entities_of(ncsdp.read_graphs(tmp_path / "out.jsonl"))
    assert theirs == sorted(
        [(m.head.text, m.last - m.first + 1) for m in e.mentions] for e in entities
    )
    assert all("Empty parent" in message for message in caplog.messages)  # SDP has no trees


@pytest.mark.parametrize("name", ["sdp2015", "mrp", "jsonl", "conllu"])
@pytest.mark.parametrize("inputs", ["rows.csv", "a.txt b.txt"])
def test_stored_rows_and_files_stay_apart(cli, tmp_path, name, inputs):
    (tmp_path / "rows.csv").write_bytes(b"id,text\n1,%s\n2,She left.\n" % LIFE)
    (tmp_path / "a.txt").write_bytes(LIFE)
    (tmp_path / "b.txt").write_text("She left.")
    stored = cli("parse", *(tmp_path / one for one in inputs.split()), "--to", name).out
    found = records(cli("convert", "-", "--to", "mentions", stdin=stored.encode()))
    assert [record["name"] for record in found if record["text"] == "She"] == ["Ida Lund", None]


def test_stored_lines_stay_apart(cli):
    lines = LIFE.replace(b". ", b".\n")
    stored = cli("parse", "--line-buffered", "--to", "jsonl", stdin=lines).out
    assert (
        records(cli("convert", "-", "--to", "mentions", stdin=stored.encode()))[2]["name"] is None
    )
