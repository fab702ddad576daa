"""Finds a study's grid in a sheet: a row of criteria, a row for each alternative, and perhaps rows of settings."""

import re
from collections.abc import Sequence
from dataclasses import replace

from dss.errors import InputError, Problem, quoted, suggestion
from dss.tables import Cell, Sheet, cell_text, column_letters
from mcda.documents._study import THRESHOLDS
from mcda.formats._cells import LABELS, read_choice, setting_labelled
from mcda.formats._doubts import doubts_about
from mcda.formats._grid import Grid

OFF_HEADING = "Switched off"

_ROWS_ABOVE_A_HEADER = 30
_A_NUMBER = re.compile(r"[+\-−]?[.,]*\d[\d.,]*([eE][+-]?\d+)?")
_NAMING = re.compile(
    r"|#|n[o°º]?\.?|.*\b(name|id|number|index|key|code|ref|alternative|option|action|item|row)s?\b.*|.*_id"
)
_DIRECTED = re.compile(r"[(\[](minimi[sz]e|maximi[sz]e|(?:less|more|lower|higher) is better)[)\]]$", re.IGNORECASE)
_TOTALS = ("total", "totals", "grand total", "sum", "average", "mean")

_Row = tuple[int, list[Cell]]  # with its number


class SheetGrid:
    """It remembers where each cell stood, so that a fault can be placed there."""

    def __init__(self, sheet: Sheet, criteria_sheet: Sheet | None = None) -> None:
        self.sheet, self._setting_cells = sheet, dict[tuple[int, str], tuple[Sheet, int, int]]()
        (self._header_row, header), *rows = _from_the_header(sheet)
        self.headings = [cell_text(cell) for cell in header]
        self.name_column = self._find_names(rows)
        filled = {column for _, row in rows for column, cell in enumerate(row) if cell != "" and cell_text(cell)}
        later = range(self.name_column + 1, max(len(header), *filled, 0) + 1)
        self.columns = [column for column in later if column in filled or self._heading(column)]
        off_column = next((c for c in self.columns if self._heading(c).casefold() == OFF_HEADING.casefold()), None)
        self.columns = [column for column in self.columns if column != off_column]
        self._check_headings(rows)
        settings, self._rows = self._apart(rows)
        self.grid = Grid(
            alternatives=[self._label(row) for _, row in self._rows],
            switched_off=[self._is_off(number, row, off_column) for number, row in self._rows],
            criteria=[{"name": self._heading(column)} for column in self.columns],
            rows=[[_at(row, column) for column in self.columns] for _, row in self._rows],
            notes=[f"{sheet.place}: {note}" for note in sheet.notes],
        )
        for key, (number, row) in settings.items():
            for index, column in enumerate(self.columns):
                self._set(index, key, _at(row, column), (sheet, number, column))
        if criteria_sheet:
            self._read_criteria(criteria_sheet)
        for criterion in self.grid.criteria:
            if not criterion.get("direction") and (told := _DIRECTED.search(str(criterion["name"]))):
                criterion["direction"] = told[1]
        self.grid.notes += doubts_about(self.grid, self._heading(self.name_column), has_settings=bool(settings))

    def placed(self, problem: Problem) -> Problem:
        """A problem of the document, at its cell."""
        match problem.path:
            case ("performances", int(row), int(index)):
                where = self.sheet, self._rows[row][0], self.columns[index]
            case ("alternatives", int(row)):
                where = self.sheet, self._rows[row][0], self.name_column
            case ("criteria", int(index), str(key), *_):
                where = self._setting_cells.get((index, key), (self.sheet, self._header_row, self.columns[index]))
                if key in LABELS:
                    problem = replace(problem, message=f"{LABELS[key]}: {problem.message}")
            case _:
                return replace(problem, place=self.sheet.place, sheet=self.sheet.name)
        return replace(self._problem(problem.message, *where[1:], where[0]), path=problem.path, option=problem.option)

    def rows_up_to(self, number: int) -> int:
        """How many alternatives stand in the sheet's first rows."""
        return sum(row <= number for row, _ in self._rows)

    def _problem(self, message: str, row: int, column: int, sheet: Sheet | None = None) -> Problem:
        sheet = sheet or self.sheet
        heading = self._heading(column) if sheet is self.sheet else ""
        place = f"{sheet.place}, row {row}, column {column_letters(column)}{f' ({heading})' * bool(heading)}"
        return Problem(message, place, sheet=sheet.name, row=row, column=heading or column_letters(column))

    def _refuse(self, message: str, row: int, column: int, sheet: Sheet | None = None) -> InputError:
        return InputError([self._problem(message, row, column, sheet)])

    def _heading(self, column: int) -> str:
        return self.headings[column] if column < len(self.headings) else ""

    def _label(self, row: list[Cell]) -> str:
        return cell_text(_at(row, self.name_column))

    def _find_names(self, rows: Sequence[_Row]) -> int:
        """The first column that holds anything, unless it only numbers the rows beside a column of names."""
        if not rows:
            raise InputError.at(self.sheet.place, "no alternatives were found under the row of criteria")
        first = min(next(column for column, cell in enumerate(row) if cell_text(cell)) for _, row in rows[:100])
        labels, beside = ([cell_text(_at(row, column)) for _, row in rows[:100]] for column in (first, first + 1))
        if not all(_A_NUMBER.fullmatch(label) or setting_labelled(label) for label in labels if label):
            return first
        if not _NAMING.fullmatch(self._heading(first).casefold()):
            cause = "holds numbers, but the first column must name the alternatives; if these do, head it Name"
            raise self._refuse(cause, self._header_row, first)
        are_names = len(set(beside)) == len(beside) and all(re.search(r"^[^\W\d]", text) for text in beside)
        return first + 1 if are_names and len(self.headings) > first + 2 else first

    def _check_headings(self, rows: Sequence[_Row]) -> None:
        if not self.columns:
            raise InputError.at(self.sheet.place, "no criteria were found beside the column of alternatives")
        if all(_A_NUMBER.fullmatch(self._heading(column)) for column in self.columns):
            cause = "is a number, but the first row must name the criteria, at least one of them in words"
            raise self._refuse(cause, self._header_row, self.columns[0])
        for column in (column for column in self.columns if not self._heading(column)):
            number = next(number for number, row in rows if cell_text(_at(row, column)))
            hint = f"; put quotes round any value that holds {self.sheet.delimiter!r}" if self.sheet.delimiter else ""
            raise self._refuse(f"has a value, and its column has no heading{hint}", number, column)
        # In a CSV, a row that is short has lost a delimiter, and so its later cells have shifted.
        for number, row in rows if self.sheet.delimiter not in (None, "\t") else ():
            if len(row) <= self.columns[-1] and not setting_labelled(self._label(row)):
                raise self._refuse("is missing: the row has fewer cells than the header", number, self.columns[-1])

    def _apart(self, rows: list[_Row]) -> tuple[dict[str, _Row], list[_Row]]:
        """The rows of settings, which stand together above or below the alternatives, and the alternatives."""
        keys = [setting_labelled(self._label(row)) for _, row in rows]
        top = next((index for index, key in enumerate(keys) if not key), len(rows))
        bottom = next(
            (index for index in range(top, len(rows)) if keys[index] and self._label(rows[index][1]) not in THRESHOLDS),
            len(rows),
        )
        if top and all(self._label(row) in THRESHOLDS for _, row in rows[:top]):
            raise self._refuse(_unclear(self._label(rows[0][1])), rows[0][0], self.name_column)
        settings: dict[str, _Row] = {}
        for index in (*range(top), *range(bottom, len(rows))):
            if not (key := keys[index]):
                cause = "is read as a setting, and settings must stand together, above or below all the alternatives"
                raise self._refuse(cause, rows[bottom][0], self.name_column)
            if settings.setdefault(key, rows[index]) is not rows[index]:
                raise self._refuse(f"{LABELS[key]} is also in row {settings[key][0]}", rows[index][0], self.name_column)
        if top == bottom:
            raise InputError.at(self.sheet.place, "no alternatives were found, only settings")
        self._check_last(rows[top:bottom])
        return settings, rows[top:bottom]

    def _check_last(self, rows: Sequence[_Row]) -> None:
        """A letter is taken for an alternative's name only if the others are letters too."""
        label, are_letters = self._label(rows[-1][1]), all(len(self._label(row)) == 1 for _, row in rows[:100])
        if label.casefold().rstrip(":") in _TOTALS:
            raise self._refuse("looks like a row of totals; delete it, or rename it", rows[-1][0], self.name_column)
        if label in THRESHOLDS and not (are_letters and self._label(rows[0][1]).islower()):
            raise self._refuse(_unclear(label), rows[-1][0], self.name_column)

    def _is_off(self, number: int, row: list[Cell], column: int | None) -> bool:
        try:
            return column is not None and bool(read_choice(cell_text(_at(row, column)) or "no"))
        except ValueError as error:
            raise self._refuse(str(error), number, column or 0) from None

    def _set(self, index: int, key: str, cell: Cell, where: tuple[Sheet, int, int]) -> None:
        self.grid.criteria[index][key], self._setting_cells[index, key] = cell, where

    def _read_criteria(self, sheet: Sheet) -> None:
        """A second table, with a row for each criterion and a column for each setting."""
        (_, header), *rows = _from_the_header(sheet)
        keys = [setting_labelled(cell_text(cell).casefold()) for cell in header]
        known = {self._heading(column).casefold(): index for index, column in enumerate(self.columns)}
        unused = [
            quoted(cell_text(cell))
            for cell, key in zip(header[1:], keys[1:], strict=True)
            if cell_text(cell) and not key
        ]
        self.grid.notes += [f"{sheet.place}: column {heading} is not used" for heading in unused]
        for number, row in rows:
            if (name := cell_text(row[0])).casefold() not in known:
                raise self._refuse(
                    f"unknown criterion {quoted(name)}{suggestion(name, self.headings)}", number, 0, sheet
                )
            for column, key in enumerate(keys):
                if column and key:
                    self._set(known[name.casefold()], key, _at(row, column), (sheet, number, column))


def _unclear(letter: str) -> str:
    return f"may be an alternative or a threshold; write {quoted(LABELS[letter])}, or rename the alternative"


def _at(row: list[Cell], column: int) -> Cell:
    return row[column] if column < len(row) else ""


def _from_the_header(sheet: Sheet) -> list[_Row]:
    """Less empty rows, repeats of the header, and titles, which fill less of their row than a header does."""
    rows = [(number, row) for number, row in enumerate(sheet.rows, start=1) if any(map(cell_text, row))]
    widths = [sum(bool(cell_text(cell)) for cell in row[1:]) for _, row in rows[:_ROWS_ABOVE_A_HEADER]]
    first = next(index for index, width in enumerate(widths) if 2 * width > max(widths) or not max(widths))
    return [rows[first], *(row for row in rows[first + 1 :] if row[1] != rows[first][1])]
