"""A sheet as columns of numbers. Long columns of plain numbers go through NumPy, and all else cell by cell."""

import io
import re
from collections.abc import Collection, Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from dss.errors import InputError, Problem
from dss.tables import (
    AmbiguousNumberError,
    BrokenCell,
    Cell,
    DecimalMark,
    File,
    ReadOptions,
    Sheet,
    cell_text,
    decimal_mark_of,
    read_number,
    read_sheets,
)
from fitting.formats._header import check_for_totals, find_table, is_a_number, is_empty

_ODD_LETTER = {"point": re.compile(r"[^0-9eE+\-. \t]"), "comma": re.compile(r"[^0-9eE+\-, \t]")}
_ROWS_SAMPLED = 500
_MOST_FAULTS = 50
_LONG = 100_000  # bytes


class NumberTable:
    """`names` are the headings of the columns that hold mostly numbers, or nothing."""

    def __init__(
        self,
        sheet: Sheet,
        options: ReadOptions,
        wanted: Collection[str] = (),
        numbers: NDArray[np.float64] | None = None,
    ) -> None:
        """If the `numbers` have been read already, the sheet needs only its first rows."""
        self._numbers = numbers
        self._table = table = find_table(sheet, wanted)
        self.notes = [f"{sheet.place}: {note}" for note in sheet.notes] + table.notes
        if not table.rows:
            raise InputError([table.problem("has no rows under its headings" if table.headings else "is empty")])
        if all(is_a_number(heading) for heading in table.headings if heading):
            raise InputError([table.problem("must name the columns, as in x,y", table.header_index + 1)])
        self._check_rows()
        sample = [row for _, row in table.rows[:: 1 + len(table.rows) // _ROWS_SAMPLED]]
        self.texts: dict[str, str] = {}  # by the heading of each other column, a cell that is no number
        text_positions = []
        for position, heading in enumerate(table.headings):
            cells = [row[position] for row in sample if position < len(row) and not is_empty(row[position])]
            if 2 * sum(map(is_a_number, cells)) < len(cells):
                self.texts[heading] = next(cell_text(cell) for cell in cells if not is_a_number(cell))
                text_positions.append(position)
            elif heading and (cells or not all(map(is_empty, table.cells(position)))):
                table.positions.setdefault(heading.replace("`", "'"), position)
        self.names = list(table.positions)
        cells = [row[position] for row in sample for position in table.positions.values() if position < len(row)]
        has_commas = any("," in cell_text(cell) for cell in cells)
        has_points = table.sheet.delimiter == "," or (table.sheet.delimiter == " " and not has_commas)
        self._mark = options.decimal or decimal_mark_of(cells) or ("point" if has_points else None)
        check_for_totals(table, text_positions, self._mark)

    def columns(self, names: Sequence[str]) -> dict[str, list[float | None]]:
        """Raises InputError."""
        table, problems = self._table, list[Problem]()
        columns = {name: self._column(name, problems) for name in names}
        for name in (name for name in names if table.headings.count(name) > 1):
            problems.append(table.problem("two columns have this heading; rename one", table.header_index + 1, name))
        if problems:
            raise InputError(problems)
        return columns

    def _column(self, name: str, problems: list[Problem]) -> list[float | None]:
        if self._numbers is not None:
            return list(self._numbers[:, self._table.positions[name]].tolist())
        cells = self._table.cells(self._table.positions[name])
        if (plain := _plain_numbers(cells, self._mark)) is not None:
            return plain
        numbers, mark, faults = list[float | None](), self._mark or decimal_mark_of(cells), 0
        for (row, _), cell in zip(self._table.rows, cells, strict=True):
            try:
                numbers.append(None if is_empty(cell) else read_number(cell, mark))
            except AmbiguousNumberError as error:
                problems.append(self._table.problem(f"{error}; say which is meant", row, name, "decimal"))
                break
            except ValueError as error:
                cause = f"holds {cell}; mend or recalculate the cell" if isinstance(cell, BrokenCell) else str(error)
                problems.append(self._table.problem(cause, row, name))
                if (faults := faults + 1) == _MOST_FAULTS:
                    break
        return numbers

    def _check_rows(self) -> None:
        table, width = self._table, len(self._table.headings)
        for number, row in table.rows if table.sheet.delimiter else ():
            if len(row) > width and any(map(cell_text, row[width:])):
                cause = (
                    f"has more cells than the header; put quotes round any value that holds {table.sheet.delimiter!r}"
                )
                raise InputError([table.problem(cause, number)])
            if len(row) < width and table.sheet.delimiter == " ":
                raise InputError([table.problem("has fewer cells than the header; write - for an empty one", number)])


def long_plain_table(file: File, options: ReadOptions) -> NumberTable | None:
    """A line of names, and then nothing but numbers and commas. None for any other file."""
    names, _, body = file.data.partition(b"\n")
    if len(body) < _LONG or options.decimal == "comma" or body.translate(None, b"0123456789.eE+-, \r\n"):
        return None
    with suppress(ValueError):
        [sheet] = read_sheets(
            [File(file.name, b"\n".join([names, *body[:_LONG].split(b"\n")[:-1][:9]]))], options.encoding
        )
        numbers = np.loadtxt(io.BytesIO(body), delimiter=",", ndmin=2)
        if sheet.delimiter == "," and numbers.shape[1] == len(sheet.rows[0]) and np.isfinite(numbers).all():
            return NumberTable(sheet, options, numbers=numbers)
    return None


def _plain_numbers(cells: list[Cell], mark: DecimalMark | None) -> list[float | None] | None:
    """None unless each cell is a number or empty, and can be read in one way only."""
    if set(map(type, cells)) != {str}:
        return None
    text = "\t".join(cells)  # type: ignore[arg-type]
    if _ODD_LETTER[mark or "point"].search(text) or (mark is None and "." in text):
        return None
    with suppress(ValueError):
        numbers = [float(part) if part else None for part in text.replace(",", ".").split("\t")]
        if len(numbers) == len(cells) and not np.isinf(np.array(numbers, dtype=float)).any():
            return numbers
    return None
