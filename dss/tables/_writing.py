"""Writes CSV and XLSX. Text never becomes a formula."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from typing import Any, NamedTuple

import xlsxwriter

from dss.tables._headings import DETAIL_MARK

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

Value = str | float | date | None

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
_ROWS_MEASURED = 200


class OutputSheet(NamedTuple):
    name: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Value]]

    def with_details(self, details: Sequence[Mapping[str, str]], *, marked: bool = False) -> "OutputSheet":
        """With a column for each heading of its rows' details. `marked` headings are read back as details."""
        if not (names := list({name: None for own in details for name in own})):
            return self
        headings = [name + DETAIL_MARK * (marked or name in self.headings) for name in names]
        rows = [[*row, *map(own.get, names)] for row, own in zip(self.rows, details, strict=True)]
        return OutputSheet(self.name, [*self.headings, *headings], rows)


def csv_bytes(sheet: OutputSheet) -> bytes:
    """UTF-8 with a byte-order mark, which Excel needs. Text that Excel would calculate gets an apostrophe before it."""
    buffer = io.StringIO()
    # Quoting all text keeps it in one cell even where Excel splits at semicolons.
    writer = csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([_csv_value(value) for value in row] for row in [sheet.headings, *sheet.rows])
    return buffer.getvalue().encode("utf-8-sig")


def _csv_value(value: Value) -> Value:
    if isinstance(value, datetime):
        return value.isoformat(" ", "minutes")
    if isinstance(value, str) and value.lstrip().startswith(_FORMULA_STARTS):
        return f"'{value}"
    return value


def workbook_bytes(sheets: Sequence[OutputSheet]) -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"constant_memory": True}) as workbook:
        formats = {
            "heading": workbook.add_format({"bold": True, "bg_color": "#E6EEF2", "bottom": 1}),
            "moment": workbook.add_format({"num_format": "yyyy-mm-dd hh:mm", "align": "left"}),
            "day": workbook.add_format({"num_format": "yyyy-mm-dd", "align": "left"}),
        }
        for sheet in sheets:
            _fill(workbook.add_worksheet(sheet.name), sheet, formats)
    return buffer.getvalue()


def _fill(worksheet: Any, sheet: OutputSheet, formats: dict[str, Any]) -> None:
    for column, heading in enumerate(sheet.headings):
        longest = max((len(str(row[column] or "")) for row in sheet.rows[:_ROWS_MEASURED]), default=0)
        worksheet.set_column(column, column, min(120, max(longest, len(heading), 8) + 2))
        worksheet.write_string(0, column, heading, formats["heading"])
    worksheet.freeze_panes(1, 0)
    for number, row in enumerate(sheet.rows, start=1):
        for column, value in enumerate(row):
            if isinstance(value, str) and value.startswith("<r>") and value.endswith("</r>"):
                # XlsxWriter would take this for its own rich-text markup and write it unescaped.
                worksheet.write_rich_string(number, column, value[:1], value[1:2], value[2:])
            elif isinstance(value, str):
                worksheet.write_string(number, column, value)
            elif isinstance(value, date):
                worksheet.write_datetime(
                    number, column, value, formats["moment" if isinstance(value, datetime) else "day"]
                )
            elif value is not None:
                worksheet.write_number(number, column, value)


def pasted_text(rows: Iterable[Sequence[object]]) -> str:
    """As a spreadsheet would paste them."""
    csv.writer(buffer := io.StringIO(), delimiter="\t", lineterminator="\n").writerows(rows)
    return buffer.getvalue()
