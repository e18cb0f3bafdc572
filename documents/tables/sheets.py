"""The rows of a spreadsheet (.xlsx, .xls, .ods), as text."""

import datetime
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

import python_calamine as calamine

from ncsdp.data.errors import InputError
from ncsdp.documents.containers import damaged, locked
from ncsdp.documents.tables.columns import listed, named
from ncsdp.documents.tables.delimited import Cells
from ncsdp.documents.tables.sheet_sizes import check_size

logger = logging.getLogger(__name__)


@contextmanager
def _faults_named(source: str) -> Iterator[None]:
    try:
        yield
    except calamine.PasswordError:
        raise locked(source) from None
    except BaseException as error:
        # A panic in Rust arrives as an exception that has no public class.
        is_panic = type(error).__name__ == "PanicException"
        if is_panic or isinstance(error, calamine.CalamineError | OSError):
            raise damaged("spreadsheet", source) from None
        raise


def _shown(value: object) -> str:
    """As a spreadsheet shows it: all numbers are stored as floats, and the id 17 is not 17.0."""
    if isinstance(value, float):
        return f"{value:.0f}" if value.is_integer() else f"{value:.15g}"
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ")
    return str(value).upper() if isinstance(value, bool) else str(value)


def _choose(
    book: calamine.CalamineWorkbook, wanted: str | None, source: str
) -> calamine.CalamineSheet | None:
    sheets = [one for one in book.sheets_metadata if one.typ == calamine.SheetTypeEnum.WorkSheet]
    names = [one.name for one in sheets]
    if wanted is not None:
        if (name := named(wanted, names)) is None:
            problem = f"there is no sheet {wanted!r}; give --sheet one of {listed(names)}"
            raise InputError(problem, source)
        return book.get_sheet_by_name(name)
    shown = (one.name for one in sheets if one.visible == calamine.SheetVisibleEnum.Visible)
    sheet = next((one for one in map(book.get_sheet_by_name, shown) if one.start), None)
    if sheet is None:
        logger.warning("%s: no visible sheet holds anything; it has %s.", source, listed(names))
    elif others := [name for name in names if name != sheet.name]:
        notice = "%s: the sheet %r is read; --sheet takes another: %s."
        logger.info(notice, source, sheet.name, listed(others))
    return sheet


def sheet_rows(file: IO[bytes], kind: str, wanted: str | None, source: str) -> Iterator[Cells]:
    """The rows that are not empty, each after its number. `wanted` is the name of a sheet."""
    if kind != "xls":
        check_size(file, kind, source)
    with _faults_named(source), calamine.CalamineWorkbook.from_filelike(file) as book:
        sheet = _choose(book, wanted, source)
    for number, values in enumerate(sheet.iter_rows() if sheet and sheet.start else (), 1):
        cells = list(map(_shown, values))
        if any(map(str.strip, cells)):
            yield number, cells
