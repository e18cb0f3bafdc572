"""Among many files, one that fails costs only itself, and options hold only where they fit."""

import json
import os
import sys
from pathlib import Path

import pytest
from office import docx, mail, pdf, saved, sentences, xlsx

import ncsdp
from ncsdp.data import InputError
from ncsdp.documents import isolation, opening
from ncsdp.documents.rows import Row

FAULTS = {
    "import os; os.abort()": "crashed",
    "import ctypes; ctypes.string_at(0)": "crashed",
    "bytearray(2**32)": "memory ran out",
    "while True: pass": "stuck for 2 seconds",
    "print(1); {}[1]": r"failed (KeyError: 1)",
}


@pytest.mark.skipif(sys.platform != "linux", reason="limits the memory and the time")
@pytest.mark.parametrize("fault", FAULTS)
def test_a_library_that_fails_costs_one_file(cli, tmp_path, monkeypatch, fault):
    saved(tmp_path / "library", fault, "python_calamine.py")
    monkeypatch.syspath_prepend(tmp_path / "library")
    monkeypatch.setattr(isolation, "MAX_SECONDS", 2)
    files = {
        "a.pdf": pdf(["Al left."]),
        "b.xlsx": xlsx({"a": [["text"]]}),
        "c.pdf": pdf(["Bo ran."]),
    }
    for name, content in files.items():
        saved(tmp_path / "in", content, name)
    result = cli("convert", tmp_path / "in", "--to", "lines")
    assert result.out == "Al left.\nBo ran.\n"
    assert all(part in result.err for part in ("b.xlsx", FAULTS[fault], "1 file was skipped"))


def test_files_are_still_read_where_no_process_can_start(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "none"))
    saved(tmp_path, docx("Al left."))
    assert sentences(tmp_path) == ["Al left."]


def test_a_fault_of_our_own_readers_names_the_file(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(opening.READERS, "tokens", lambda *given: [][0])
    saved(tmp_path, "Al left , then .", "a.txt")
    saved(tmp_path, "Bo ran.", "b.txt")
    result = cli("parse", tmp_path, "--to", "lines")
    assert (result.out, "a.txt: its reader failed (IndexError" in result.err) == ("Bo ran.\n", True)
    assert "a.txt: its reader failed" in cli("parse", tmp_path / "a.txt", fails=True).err


@pytest.fixture
def bad_row(monkeypatch):
    graphs = Row.graphs
    monkeypatch.setattr(Row, "graphs", lambda row: 1 / 0 if "Cy" in row.text else graphs(row))


@pytest.mark.usefixtures("bad_row")
def test_a_bad_cell_or_date_ends_no_run(cli, tmp_path):
    saved(tmp_path, "day,text\nsoon,Al left.\n,Cy sat.\n,Bo ran.\n", "a.csv")
    result = cli("parse", tmp_path, "--to", "events", "--date-column", "day")
    assert [json.loads(line)["document"] for line in result.out.splitlines()] == ["1", "3"]
    assert all(part in result.err for part in ("a.csv, line 2: the date", "ZeroDivisionError"))


def test_control_characters_in_a_pdf(tmp_path):
    for code in [*range(32), *range(127, 161)]:
        sign = chr(code)
        content = pdf([f"Al{sign} left the old town.", sign, f"{sign}Bo ran far away."], [sign])
        saved(tmp_path, content, f"{code}.pdf")
    assert sum("ran far away." in text for text in sentences(tmp_path)) == 66


BAD_SOURCES = {
    "missing": lambda folder: folder / "none.txt",
    "damaged": lambda folder: saved(folder, docx("Cy sat.")[:900]),
    "a late fault": lambda folder: saved(folder, b"Cy sat.\n\n" * 2500 + b"\xff"),
    "too long": lambda folder: "hen " * 2100,
    "a bad date": lambda folder: saved(folder, "day,text\nsoon,Cy sat.\n", "a.csv"),
}


@pytest.mark.parametrize("kind", BAD_SOURCES)
def test_on_error(tmp_path, caplog, kind):
    sources = [saved(tmp_path, docx("Al left."), "a"), "Di hid.", BAD_SOURCES[kind](tmp_path), "Bo"]
    options = {"long_sentences": "refuse", "date_column": "day"}
    documents = ncsdp.read_many(sources, **options)
    assert [next(documents).text for _ in range(2)] == ["Al left.\n", "Di hid."]
    with pytest.raises(InputError) as raised:
        next(documents)
    seen = []
    for document in ncsdp.read_many(sources, on_error=seen.append, **options):
        seen.append(document.text)
    assert list(map(str, seen)) == ["Al left.\n", "Di hid.", str(raised.value), "Bo"]
    assert seen[2].source == (str(sources[2]) if isinstance(sources[2], Path) else None)
    assert len(list(ncsdp.read_many(sources, on_error="skip", **options))) == 3
    assert caplog.messages == [f"Skipped: {raised.value}"]


def test_the_rows_before_a_fault_are_yielded(tmp_path):
    path = saved(tmp_path, '{"text": "Al left."}\n{"text": "Bo ran."}\n{"text": \n', "a.jsonl")
    assert [one.text for one in ncsdp.read_many([path], on_error="skip")] == ["Al left.", "Bo ran."]


def test_on_error_with_workers_folders_and_mistakes(tmp_path):
    saved(tmp_path, b"\x89PNG\r\n\x1a\n\0", "a.png")
    saved(tmp_path, "Bo ran.", "b.txt")
    errors, sources = [], ["Al left.", tmp_path, tmp_path / "none", "Cy sat."]
    documents = ncsdp.read_many(sources, workers=2, on_error=errors.append)
    assert [one.text for one in documents] == ["Al left.", "Bo ran.", "Cy sat."]
    assert [os.path.basename(error.source) for error in errors] == ["a.png", "none"]
    documents = ncsdp.read_many(["Al left.", 7], on_error="skip")
    assert next(documents).text == "Al left."
    with pytest.raises(InputError):
        next(documents)
    with pytest.raises(InputError, match="unknown on_error"):
        ncsdp.read_many([], on_error="ignore")


def test_an_encoding_is_for_files_that_show_none(tmp_path):
    text = "Вера left."
    files = {
        "a.txt": text.encode("cp1251"),
        "b.txt": text.encode(),
        "c.txt": text.encode("utf-16"),
        "d.html": f"<meta charset=koi8-r><p>{text}".encode("koi8-r"),
        "e.eml": bytes(mail(text, charset="koi8-r", cte="8bit")),
        "f.eml": b"From: a@example.org\nMessage-ID: <1@a>\n\n" + text.encode("cp1251"),
        "g.html": f"<p>{text}".encode("cp1251"),
    }
    for name, content in files.items():
        saved(tmp_path, content, name)
    assert sentences(tmp_path, encoding="cp1251") == [text] * len(files)
    documents = ncsdp.read_many(tmp_path.iterdir(), encoding="cp1251")
    assert [document.graphs[0].text for document in documents] == [text] * len(files)


def test_an_encoding_still_corrects_the_label_of_a_single_file(tmp_path):
    path = saved(tmp_path, "<meta charset=latin1><p>Вера".encode("cp1251"))
    assert sentences(path, encoding="cp1251") == ["Вера"]


def test_a_text_column_is_for_tables(tmp_path):
    files = {
        "a.csv": "body,reply\nAl left the town.,We sold the van.\n",
        "b.txt": "Body\n\nBo ran.\n",
        "c.txt": "Agenda\nCy sat.\n",
        "d.txt": "Di hid.\nMind, body, soul\n",
        "e.txt": "id\tbody\n1\tEd swam.\n",
    }
    for name, content in files.items():
        saved(tmp_path, content, name)
    found = " ".join(sentences(tmp_path, text_column="body"))
    assert (
        found == "Al left the town. Body Bo ran. Agenda Cy sat. Di hid. Mind, body, soul Ed swam."
    )


TEXTS = {"a b.txt": "Ida Berg sold it in 1990.", "c.csv": "id,text\nr1,Tor bought a van.\n"}


@pytest.mark.parametrize("is_single", [False, True])
def test_our_own_output_is_skipped(cli, tmp_path, monkeypatch, is_single):
    monkeypatch.chdir(tmp_path)
    given = [saved(Path("in"), content, name) for name, content in TEXTS.items()][: 2 - is_single]
    names = ["events", "csv", "triples", "triples-csv", "mentions", "times", "table"]
    names += ["jsonl", "conllu", "conll", "sdp2015", "tt", "mrp"]
    for name in names:
        cli("parse", *given, "--to", name, "--output", f"in/0-{name}")
    cli("parse", *given, "--output", "in/0.xlsx")
    for name in "0.csv", "0.jsonl":
        cli("find", "[who] sold [what]", *given, "--output", f"in/{name}")
    moved = Path("in").rename("moved")
    for options in [], ["--text-column", "text"]:
        result = cli("parse", moved, "--to", "lines", *options)
        assert result.out == "Ida Berg sold it in 1990.\nTor bought a van.\n"
        assert result.err.count("that ncsdp") == len(names) + 3
    assert "Ida" in cli("parse", moved, moved / "0-jsonl", "--to", "lines").out.splitlines()[0]


def test_graphs_whose_source_is_elsewhere_are_read(cli, tmp_path):
    here, there = saved(tmp_path, "Al left.", "in/a.txt"), saved(tmp_path, "Bo ran.", "a.txt")
    cli("parse", here, there, "--output", tmp_path / "in/b.jsonl")
    cli("parse", there, "--output", tmp_path / "in/c.sdp")
    result = cli("parse", tmp_path / "in", "--to", "tokens")
    assert result.out == "Al left .\nBo ran .\nBo ran .\n"
    assert "b.jsonl: graphs of files that are read too are left out" in result.err
