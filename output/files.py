"""Opens an output by its ending: as text, as a workbook, or not at all."""

from contextlib import AbstractContextManager

from ncsdp.data.errors import InputError
from ncsdp.data.files import FilePath, ending
from ncsdp.data.outputs import TextOutput, open_text
from ncsdp.data.words import word_set

# Text under one of these names would pass for a damaged file.
_UNWRITTEN = word_set(
    "doc docx odt rtf pdf ppt pptx xls xlsb xlsm ods numbers parquet arrow feather orc avro h5 "
    "hdf5 pkl pickle db sqlite sqlite3 zip"
)


def is_workbook(path: FilePath | None) -> bool:
    return ending(path) == "xlsx"


def check_ending(path: FilePath | None) -> None:
    if (name := ending(path)) in _UNWRITTEN:
        problem = f"ncsdp writes no .{name} files; end the name in .xlsx, .csv or .jsonl"
        raise InputError(problem, path)


def check_workbook(path: FilePath | None, *, is_csv: bool) -> None:
    if is_workbook(path) and not is_csv:
        raise InputError("a workbook holds only rows; leave out --to, or give it as csv", path)


def open_formatted(path: FilePath | None, *, is_csv: bool) -> AbstractContextManager[TextOutput]:
    """What is written to a workbook must be CSV, without apostrophes against formulas."""
    check_ending(path)
    if path is None or not is_workbook(path):
        return open_text(path)
    check_workbook(path, is_csv=is_csv)
    from ncsdp.output.workbooks import open_workbook

    return open_workbook(path)
