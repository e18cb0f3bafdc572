"""Writes our CSV as an Excel workbook, a row at a time. Every text is stored as text."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from tempfile import TemporaryDirectory
from typing import IO, Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from ncsdp.data.errors import InputError
from ncsdp.data.files import FilePath
from ncsdp.data.outputs import TextOutput, open_output

logger = logging.getLogger(__name__)
MAX_ROWS, MAX_CHARACTERS = 1_048_576, 32_767  # Excel's, for a sheet and for a cell
# A quoted text, or else a number or the name of a column.
_CELL = re.compile(r'(?:^|,)(?:"((?:[^"]++|"")*+)"|([^,]*))')
_NARROW = re.compile(r"page|line|event|negated|modal|confidence|is_\w+|(\w+_)?(start|end|entity)")
_MEDIUM = re.compile(r"document|lemma|predicate|status|duty|role|when\w*|(\w+_)?kind")
_WIDE = re.compile(r"sentence_text|conditions|other")
# Without a fixed date, a workbook would tell when it was made, and no two would be equal.
_CREATED = datetime(2000, 1, 1)


def _width(name: str, names: list[str]) -> int:
    is_whole_sentence = name == "sentence" and "sentence_text" not in names
    if is_whole_sentence or _WIDE.fullmatch(name):
        return 60
    if name == "sentence" or _NARROW.fullmatch(name):
        return max(len(name) + 4, 10)
    return 17 if _MEDIUM.fullmatch(name) else 30


def _pieces(text: str) -> list[str]:
    """Excel counts in UTF-16, in which a character may take two units."""
    if len(text.encode("utf-16-le")) <= 2 * MAX_CHARACTERS:
        return [text]
    size = MAX_CHARACTERS if text.isascii() else MAX_CHARACTERS // 2
    return [text[at : at + size] for at in range(0, len(text), size)]


class _Sheets(TextOutput):
    """Each write is of whole lines, and the first line is the header."""

    is_terminal = False

    def __init__(self, stream: IO[bytes], folder: str) -> None:
        super().__init__(stream)
        options = {"constant_memory": True, "tmpdir": folder, "use_zip64": True}
        self.book = Workbook(stream, options)
        self.book.set_properties({"created": _CREATED})
        self._bold = self.book.add_format({"bold": True})
        # In a cell of this format, text stays text even when someone edits it.
        self._as_text = self.book.add_format({"num_format": "@"})
        self._names: list[str] = []
        self._sheet: Any = None
        self._row = self.long_cells = 0

    def _start_sheet(self) -> None:
        self._sheet, self._row = self.book.add_worksheet(), 0
        for column, name in enumerate(self._names):
            self._sheet.set_column(column, column, _width(name, self._names))
            self._sheet.write_string(0, column, name, self._bold)
        self._sheet.freeze_panes(1, 0)

    def end_sheet(self) -> None:
        if self._names:
            self._sheet.autofilter(0, 0, self._row, len(self._names) - 1)

    def _write_row(self, line: str) -> None:
        if self._row + 1 == MAX_ROWS:
            self.end_sheet()
            self._start_sheet()
        self._row, spare = self._row + 1, len(self._names)
        for column, (text, number) in enumerate(_CELL.findall(line)):
            if number:
                self._sheet.write_number(self._row, column, float(number))
            elif text:
                first, *more = _pieces(text.replace('""', '"'))
                self._sheet.write_string(self._row, column, first, self._as_text)
                self.long_cells += bool(more)
                for piece in more:
                    self._sheet.write_string(self._row, spare, piece, self._as_text)
                    spare += 1

    def write(self, text: str, *, is_safe: bool = False) -> None:
        # A file's name, unlike its content, may hold bytes that are no characters.
        for line in text.encode(errors="backslashreplace").decode().split("\r\n")[:-1]:
            if self._names:
                self._write_row(line)
            else:
                self._names = line.split(",")
                self._start_sheet()

    def abandon(self) -> None:
        """An open file would keep Windows from removing the temporary folder."""
        for sheet in self.book.worksheets():
            with suppress(OSError):
                sheet.row_data_fh.close()


def _report(path: FilePath, sheets: _Sheets) -> None:
    if (count := len(sheets.book.worksheets())) > 1:
        notice = "%s: a sheet holds %s rows, so they go on over %d sheets."
        logger.warning(notice, path, f"{MAX_ROWS:,}", count)
    if sheets.long_cells:
        notice = "%s: a cell holds %s characters, so longer texts go on after the last column (%d)."
        logger.warning(notice, path, f"{MAX_CHARACTERS:,}", sheets.long_cells)


@contextmanager
def open_workbook(path: FilePath) -> Iterator[TextOutput]:
    """Rows wait in a private temporary folder, and `path` is replaced only at the end."""
    with open_output(path) as stream, TemporaryDirectory(prefix="ncsdp-") as folder:
        sheets = _Sheets(stream, folder)
        try:
            yield sheets
            sheets.end_sheet()
            sheets.book.close()
        except FileCreateError as error:
            raise InputError(f"cannot write it: {error}; free some space", path) from None
        finally:
            sheets.abandon()
    _report(path, sheets)
