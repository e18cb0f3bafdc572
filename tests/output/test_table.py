import csv
import io

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

import ncsdp
from ncsdp.output import workbooks
from ncsdp.output.event_table import COLUMNS
from ncsdp.output.events import csv_lines

pytestmark = pytest.mark.usefixtures("stored_graphs")
TEXT = "Lena Berg sold a van to Omar Haddad in Oslo in 1950. She must not drive it if it snows."


def sheets(path):
    """As a second library reads them."""
    book = CalamineWorkbook.from_path(str(path))
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]


def filled(row, names):
    return {name: row[name] for name in names.split() if row[name] is not None}


def test_a_row_for_each_event():
    sold, driven, _ = ncsdp.read(TEXT).table()
    assert tuple(sold) == COLUMNS
    assert filled(sold, "lemma who what to_whom where when other duty") == {
        **{"lemma": "sell", "who": "Lena Berg", "what": "a van", "to_whom": "Omar Haddad"},
        **{"where": "Oslo", "when": "1950"},
    }
    assert filled(driven, "negated who duty party conditions other") == {
        **{"negated": True, "who": "Lena Berg", "duty": "prohibition", "party": "Lena Berg"},
        "conditions": "if it snows",
    }


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("Lena and Omar gave Tor a van.", {"who": "Lena; Omar", "to_whom": "Tor"}),
        ("Lena sent the keys to the owner.", {"who": "Lena", "to_whom": "the owner"}),
        ("Lena asked Tor to sing.", {"who": "Lena", "other": "ARG3: to sing"}),
        ("They elected Tor chairman.", {"who": "They", "other": "ARG3: chairman"}),
        ("Lena flew from Oslo to Rome.", {"who": "Lena", "where": "Rome", "other": "from: Oslo"}),
    ],
)
def test_which_column_an_argument_goes_to(text, cells):
    assert filled(ncsdp.read(text).table()[0], "who to_whom where other") == cells


def test_csv_and_the_workbook_have_the_rows_of_python(cli, tmp_path):
    (source := tmp_path / "a.txt").write_text(TEXT)
    expected = [list(row.values()) for row in ncsdp.read(source).table()]
    expected = [
        [
            {None: "", True: "true", False: "false"}.get(c, c) if not isinstance(c, float) else c
            for c in row
        ]
        for row in expected
    ]
    header, *rows = csv.reader(io.StringIO(cli("parse", source, "--to", "table").out))
    assert (tuple(header), rows) == (COLUMNS, [list(map(str, row)) for row in expected])
    cli("parse", source, "--output", path := tmp_path / "facts.xlsx")
    assert sheets(path) == [[header, *expected]]
    sheet = openpyxl.load_workbook(path).active
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", "A1:T4")
    assert sheet.column_dimensions["T"].width > sheet.column_dimensions["C"].width
    assert "ncsdp wrote" in cli("parse", path, fails=True).err


def test_convert_and_find_write_workbooks_too(cli, tmp_path):
    cli("parse", "--crossing", "--output", graphs := tmp_path / "a.jsonl", stdin=TEXT.encode())
    cli("convert", graphs, "--output", path := tmp_path / "a.xlsx")
    assert [row[3] for row in sheets(path)[0]] == ["lemma", "sell", "drive", "snow"]
    cli("find", "[who] sold [what]", graphs, "--output", path)
    assert dict(zip(*sheets(path)[0], strict=True))["what"] == "a van"


def test_text_is_never_a_formula_a_link_or_markup(tmp_path):
    texts = [
        "=1+1",
        "{=A1}",
        "-7",
        "007",
        "http://example.org",
        "<r><t>x</t></r>",
        'a,"b",',
        "_x0041_\x01",
    ]
    with workbooks.open_workbook(path := tmp_path / "a.xlsx") as output:
        output.write("text,number\r\n" + csv_lines([(text, 2) for text in texts], guards=False))
    assert sheets(path)[0][1:] == [[text, 2] for text in texts]
    cells = [row[0] for row in openpyxl.load_workbook(path).active.iter_rows()]
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}


def test_an_id_gets_no_apostrophe_in_a_workbook(cli, tmp_path):
    command = "parse", "--output", tmp_path / "a.xlsx"
    assert not cli(*command, stdin=b"id,text\n-7x,Lena asked Tor to sing.\n").err
    assert sheets(tmp_path / "a.xlsx")[0][1][0] == "-7x"


def test_nothing_is_lost_beyond_excels_limits(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(workbooks, "MAX_ROWS", 3)
    texts = ["a", "b" * 70_000, "😀" * 20_000, "d", "e"]
    with workbooks.open_workbook(path := tmp_path / "a.xlsx") as output:
        output.write("text\r\n" + csv_lines([text] for text in texts))
    found = sheets(path)
    assert [sheet[0][0] for sheet in found] == ["text"] * 3
    rows = [row for sheet in found for row in sheet[1:]]
    assert list(map("".join, rows)) == texts
    assert max(len(cell.encode("utf-16-le")) for row in rows for cell in row) <= 2 * 32_767
    assert "over 3 sheets" in caplog.text
    assert "after the last column (2)" in caplog.text


def test_a_failure_leaves_the_old_workbook(cli, tmp_path):
    (path := tmp_path / "a.xlsx").write_bytes(b"old")
    cli("parse", "--output", path, stdin=b"word " * 3000, fails=True)
    assert [one.read_bytes() for one in tmp_path.iterdir()] == [b"old"]


@pytest.mark.parametrize("command", [["parse"], ["convert", "-"], ["find", "[who] sold [what]"]])
def test_formats_that_we_do_not_write_are_refused(cli, tmp_path, command):
    for name in "a.docx", "a.PDF", "a.parquet":
        assert "writes no ." in cli(*command, "--output", tmp_path / name, fails=True).err
    arguments = "--to", "jsonl", "--output", tmp_path / "a.xlsx"
    assert "only rows" in cli(*command, *arguments, stdin=b"Lena left.", fails=True).err
    assert not list(tmp_path.iterdir())


def test_a_table_of_texts_still_gives_graphs(cli):
    assert cli("parse", stdin=b"id,text\n1,Lena asked Tor to sing.\n").out.startswith("#SDP")
