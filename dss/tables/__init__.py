"""Reads tables as people save them, and writes tables whose text stays text."""

from dss.tables._columns import DETAIL, IGNORED, UNIT, Column, Layout, columns_of
from dss.tables._dates import read_clock, read_stamp
from dss.tables._durations import PerPiece
from dss.tables._evidence import are_dates, are_figures, is_a_number, share_of
from dss.tables._figures import read_figures, read_quantity
from dss.tables._filters import values_to_choose
from dss.tables._header import find_header
from dss.tables._headings import DETAIL_MARK, Heading, read_heading
from dss.tables._levels import known_scale
from dss.tables._lists import names_text, read_names, split_lists
from dss.tables._long_csv import LongCsv, read_quickly
from dss.tables._mapping import best_layout, map_table
from dss.tables._matrices import MATRIX, is_a_matrix, read_matrix
from dss.tables._names import Spellings, distinct_names, folded
from dss.tables._numbers import (
    AmbiguousNumberError,
    decimal_mark_of,
    number_text,
    read_duration,
    read_number,
    read_seconds,
)
from dss.tables._options import ENCODINGS, DecimalMark, ReadOptions, SheetChoice, options_from_flags
from dss.tables._origins import Fault, Origins, Row, rows_of
from dss.tables._owners import lift_details
from dss.tables._pairs import read_pairs
from dss.tables._reading import Reading, choose_rows, read_paths
from dss.tables._roles import OF_IDS, OF_NAMES, OF_PROSE, follows_from, is_an_id, is_prose
from dss.tables._sheet import BrokenCell, Cell, File, Sheet, cell_text, column_letters, is_empty, is_unknown
from dss.tables._sources import is_workbook, read_document, read_files, read_sheets
from dss.tables._spans import length_of_spans, read_spans, spans_text, stamps_of
from dss.tables._table import FAULTY, Record, Table, listed
from dss.tables._text import decode
from dss.tables._units import unit_named
from dss.tables._values import warn_of_unknowns
from dss.tables._vocabulary import english_words, word_set
from dss.tables._wide import follows_its_name, name_of_times, unfolded
from dss.tables._writing import CSV_TYPE, XLSX_TYPE, OutputSheet, csv_bytes, pasted_text, workbook_bytes

__all__ = [
    "CSV_TYPE",
    "DETAIL",
    "DETAIL_MARK",
    "ENCODINGS",
    "FAULTY",
    "IGNORED",
    "MATRIX",
    "OF_IDS",
    "OF_NAMES",
    "OF_PROSE",
    "UNIT",
    "XLSX_TYPE",
    "AmbiguousNumberError",
    "BrokenCell",
    "Cell",
    "Column",
    "DecimalMark",
    "Fault",
    "File",
    "Heading",
    "Layout",
    "LongCsv",
    "Origins",
    "OutputSheet",
    "PerPiece",
    "ReadOptions",
    "Reading",
    "Record",
    "Row",
    "Sheet",
    "SheetChoice",
    "Spellings",
    "Table",
    "are_dates",
    "are_figures",
    "best_layout",
    "cell_text",
    "choose_rows",
    "column_letters",
    "columns_of",
    "csv_bytes",
    "decimal_mark_of",
    "decode",
    "distinct_names",
    "english_words",
    "find_header",
    "folded",
    "follows_from",
    "follows_its_name",
    "is_a_matrix",
    "is_a_number",
    "is_an_id",
    "is_empty",
    "is_prose",
    "is_unknown",
    "is_workbook",
    "known_scale",
    "length_of_spans",
    "lift_details",
    "listed",
    "map_table",
    "name_of_times",
    "names_text",
    "number_text",
    "options_from_flags",
    "pasted_text",
    "read_clock",
    "read_document",
    "read_duration",
    "read_figures",
    "read_files",
    "read_heading",
    "read_matrix",
    "read_names",
    "read_number",
    "read_pairs",
    "read_paths",
    "read_quantity",
    "read_quickly",
    "read_seconds",
    "read_sheets",
    "read_spans",
    "read_stamp",
    "rows_of",
    "share_of",
    "spans_text",
    "split_lists",
    "stamps_of",
    "unfolded",
    "unit_named",
    "values_to_choose",
    "warn_of_unknowns",
    "word_set",
    "workbook_bytes",
]
