"""The one way from files to tables. An importer is given a Reading, and leaves in it what a preview shows."""

import re
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from dss.documents import Json
from dss.errors import InputError, Problem, ReadingWarning, quoted, suggestion
from dss.limits import MAX_INPUT_BYTES
from dss.tables._columns import Layout
from dss.tables._filters import filter_rows
from dss.tables._mapping import best_layout, map_table, meaning_called, position_called
from dss.tables._options import ReadOptions, SheetChoice
from dss.tables._sheet import File, Sheet, cell_text
from dss.tables._sources import read_document, read_files, read_sheets
from dss.tables._table import Table, listed
from dss.tables._totals import leave_out_totals
from dss.tables._unused import settle_unused
from dss.tables._values import read_values

Result = TypeVar("Result")

_MOST_ROWS_NAMED = 8


class Reading:
    """For each sheet an importer calls `table`, gives columns any meanings that only it can tell, and calls `read`."""

    def __init__(self, options: ReadOptions | None = None) -> None:
        self.options = options or ReadOptions()
        self.tables: list[Table] = []
        self.sheets_read: list[Sheet] = []
        self.layouts: Sequence[Layout] = ()  # that a sheet may be read as
        self.merges: list[str] = []  # of rows or spellings, into one thing
        self._notes: list[str] = []
        self._warnings: list[Problem] = []

    @property
    def notes(self) -> list[str]:
        """On what was assumed or left out."""
        return list(dict.fromkeys([*(note for table in self.tables for note in table.notes), *self._notes]))

    @property
    def warnings(self) -> list[Problem]:
        """Of what may well change the answer. One that holds for many rows of a column is told at the first."""
        alike: dict[object, list[Problem]] = {}
        for warning in dict.fromkeys([*(own for table in self.tables for own in table.warnings), *self._warnings]):
            key = (warning.sheet, warning.column, warning.message) if warning.row else warning
            alike.setdefault(key, []).append(warning)
        return [
            replace(first, message=f"{first.message}; likewise in {_rows_named(more)}") if more else first
            for first, *more in alike.values()
        ]

    def note(self, message: str) -> None:
        self._notes.append(message)

    def warn(self, message: str, place: str = "") -> None:
        self._warnings.append(Problem(message, place))

    def documents(
        self, files: Sequence[File], read_other: Callable[[str], Json | None] = lambda text: None
    ) -> tuple[list[tuple[str, Json]], list[File]]:
        """The files that hold JSON, or something that `read_other` reads, by their names; and the others."""
        read = [(file, read_document(file, self.options.encoding, read_other)) for file in files]
        return [(file.name, own) for file, own in read if own is not None], [file for file, own in read if own is None]

    def sheets(self, files: Sequence[File]) -> list[Sheet]:
        """Those that hold something, with the user's corrections made."""
        sheets = read_sheets(files, self.options.encoding)
        by_name = {sheet.name: sheet for sheet in sheets}
        for name, choice in self.options.sheets.items():
            if name in by_name:
                _correct(by_name[name], choice.cells)
            elif sheets:
                raise InputError.at("the mapping", f"there is no sheet {quoted(name)}{suggestion(name, by_name)}")
        self.sheets_read = [sheet for sheet in sheets if sheet.filled_rows]
        return self.sheets_read

    def table(
        self, sheet: Sheet, layouts: Sequence[Layout], guess: Callable[[Sheet], Layout | None] | None = None
    ) -> Table:
        """As the kind of table that the user chose, or else as the one that `guess` or its headings suggest."""
        self.layouts = layouts
        chosen = self.options.sheets.get(sheet.name, SheetChoice()).table
        chosen = self.options.table if chosen is None and not sheet.hidden else chosen
        known = {layout.key: layout for layout in layouts}
        if chosen and chosen not in known:
            hint = suggestion(chosen, known) or f"; there are {', '.join(known)}"
            raise InputError.at("the mapping", f"unknown table {quoted(chosen)}{hint}")
        if chosen is not None or sheet.hidden:
            layout = known.get(chosen or "")
        else:
            layout = guess(sheet) if guess else best_layout(sheet, layouts, self.options)
        self.tables.append(table := map_table(sheet, layout, self.options))
        if layout:
            table.notes[:0] = [f"{sheet.place}: {note}" for note in sheet.notes]
            for number, _ in (row for row in table.rows if row[0] in sheet.hidden_rows):
                table.warn("is hidden in the workbook, but is read like the others", number)
        elif chosen is None and sheet.hidden:
            table.note("skipped, since it is hidden")
        return table

    def is_chosen(self, table: Table) -> bool:
        """True if the user has said what kind of table it is."""
        return self.options.sheets.get(table.sheet.name, SheetChoice()).table is not None or bool(self.options.table)

    def skip(self, table: Table, reason: str) -> None:
        table.layout, table.meanings, table.problems, table.warnings, table.notes = None, {}, [], [], []
        if not self.is_chosen(table):
            table.note(f"skipped, since {reason}")

    def read(self, table: Table) -> Table:
        """Leaves out the rows that are no data, reads the values, and settles the other columns."""
        if not (layout := table.layout) or not table.headings:
            return table
        choose_rows(table)
        if layout.most_rows and len(table.positions) > 1 and len(table.rows) > layout.most_rows:
            cause = f"has {len(table.rows):,} rows of {layout.title.lower()}; the limit is {layout.most_rows:,}"
            raise InputError([table.problem(cause)])
        for column in layout.lacks(list(table.meanings.values())):
            spare = [table.label(position) for position in table.unused()]
            hint = suggestion(column.title, spare) or (f"; nothing is read from {listed(spare)}" if spare else "")
            cause = f"needs a column {quoted(column.title)}{hint}"
            table.problems.append(table.problem(cause, table.header_row, option="columns", field=column.key))
        read_values(table)
        settle_unused(table, layout)
        return table

    def check(self, more: Iterable[Problem] = ()) -> None:
        """Raises InputError with every table's problems and any `more`, and with any option that applied to nothing."""
        tables = [table for table in self.tables if table.layout]
        problems = [problem for table in tables for problem in table.problems] + list(more)
        named = [heading for _, heading in self.options.column_pairs] + [*self.options.units, *self.options.only]
        for heading in named if self.tables else ():
            if all(position_called(table, heading) is None for table in self.tables):
                headings = [own for table in self.tables for own in table.headings if own]
                hint = suggestion(heading, headings) or (f"; there are {listed(headings)}" if headings else "")
                problems.insert(0, Problem(f"no column is headed {quoted(heading)}{hint}", self.tables[0].sheet.file))
        for name, heading in self.options.column_pairs:
            layouts = [t.layout for t in tables if t.layout and position_called(t, heading) is not None]
            if layouts and all(meaning_called(name, layout) is None for layout in layouts):
                fields = [*layouts[0].fields, "detail", "ignore"]
                hint = suggestion(name, fields) or f"; there are {', '.join(fields)}"
                problems.insert(0, Problem(f"there is no field {quoted(name)}{hint}", f"column {quoted(heading)}"))
        if problems:
            order = {table.sheet.name: index for index, table in enumerate(self.tables)}
            raise InputError(sorted(problems, key=lambda own: (order.get(own.sheet or "", -1), own.row or 0)))


def choose_rows(table: Table) -> None:
    """Those that the user asked for, less any totals. Doing it again changes nothing."""
    if table.are_rows_chosen:
        return
    table.are_rows_chosen, delimiter, width = True, table.sheet.delimiter, len(table.headings)
    if table.layout and table.layout.has_totals:
        leave_out_totals(table)
    # In a CSV, a stray delimiter shifts every later cell of its row.
    for number, row in table.rows if delimiter and not table.sheet.is_turned else ():
        if len(row) > width and any(map(cell_text, row[width:])):
            table.refuse(f"has more cells than the header; put quotes round any value that holds {delimiter!r}", number)
        elif len(row) < width and delimiter == " ":
            table.refuse("has fewer cells than the header; write - for an empty one", number)
    filter_rows(table)


def read_paths(
    importer: Callable[[Sequence[File], Reading], Result],
    paths: Sequence[str | Path],
    options: ReadOptions | None,
    most_bytes: int = MAX_INPUT_BYTES,
) -> Result:
    """For a Python program, which is told of each warning as a ReadingWarning."""
    result = importer(read_files(paths, most_bytes), reading := Reading(options))
    for warning in reading.warnings:
        warnings.warn(str(warning), ReadingWarning, stacklevel=3)
    return result


def _rows_named(problems: Sequence[Problem]) -> str:
    numbers = ", ".join(str(problem.row) for problem in problems[:_MOST_ROWS_NAMED])
    more = len(problems) - _MOST_ROWS_NAMED
    return f"row{'s' * (len(problems) > 1)} {numbers}" + f" and {more:,} more" * (more > 0)


def _correct(sheet: Sheet, cells: dict[str, str]) -> None:
    for reference, text in cells.items():
        match = re.fullmatch(r"([A-Z]{1,3})([1-9][0-9]{0,6})", reference)
        if not match or int(match[2]) > len(sheet.rows):
            raise InputError.at(sheet.place, f"has no cell {quoted(reference)} to correct; name one like B4")
        row = sheet.rows[int(match[2]) - 1]
        column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(match[1]))) - 1
        row += [""] * (column + 1 - len(row))
        row[column] = text
