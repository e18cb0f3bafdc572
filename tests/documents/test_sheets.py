"""A sheet is a table."""

import datetime
import io
import re

import pytest
from office import members, ods, saved, sentences, xls, xlsx, zipped
from xlsxwriter import Workbook

import ncsdp
from ncsdp.data import InputError, read_graphs
from ncsdp.documents.tables import extents

BOOK = {
    "Old": [["text"], ["Cats ate fish."]],
    "Cover": [],
    "Visits": [
        [],
        [None, "Visits in May"],
        [None, "id", "text"],
        [None, 17, "Bo left."],
        [None, 2.5, "Al ran."],
    ],
    "Notes": [["key", "note", "reply"], ["a", "Hens sleep at night.", "Foxes hunt at night."]],
}


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_a_workbook(cli, tmp_path, write):
    path = saved(tmp_path, write(BOOK, hidden=["Old"]))
    found = [(graph.document, graph.line, graph.text) for graph in read_graphs(path)]
    assert found == [("17", 4, "Bo left."), ("2.5", 5, "Al ran.")]
    assert (
        "'Visits' is read; --sheet takes another: 'Old', 'Cover', 'Notes'" in cli("stats", path).err
    )
    assert sentences(path, sheet="old") == ["Cats ate fish."]
    flags = "--sheet", "Notes", "--text-column", "reply", "--id-column", "key", "--to", "csv"
    assert '"a","Foxes hunt' in cli("parse", *flags, stdin=path.read_bytes()).out
    assert [(one.key, one.text) for one in ncsdp.read_many([path])][1] == ("2.5", "Al ran.")
    assert "--sheet one of 'Old'" in cli("stats", path, "--sheet", "x", fails=True).err
    for size in 600, path.stat().st_size * 2 // 3:
        assert "cut off" in cli("stats", "-", stdin=path.read_bytes()[:size], fails=True).err


def test_ids_are_as_a_spreadsheet_shows_them(tmp_path):
    keys = [123456789012345, 0.1 + 0.2, datetime.date(2024, 3, 1), True, "007"]
    path = saved(tmp_path, xlsx({"a": [["id", "text"], *([key, "Hi."] for key in keys)]}))
    expected = ["123456789012345", "0.3", "2024-03-01", "TRUE", "007"]
    assert [graph.document for graph in read_graphs(path)] == expected


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([[1, "Bo sold the ferry."], [2, "Al bought a van."]], "needs a header"),
        ([["text"], *[[]] * 5000, {"XFD": "stray"}], "the limit is 30,000,000 cells"),
    ],
    ids=["no header", "too large"],
)
def test_refusals(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        sentences(saved(tmp_path, xlsx({"a": rows})))


def test_only_repeated_content_counts_towards_the_limit(tmp_path):
    parts = members(ods({"a": [["text"], ["Hi."]]}))

    def with_block(cell):
        block = (
            '<table:table-row table:number-rows-repeated="90000"><table:table-cell '
            f'table:number-columns-repeated="1000"{cell}</table:table-row></table:table>'
        )
        content = parts["content.xml"].replace(b"</table:table>", block.encode())
        return saved(tmp_path, zipped(parts | {"content.xml": content}))

    assert sentences(with_block("/>")) == ["Hi."]
    with pytest.raises(InputError, match="90,002 rows and 1,000 columns"):
        sentences(with_block(' office:value-type="float" office:value="1"/>'))


def with_far_cell(write):
    """A workbook whose second sheet has one."""
    rows = [["text"], *[[]] * 40_000, [*[None] * 255, "x"]]
    return write({"a": [["text"], ["Bo left."]], "Ünï": rows, "c": [["text"], ["Al ran."]]})


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_a_far_cell_matters_only_on_the_sheet_that_is_read(tmp_path, write):
    path = saved(tmp_path, with_far_cell(write))
    assert sentences(path) + sentences(path, sheet="c") == ["Bo left.", "Al ran."]
    with pytest.raises(InputError, match="'Ünï' spans 40,002 rows and 256 columns"):
        sentences(path, sheet="Ünï")


def with_shared_strings(sheets):
    with Workbook(stream := io.BytesIO()) as book:
        for name, rows in sheets.items():
            book.add_worksheet(name).write_column(0, 0, [text for (text,) in rows])
    return stream.getvalue()


@pytest.mark.parametrize("write", [with_shared_strings, xls])
@pytest.mark.parametrize("letter", "aж")
def test_a_text_that_is_repeated_too_often_is_refused(tmp_path, monkeypatch, write, letter):
    monkeypatch.setattr(extents, "MAX_REPEATED_BYTES", 1_000_000)
    before = [["text"], *([letter * size] for size in range(3000, 3020))]
    assert len(sentences(saved(tmp_path, write({"a": before + [[letter * 20_000]] * 20})))) == 40
    with pytest.raises(InputError, match=r"repeat \d MB of text"):
        sentences(saved(tmp_path, write({"a": before + [[letter * 20_000]] * 60})))


def test_a_text_that_is_repeated_in_ods(tmp_path):
    parts = members(ods({"a": [["text"], ["a" * 30_000]]}))
    start, row, rest = parts["content.xml"].rpartition(b"<table:table-row")
    parts["content.xml"] = start + row + b' table:number-rows-repeated="50000"' + rest
    with pytest.raises(InputError, match=r"repeat 1,50\d MB of text"):
        sentences(saved(tmp_path, zipped(parts)))


def test_formulas_without_values_get_a_notice(cli):
    content = xlsx({"a": [["text"], ["Bo left."], ['="Al "&"ran."'], ["=1+1"]]})
    assert "without their values give no text (2)" in cli("stats", "-", stdin=content).err
    parts = members(content)
    sheet = parts[name := "xl/worksheets/sheet1.xml"]
    parts[name] = re.sub(rb"<v ?/>|<v></v>", b"<v>2</v>", sheet)
    assert "formulas" not in cli("stats", "-", stdin=zipped(parts)).err


def test_a_duration_out_of_range_costs_only_its_row(cli):
    rows = [["text", "time"], ["Al ran.", datetime.timedelta(days=7)], ["Bo left."]]
    parts = members(xlsx({"a": rows}))
    parts[name] = parts[name := "xl/worksheets/sheet1.xml"].replace(b">7<", b">1e15<")
    result = cli("convert", "-", "--to", "lines", stdin=zipped(parts))
    assert (result.out, "out of range are left out (2)" in result.err) == ("Bo left.\n", True)


@pytest.mark.parametrize(
    ("above", "kept"),
    [
        (["Ferry poll, May", "", "Opinion"], []),
        (["Ferry poll", "Comments"], []),
        (["Harbour report", "", "Ferry poll", "", "Opinion"], []),
        (["Ferry poll", "", "How was the trip?"], []),
        (["Comments", "", "Great"], ["Great"]),
        (["Opinion", "Great"], ["Great"]),
    ],
)
def test_a_title_above_one_column(tmp_path, above, kept):
    lines = [*above, "The boat left on time.", "We did not get a seat."]
    book = xlsx({"a": [[line] if line else [] for line in lines]})
    for path in saved(tmp_path, book), saved(tmp_path, "\n".join(lines), "a.csv"):
        assert sentences(path) == kept + lines[-2:]
