"""A sheet is a table."""

import datetime

import pytest
from office import members, ods, saved, sentences, xls, xlsx, zipped

import ncsdp
from ncsdp.data import InputError, read_graphs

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
