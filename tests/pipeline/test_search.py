"""A search with names parses little, and still names people as a whole parse does."""

import csv
import json
import sys

import pytest
from helpers import story

import ncsdp
from ncsdp.data.text import text_graphs
from ncsdp.pipeline import running, workers

pytestmark = pytest.mark.usefixtures("stored_graphs")
LIFE = "Ida Lund was born in Bergen. She founded a bank. Tor Berg founded a school."


def found(cli, *arguments, text=LIFE, **options):
    return [
        json.loads(line)
        for line in cli("find", *arguments, stdin=text.encode(), **options).out.splitlines()
    ]


@pytest.mark.parametrize(
    "who", ["Lund", "Ida Lund", "ida lund", "Ida", "Dr. Lund", "Mayor Ida Lund"]
)
def test_a_name_finds_its_pronoun(cli, who):
    (match,) = found(cli, f"{who} founded [what]")
    assert (match["slots"]["what"]["text"], match["arguments"][0]["name"]) == ("a bank", "Ida Lund")


@pytest.mark.parametrize(
    ("example", "text"),
    [
        ("Bergen founded [what]", LIFE),
        ("Mr. Lund founded [what]", LIFE),
        ("Anna Lund founded [what]", LIFE),
        ("Oslo sold [what]", "The Bank of Oslo said that it sold a mill."),
    ],
)
def test_other_names_do_not(english, example, text):
    assert not list(ncsdp.find(example, text_graphs(text)))


def test_names_can_be_turned_off(cli):
    assert not list(ncsdp.find("Lund founded [what]", text_graphs(LIFE), names=False))
    assert found(cli, "[who] founded [what]", "--no-names")[0]["slots"]["who"]["name"] is None


def test_slots_carry_names_in_every_format(cli):
    command = "find", "[who] founded [what]", "--to"
    assert (
        "[who: She = Ida Lund] founded [what: a bank]"
        in cli(*command, "text", stdin=LIFE.encode()).out
    )
    row = next(csv.DictReader(cli(*command, "csv", stdin=LIFE.encode()).out.splitlines()))
    assert [row[f"who{part}"] for part in ("", "_name", "_kind", "_entity")] == [
        "She",
        "Ida Lund",
        "person",
        "2",
    ]


def test_far_names_are_found_with_little_parsing(english, monkeypatch):
    filler, parsed, stream = "Rain fell on the hills. " * 60, [], english.stream_admitted
    text = f"Peter Okafor joined us. {filler}Tom Baker met Ann Baker. {filler}"
    text += f"Then Okafor moved to Oslo. He founded a bank. {filler}Then Baker founded a mill."
    monkeypatch.setattr(
        english,
        "stream_admitted",
        lambda graphs, *how: stream((parsed.append(g) or g for g in graphs), *how),
    )
    matches = list(ncsdp.find("[who] founded [what]", text_graphs(text), parser=english))
    assert [match.slots["who"].name for match in matches] == ["Peter Okafor", "Baker"]
    assert len(parsed) < 20
    whole = ncsdp.read(text).find("[who] founded [what]")
    assert [m.slots["who"].entity for m in matches] == [m.slots["who"].entity for m in whole]


def test_the_callers_graphs_are_left_alone(english):
    graphs = english.parse_text(LIFE, crossing=True)
    (match,) = ncsdp.find("Lund founded [what]", graphs)
    assert match.graph is graphs[1]
    assert all(graph.mentions is None for graph in graphs)


def test_no_link_leaves_its_row(cli):
    table = "id,text\n1,Ida Lund was born in Bergen.\n2,She founded a bank.\n"
    assert found(cli, "[who] founded [what]", text=table)[0]["slots"]["who"]["name"] is None


@pytest.mark.live_model
def test_workers_and_stored_graphs_change_nothing(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(running, "_LARGEST_JOB", 600)
    monkeypatch.setattr(running, "_SMALLEST_JOB", 200)
    monkeypatch.setattr(workers, "_can_fork", lambda parser: sys.platform == "linux")
    (book := tmp_path / "book.txt").write_text(story(60))
    cli("parse", book, "--crossing", "--output", tmp_path / "plain.jsonl")
    cli("parse", book, "--crossing", "--names", "--output", tmp_path / "named.jsonl")

    def slots(*arguments):
        return [match["slots"] for match in found(cli, "[who] founded [what]", *arguments)]

    alone = slots(book, "--workers", 1)
    assert slots(book, "--workers", 3) == slots(tmp_path / "plain.jsonl") == alone
    names = [
        [one["who"]["name"] for one in some] for some in (alone, slots(tmp_path / "named.jsonl"))
    ]
    both = [pair for pair in zip(*names, strict=True) if None not in pair]
    assert len(both) >= 40
    assert all(one == other for one, other in both)
