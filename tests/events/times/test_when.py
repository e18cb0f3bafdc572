"""Which event a date belongs to, and how dates reach the outputs."""

import csv
import io
import json
import sys

import pytest

import ncsdp
from ncsdp.data.outputs import TextOutput
from ncsdp.pipeline import running, workers

pytestmark = pytest.mark.usefixtures("stored_graphs")


def whens(text, **options):
    events = ncsdp.read(text, names=False, **options).events
    return {event.predicate.lemma: event.when and str(event.when) for event in events}


def records(cli, *arguments, **options):
    return list(map(json.loads, cli(*arguments, **options).out.splitlines()))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The dam burst on 9 July 1987.", {"burst": "1987-07-09"}),
        ("Omar taught there from 1970 to 1975.", {"teach": "1970 to 1975"}),
        ("Omar taught there between 1970 and 1975.", {"teach": "1970 to 1975"}),
        ("Omar lived there until 1975.", {"live": "until 1975"}),
        ("After 1975, Omar wrote nothing.", {"write": "after 1975"}),
        ("By the end of 1975, Omar had left.", {"leave": "before 1975"}),
        ("Omar led the choir (1970–1975).", {"lead": "1970 to 1975"}),
        ("Omar met Lena Berg (1970–1975).", {"meet": None}),
        ("In 1975 Omar quit his job and bought a van.", {"quit": "1975", "buy": "1975"}),
        ("In 1975 Omar began to paint.", {"begin": "1975", "paint": "1975"}),
        ("In 1975 Omar promised to paint.", {"promise": "1975", "paint": None}),
        ("In 1975 Omar said that Lena had left.", {"say": "1975", "leave": None}),
        ("Omar repaired the van that Lena bought in 1975.", {"repair": None, "buy": "1975"}),
        ("Omar read the 1975 report.", {"read": None}),
        ("Omar voted in 1970 and in 1975.", {"vote": None}),
        ("They postponed it from 1970 to 1975.", {"postpone": None}),
        ("On 9 July 1987 the pump stopped at 08:30.", {"stop": "1987-07-09T08:30"}),
    ],
)
def test_a_date_belongs_to_its_own_clause(text, expected):
    assert whens(text) == expected


def test_a_timestamp_holds_for_the_main_clauses_of_its_line():
    log = (
        "2019-11-02 23:50 UTC: Omar drains the node\n"
        "[00:10] Lena reverts the patch that Omar wrote. She reopens the queue.\n"
        "00:20 - Omar will write a report.\n"
        "Nobody complains."
    )
    assert whens(log) == {
        **{"drain": "2019-11-02T23:50Z", "revert": "2019-11-03T00:10"},
        **{"write": None, "reopen": "2019-11-03T00:10", "complain": None},
    }


def test_a_heading_holds_until_the_next():
    page = (
        "## 2 November 2019\n\n- 08:30: Omar drains the node.\n- Lena reverts the patch.\n\n"
        "## Lessons\n\nWe need more tests.\n"
    )
    assert whens(page, format="markdown") == {
        **{"drain": "2019-11-02T08:30", "revert": "2019-11-02", "need": None}
    }
    when = ncsdp.read(page, format="markdown").events[1].when
    assert page[when.start : when.end] == when.text == "2 November 2019"
    assert whens("2 November 2019\n\nDear Lena,\n\nI sold the van.") == {"sell": None}


def test_a_document_has_its_times_and_its_date(caplog):
    document = ncsdp.read("The pump failed yesterday.", date="1 March 2023")
    assert (document.date, [time.value for time in document.times]) == (
        "2023-03-01",
        ["2023-02-28"],
    )
    assert not caplog.text
    assert whens("The pump failed yesterday.") == {"fail": None}
    assert "(1; see --date or --date-column)" in caplog.text


def test_a_graph_alone_goes_by_its_sentence(english, tmp_path):
    graphs = english.parse_text(
        "The dam burst on 9 July 1987. It reopened in October.", crossing=True
    )
    assert [graph.events()[0].when is None for graph in graphs] == [False, True]
    ncsdp.write_graphs(graphs, path := tmp_path / "a.csv")
    assert list(csv.DictReader(path.read_text().splitlines()))[-1]["when"] == "1987-10"


def test_every_output_has_it(cli, monkeypatch):
    text = b"Omar lived there until 1975."
    place = {"text": "1975", "start": 23, "end": 27, "value": "1975", "to": None}
    (event,) = records(cli, "parse", "--to", "events", stdin=text)
    (match,) = records(cli, "find", "[who] lived", stdin=text)
    assert event["when"] == match["when"] == place | {"relation": "until"}
    row = next(csv.DictReader(io.StringIO(cli("parse", "--to", "csv", stdin=text).out)))
    assert (row["when"], row["when_to"], row["when_relation"]) == ("1975", "", "until")
    for command in "parse", "convert":
        (time,) = records(cli, command, "-", "--to", "times", stdin=text)
        assert time == place | {"document": None, "source": "standard input", "sentence": "1"}
    monkeypatch.setattr(TextOutput, "is_terminal", True)
    assert "(when: until 1975; asserted" in cli("parse", "--to", "events", stdin=text).out
    assert "  1975 = 1975\n" in cli("parse", "--to", "times", stdin=text).out


META = '<meta content="2023-03-01T09:00:00Z" property="article:published_time">'
LINKED = '<script type="application/ld+json">{"datePublished": "2023-03-01"}</script>'


@pytest.mark.parametrize(
    ("name", "content", "flags"),
    [
        ("a.txt", "The pump failed yesterday.", ["--date", "2023-03-01"]),
        ("a.eml", "From: a@example.org\nDate: Wed, 1 Mar 2023 00:30 +0900\n\n{}\n", []),
        ("a.eml", "From: a@example.org\nDate: 1 Mar 2023\n\n{}\n", ["--date", "1999-01-01"]),
        ("a.html", f"<html><head>{META}</head><body><p>{{}}</p></body></html>", []),
        ("a.html", f"<html><head>{LINKED}</head><body><p>{{}}</p></body></html>", []),
        ("a.csv", "Sent,note\n01/03/2023,{}\n", ["--date-column", "sent", "--date-order", "dmy"]),
        ("a.csv", "sent,text\n28/02/2023,Hens sleep.\n01/03/2023,{}\n", ["--date-column", "sent"]),
        ("a.jsonl", '{"sent": 44986, "text": "{}"}\n', ["--date-column", "sent"]),
    ],
)
def test_where_a_documents_date_comes_from(cli, tmp_path, name, content, flags):
    (path := tmp_path / name).write_text(content.replace("{}", "The pump failed yesterday."))
    assert records(cli, "parse", path, "--to", "times", *flags)[-1]["value"] == "2023-02-28"
    cli("parse", path, "--crossing", "--output", stored := tmp_path / "graphs.jsonl", *flags)
    flags = flags[2:] if "--date-column" in flags else flags
    assert (
        records(cli, "convert", stored, "--to", "events", *flags)[-1]["when"]["value"]
        == "2023-02-28"
    )


def test_a_sheet_gives_its_own_dates(cli, tmp_path):
    from datetime import datetime

    book = pytest.importorskip("openpyxl").Workbook()
    for row in (
        ["sent", "text"],
        [datetime(2023, 3, 1, 9), "It fell yesterday."],
        [None, "It fell today."],
    ):
        book.active.append(row)
    book.save(path := tmp_path / "a.xlsx")
    found = records(cli, "parse", path, "--to", "times", "--date-column", "sent")
    assert [time["value"] for time in found] == ["2023-02-28", None]


def test_unreadable_dates_get_a_message(cli, tmp_path):
    (path := tmp_path / "a.csv").write_text("sent,text\n2023-03-01,It fell.\nsoon,It rose.\n")
    command = "parse", path, "--to", "times"
    assert (
        "line 3: the date 'soon' is unreadable"
        in cli(*command, "--date-column", "sent", fails=True).err
    )
    assert "no column 'day'" in cli(*command, "--date-column", "day", fails=True).err
    assert "'someday' is unreadable" in cli("parse", path, "--date", "someday", fails=True).err


@pytest.mark.live_model
@pytest.mark.parametrize("name", ["events", "times"])
def test_workers_give_the_same_bytes(cli, monkeypatch, name):
    monkeypatch.setattr(running, "_LARGEST_JOB", 150)
    monkeypatch.setattr(running, "_SMALLEST_JOB", 50)
    monkeypatch.setattr(workers, "_can_fork", lambda parser: sys.platform == "linux")
    later = "Two years later she sold a mill.\n\nShe left yesterday.\n\n"
    text = f"Ida Lund came in 1900.\n\n{later * 20}".encode()
    alone, both = (cli("parse", "--to", name, "--workers", count, stdin=text) for count in (1, 3))
    assert both == alone
    assert '"value": "1940"' in alone.out
    assert alone.err.count("(20; see --date") == 1
