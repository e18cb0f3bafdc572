"""The rows of a spreadsheet (.xlsx, .xls, .ods), as text."""

import datetime
import logging
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from typing import IO

import python_calamine as calamine

from ncsdp.data.errors import InputError
from ncsdp.documents.containers import damaged, locked
from ncsdp.documents.tables.columns import listed, named
from ncsdp.documents.tables.delimited import Cells
from ncsdp.documents.tables.extents import Extent
from ncsdp.documents.tables.sheet_sizes import ods_extents, ods_without, xlsx_extents
from ncsdp.documents.tables.xls_sizes import xls_extents, xls_without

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
        if is_panic or isinstance(error, calamine.CalamineError | OSError | struct.error):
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
    book: calamine.CalamineWorkbook, wanted: str | None, extents: dict[str, Extent], source: str
) -> calamine.CalamineSheet | None:
    def load(name: str) -> calamine.CalamineSheet:
        if name in extents and (problem := extents[name].problem(name)):
            raise InputError(problem, source)
        return book.get_sheet_by_name(name)

    sheets = [one for one in book.sheets_metadata if one.typ == calamine.SheetTypeEnum.WorkSheet]
    names = [one.name for one in sheets]
    if wanted is not None:
        if (name := named(wanted, names)) is None:
            problem = f"there is no sheet {wanted!r}; give --sheet one of {listed(names)}"
            raise InputError(problem, source)
        return load(name)
    shown = (one.name for one in sheets if one.visible == calamine.SheetVisibleEnum.Visible)
    sheet = next((one for one in map(load, shown) if one.start), None)
    if sheet is None:
        logger.warning("%s: no visible sheet holds anything; it has %s.", source, listed(names))
    elif others := [name for name in names if name != sheet.name]:
        notice = "%s: the sheet %r is read; --sheet takes another: %s."
        logger.info(notice, source, sheet.name, listed(others))
    return sheet


def _measured(file: IO[bytes], kind: str, source: str) -> tuple[IO[bytes], dict[str, Extent]]:
    """A file that calamine may open, and the size of each sheet."""
    if kind == "xlsx":
        return file, xlsx_extents(file, source)
    extents = ods_extents(file, source) if kind == "ods" else xls_extents(file)
    # Of these kinds it loads every sheet at once.
    if large := {name for name, extent in extents.items() if extent.problem(name)}:
        file = ods_without(file, source, large) if kind == "ods" else xls_without(file, large)
    return file, extents


def _rows(sheet: calamine.CalamineSheet, source: str) -> Iterator[Cells]:
    rows, unread = sheet.iter_rows(), []
    for number in count(1):
        try:
            cells = list(map(_shown, next(rows)))
        except StopIteration:
            break
        except (OverflowError, ValueError):  # from making a Python value of one cell
            unread.append(str(number))
            continue
        if any(map(str.strip, cells)):
            yield number, cells
    if unread:
        notice = "%s: rows with a date or a duration out of range are left out (%s)."
        logger.warning(notice, source, listed(unread).replace("'", ""))


def sheet_rows(file: IO[bytes], kind: str, wanted: str | None, source: str) -> Iterator[Cells]:
    """The rows that are not empty, each after its number. `wanted` is the name of a sheet."""
    with _faults_named(source):
        file, extents = _measured(file, kind, source)
        with calamine.CalamineWorkbook.from_filelike(file) as book:
            sheet = _choose(book, wanted, extents, source)
        if sheet and sheet.name in extents and (unsaved := extents[sheet.name].unsaved):
            notice = (
                "%s: in the sheet %r, formulas that were saved without their values give no text "
                "(%s); open it in a spreadsheet program, and save it again."
            )
            logger.warning(notice, source, sheet.name, f"{unsaved:,}")
        if sheet and sheet.start:
            yield from _rows(sheet, source)
