"""Workbooks: XLSX, XLS and ODS."""

import io
import struct
import zlib
from collections.abc import Iterator
from datetime import date, datetime, time
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError, SheetVisibleEnum

from dss.errors import InputError, quoted
from dss.limits import (
    MAX_EMPTY_CELLS,
    MAX_SHEET_CELLS,
    MAX_SHEET_COLUMNS,
    MAX_SHEET_ROWS,
    MAX_SHEETS,
    MAX_UNPACKED_BYTES,
    MEGABYTE,
)
from dss.tables._archives import check_declared_sizes
from dss.tables._facts import SheetFacts
from dss.tables._ods import ods_facts
from dss.tables._sheet import Cell, File, Sheet
from dss.tables._xls import xls_facts
from dss.tables._xlsx import xlsx_facts

ZIP_SIGNATURE = b"PK\x03\x04"
XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"

_DAMAGE = (
    CalamineError,
    BadZipFile,
    ExpatError,
    LookupError,
    EOFError,
    RuntimeError,
    OSError,
    OverflowError,
    struct.error,
    zlib.error,
)


def workbook_sheets(file: File) -> list[Sheet]:
    try:
        facts = _inspect(file)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(file.data))
        return [
            Sheet(
                file.name,
                sheet.name,
                _rows(workbook.get_sheet_by_index(index), facts.get(sheet.name, SheetFacts())),
                hidden=sheet.visible != SheetVisibleEnum.Visible,
                hidden_rows=facts.get(sheet.name, SheetFacts()).hidden_rows,
                counts_from_1904=facts.get(sheet.name, SheetFacts()).counts_from_1904,
            )
            for index, sheet in enumerate(workbook.sheets_metadata)
        ]
    except PasswordError:
        raise InputError.at(file.name, "is protected by a password; save a copy without one") from None
    except InputError:
        raise
    except BaseException as error:
        # Some damage makes calamine panic, and that is no Exception and cannot be imported.
        if not isinstance(error, (*_DAMAGE, ValueError)) and type(error).__name__ != "PanicException":
            raise
        raise InputError.at(file.name, "is damaged, or is not an XLSX, XLS or ODS workbook") from None


def _inspect(file: File) -> dict[str, SheetFacts]:
    """Refuse what would not fit in memory, before calamine reads it."""
    facts, cells, unpacked = dict[str, SheetFacts](), 0, 0
    sheets = _zipped_facts(file) if file.data.startswith(ZIP_SIGNATURE) else xls_facts(file.data)
    for count, (name, sheet) in enumerate(sheets, start=1):
        facts[name], cells, unpacked = sheet, cells + sheet.rows * sheet.columns, unpacked + sheet.unpacked
        if limit := _span_limit_passed(sheet, cells, unpacked):
            cause = f"spans more than the limit of {limit}; clear any stray cell far from the table"
            raise InputError.at(f"{file.name}, sheet {quoted(name)}", cause)
        _check_unpacked(file, unpacked)
        if count > MAX_SHEETS:
            raise InputError.at(file.name, f"has more than the limit of {MAX_SHEETS:,} sheets")
    return facts


def _span_limit_passed(sheet: SheetFacts, cells: int, unpacked: int) -> str | None:
    if cells > MAX_SHEET_CELLS or sheet.rows > MAX_SHEET_ROWS or sheet.columns > MAX_SHEET_COLUMNS:
        return f"{MAX_SHEET_ROWS:,} rows, {MAX_SHEET_COLUMNS:,} columns or {MAX_SHEET_CELLS:,} cells in all"
    # A filled cell takes at least a byte of the file. An empty one takes none, but 40 of memory.
    return f"{MAX_EMPTY_CELLS:,} empty cells" if cells - unpacked > MAX_EMPTY_CELLS else None


def _check_unpacked(file: File, size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError.at(file.name, f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // MEGABYTE} MB")


def _zipped_facts(file: File) -> Iterator[tuple[str, SheetFacts]]:
    with ZipFile(io.BytesIO(file.data)) as archive:
        _check_unpacked(file, sum(member.file_size for member in archive.infolist()))
        check_declared_sizes(archive)
        paths = {path.lower() for path in archive.namelist()}
        if "xl/workbook.bin" in paths:
            raise InputError.at(file.name, "is a binary workbook (XLSB); save it as XLSX")
        if is_ods := "content.xml" in paths:
            yield from ods_facts(archive)
        if "xl/workbook.xml" in paths or not is_ods:
            yield from xlsx_facts(archive)


def _rows(sheet: CalamineSheet, facts: SheetFacts) -> list[list[Cell]]:
    rows: list[list[Cell]] = sheet.to_python(skip_empty_area=False)  # type: ignore[assignment]

    def exists(row: int, column: int) -> bool:
        return 0 <= row < len(rows) and column < len(rows[row])

    for (row, column), broken in facts.broken.items():
        if exists(row, column):
            rows[row][column] = broken
    for row, column in facts.shown_with_time:
        if exists(row, column) and type(day := rows[row][column]) is date:
            rows[row][column] = datetime.combine(day, time())
    for cells in rows if facts.counts_from_1904 else ():
        cells[:] = map(_from_1900, cells)
    cells_left = sum(map(len, rows))
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        if exists(top, left):  # a cell merged downwards speaks for each of its rows
            below = rows[top + 1 : bottom + 1]
            if (cells_left := cells_left - len(below)) < 0:
                raise ValueError("merged cells overlap")
            for cells in below:
                cells[left] = rows[top][left]
    return rows


def _from_1900(cell: Cell) -> Cell:
    """A time of 24:00 or more is a day in 1904. It becomes what it is in other workbooks."""
    return cell - (date(1904, 1, 2) - date(1900, 1, 1)) if isinstance(cell, date) and cell.year == 1904 else cell
