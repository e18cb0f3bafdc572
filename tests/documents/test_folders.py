"""Folders, compressed files, and the kinds of file that are not read."""

import bz2
import gzip
import io
import json
import lzma
import sqlite3
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest
from office import docx, mail, pdf, saved, sentences, xlsx, zipped

import ncsdp
from ncsdp.data import InputError, read_graphs, write_graphs


@pytest.fixture
def folder(tmp_path):
    files = {
        "0.png": b"\x89PNG\r\n\x1a\n\0",
        "a/2.pdf": pdf(["Bo sold a ferry."]),
        "a/z/1.docx": docx("Al sold a van."),
        "a/scan.pdf": pdf(None),
        "b.xlsx": xlsx({"a": [["id", "text"], [7, "Cy sold a hen."]]}),
        "c.eml": bytes(mail("Di sold a cow.")),
        "d.txt.bz2": bz2.compress(b"Ed sold a pig."),
        "e_files/app.js": "sell(this.ferry);",
        ".git/HEAD": "Cats sold fish.",
        "~$b.xlsx": "Cats sold fish.",
    }
    for name, content in files.items():
        saved(tmp_path / "in", content, name)
    return tmp_path / "in"


SELLERS = ["Bo", "Al", "Cy", "Di", "Ed"]


@pytest.mark.parametrize(
    "command",
    [
        ["parse", "--to", "events"],
        ["parse", "--to", "events", "--workers", "2"],
        ["find", "[who] sold [what]"],
        ["convert", "--to", "jsonl"],
    ],
)
def test_a_folder_is_read_in_order(cli, folder, command):
    result = cli(*command, folder)
    records = list(map(json.loads, result.out.splitlines()))
    assert [(one.get("text") or one["sentence_text"])[:2] for one in records] == SELLERS
    assert records[1]["source"] == str(folder / "a/z/1.docx")
    assert all(name in result.err for name in ("0.png", "scan.pdf", "app.js"))
    assert result.err.splitlines()[-1].startswith("3 files were skipped")


def test_a_folder_in_stats_and_in_python(cli, folder):
    assert json.loads(cli("stats", folder, "--json").out)["sentences"] == 5
    assert [text[:2] for text in sentences(folder)] == SELLERS
    assert [one.text[:2] for one in ncsdp.read_many([folder])] == SELLERS
    assert len(ncsdp.read(folder).events) == 5


def test_the_current_folder_skips_like_any_other(folder, monkeypatch):
    monkeypatch.chdir(folder)
    assert [one.text[:2] for one in ncsdp.read_many([Path()])] == SELLERS


def test_a_named_file_is_still_an_error(cli, folder):
    assert "an image" in cli("parse", folder, folder / "0.png", fails=True).err


def test_a_folder_with_nothing_to_read_is_an_error(cli, tmp_path):
    assert "no file to read" in cli("parse", tmp_path, fails=True).err
    saved(tmp_path, "{\\rtf1 Hi}")
    for command in "parse", "stats":
        assert "no file could be read" in cli(command, tmp_path, fails=True).err


def test_a_late_fault_a_long_sentence_and_a_loop_end_no_run(cli, tmp_path):
    saved(tmp_path, b"Hens sleep.\n\n" * 2500 + b"\xff", "a.txt")
    saved(tmp_path, "hen " * 2100, "b.txt")
    saved(tmp_path, "Bo left.", "c.txt")
    (tmp_path / "loop").symlink_to(tmp_path)
    result = cli("parse", tmp_path, "--to", "lines")
    assert result.out.endswith("Bo left.\n")
    assert "a.txt, line 5001" in result.err


def test_the_output_is_no_input(cli, tmp_path):
    saved(tmp_path, "Bo left.", "a.txt")
    for _ in range(2):
        cli("parse", tmp_path, "--output", tmp_path / "b.jsonl")
    assert sentences(tmp_path / "b.jsonl") == ["Bo left."]


@pytest.mark.parametrize(("module", "ending"), [(gzip, "gz"), (bz2, "bz2"), (lzma, "xz")])
def test_compression(tmp_path, module, ending):
    packed = module.compress(b"We do _not_ sell it.\n\n" * 50)
    graphs = list(read_graphs(saved(tmp_path, packed, f"a.md.{ending}")))
    assert [graph.text for graph in graphs] == ["We do not sell it."] * 50
    write_graphs(graphs[:1], path := tmp_path / f"a.jsonl.{ending}")
    assert json.loads(module.decompress(path.read_bytes()))["text"] == "We do not sell it."
    for broken in packed[:-9], packed[:20] + bytes(9) + packed[29:]:
        with pytest.raises(InputError, match="damaged or cut short"):
            sentences(saved(tmp_path, broken))


def tar():
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("a.txt"))
    return stream.getvalue()


def database():
    connection = sqlite3.connect(":memory:")
    connection.execute("create table a (b)")
    content = connection.serialize()
    connection.close()
    return content


UNREAD = {
    "RTF.*docx": "{\\rtf1\\ansi Bo left.}",
    "XML.*read_xml": '<?xml version="1.0"?>\n<a><b>Bo left</b></a>',
    "XML": '<feed xmlns="urn:a"><entry>Bo left</entry></feed>',
    "LaTeX.*pandoc": "% a\n\\documentclass{article}",
    "notebook.*nbconvert": '{\n "cells": [\n  {\n   "cell_type": "markdown"',
    "PowerPoint.*PDF": zipped({"[Content_Types].xml": "", "ppt/presentation.xml": ""}),
    "EPUB.*pandoc": zipped({"mimetype": "application/epub+zip"}),
    "ODT.*docx": zipped({"mimetype": "application/vnd.oasis.opendocument.text"}),
    "zip archive; unpack": zipped({"a.txt": "Bo left."}),
    "tar archive; unpack": tar(),
    "Outlook.*readpst": b"!BDN\1\2\3\4SM\x17\0",
    "Parquet.*read_parquet": b"PAR1\x15\x04",
    "SQLite.*sqlite3": database(),
    "image.*tesseract": b"\xff\xd8\xff\xe0",
}


@pytest.mark.parametrize("message", UNREAD)
def test_other_kinds_are_named_with_a_way_to_convert_them(tmp_path, message):
    with pytest.raises(InputError, match=message):
        sentences(saved(tmp_path, UNREAD[message]))


@pytest.mark.parametrize("start", ["BZh9", "PAR1", "BM", "ID3", "%PDF", "PK", "<Bo>"])
def test_prose_may_start_like_another_kind(tmp_path, start):
    assert sentences(saved(tmp_path, f"{start} is a café.")) == [f"{start} is a café."]


def test_plain_text_loads_no_library_of_documents(tmp_path):
    libraries = {"turbohtml", "pypdfium2", "mammoth", "python_calamine", "olefile", "email.parser"}
    code = (
        "import sys, ncsdp.scripts.main as m; m.main(['convert', sys.argv[1], '--to', 'lines']); "
        f"print(sorted({libraries} & sys.modules.keys()))"
    )
    command = [sys.executable, "-c", code, saved(tmp_path, "Bo left.")]
    assert subprocess.run(command, capture_output=True, text=True).stdout == "Bo left.\n[]\n"
