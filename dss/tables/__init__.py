"""Reads tables as people save them, and writes tables whose text stays text."""

from dss.tables._columns import Column, Layout, best_layout
from dss.tables._dates import read_clock
from dss.tables._numbers import (
    AmbiguousNumberError,
    decimal_mark_of,
    number_text,
    read_duration,
    read_number,
    read_seconds,
)
from dss.tables._options import ENCODINGS, DecimalMark, ReadOptions, SheetChoice
from dss.tables._reading import read_table
from dss.tables._sheet import BrokenCell, Cell, File, Sheet, cell_text, column_letters
from dss.tables._sources import is_workbook, read_document, read_files, read_sheets
from dss.tables._table import Record, Table
from dss.tables._text import decode
from dss.tables._writing import CSV_TYPE, XLSX_TYPE, OutputSheet, csv_bytes, workbook_bytes

__all__ = [
    "CSV_TYPE",
    "ENCODINGS",
    "XLSX_TYPE",
    "AmbiguousNumberError",
    "BrokenCell",
    "Cell",
    "Column",
    "DecimalMark",
    "File",
    "Layout",
    "OutputSheet",
    "ReadOptions",
    "Record",
    "Sheet",
    "SheetChoice",
    "Table",
    "best_layout",
    "cell_text",
    "column_letters",
    "csv_bytes",
    "decimal_mark_of",
    "decode",
    "is_workbook",
    "number_text",
    "read_clock",
    "read_document",
    "read_duration",
    "read_files",
    "read_number",
    "read_seconds",
    "read_sheets",
    "read_table",
    "workbook_bytes",
]
