"""Finds a study's grid in a table: a column for each criterion, a row for each alternative, and rows of settings."""

import re
from dataclasses import replace

from dss.errors import InputError, Problem, quoted, suggestion
from dss.tables import Cell, Reading, Table, cell_text, choose_rows, is_a_number
from mcda.documents._study import THRESHOLDS
from mcda.formats._cells import LABELS, is_a_direction, setting_labelled
from mcda.formats._columns import CRITERIA, find_criteria, find_names
from mcda.formats._doubts import doubt_the_grid
from mcda.formats._grid import Grid

_DIRECTED = re.compile(
    r"[(\[](max|min|minimi[sz]e|maximi[sz]e|(?:less|more|lower|higher) is better)[)\]]", re.IGNORECASE
)
_WEIGHTED = re.compile(r"(?:^|[(\[ ,])(?:(?:w|weight) ?[=:]? ?([\d.,]+ ?%?)|([\d.,]+ ?%))[)\]]?$", re.IGNORECASE)
_ROWS_AT_AN_END = 20  # in which settings are known in other languages too

_Row = tuple[int, list[Cell]]  # with its number


class SheetGrid:
    """It remembers where each cell stood, so that a fault can be placed there."""

    def __init__(self, table: Table, reading: Reading, about_criteria: Table | None = None) -> None:
        self.table, self._setting_cells = table, dict[tuple[int, str], tuple[Table, int, int]]()
        if not table.rows:
            raise InputError.at(table.sheet.place, "no alternatives were found under the row of criteria")
        self.name_column = find_names(table)
        settings = self._settings()
        table.leave_out(number for number, _ in settings.values())
        choose_rows(table)
        self._check_last()
        named = {cell_text(cell).casefold() for cell in about_criteria.cells(0)} if about_criteria else set()
        is_set = {at for _, row in settings.values() for at, cell in enumerate(row) if cell_text(cell)}
        find_criteria(table, is_set | {at for at, text in enumerate(table.headings) if text.casefold() in named})
        self.columns = table.with_meaning(*CRITERIA)
        self._check_columns()
        reading.read(table)
        names = list(map(cell_text, table.cells(self.name_column)))
        self.grid = Grid(
            alternatives=names,
            switched_off=[
                own is True for own in table.values.get(table.positions.get("off", -1), [False] * len(names))
            ],
            criteria=[{"name": table.headings[at]} for at in self.columns],
            columns=[table.cells(at) for at in self.columns],
            details=table.details_by_name(names),
        )
        self._read_headings()
        for key, (number, row) in settings.items():
            for index, column in enumerate(self.columns):
                self._set(index, key, row[column] if column < len(row) else "", (table, number, column))
        if about_criteria:
            self._read_criteria(about_criteria)
        for criterion, column in zip(self.grid.criteria, self.columns, strict=True):
            criterion |= {"direction": table.meanings[column]} if table.meanings[column] != "criterion" else {}
            table.meanings[column] = is_a_direction(criterion.get("direction", "")) or "criterion"
        doubt_the_grid(table, self.grid, has_settings=bool(settings))

    def placed(self, problem: Problem) -> Problem:
        """A problem of the document, at its cell."""
        table = self.table
        match problem.path:
            case ("performances", int(row), int(index)):
                where = table, table.rows[row][0], self.columns[index]
            case ("alternatives", int(row)):
                where = table, table.rows[row][0], self.name_column
            case ("criteria", int(index), str(key), *_):
                where = self._setting_cells.get((index, key), (table, table.header_row, self.columns[index]))
                problem = replace(problem, message=f"{LABELS[key]}: {problem.message}") if key in LABELS else problem
            case _:
                return table.problem(problem.message)
        return replace(where[0].problem(problem.message, *where[1:], problem.option), path=problem.path)

    def _refuse(self, message: str, row: int, column: int | None = None) -> InputError:
        return InputError([self.table.problem(message, row, self.name_column if column is None else column)])

    def _label(self, row: list[Cell]) -> str:
        """A setting's may stand in the first column, or be left out where the row can only be of directions."""
        if label := cell_text(row[self.name_column]) if self.name_column < len(row) else "":
            return label
        first, *others = filter(None, map(cell_text, row))
        return (
            LABELS["direction"] if all(map(is_a_direction, [first, *others])) else first * bool(setting_labelled(first))
        )

    def _settings(self) -> dict[str, _Row]:
        """They stand together above or below the alternatives."""
        rows, labels = self.table.rows, [self._label(row) for _, row in self.table.rows]
        ends = {*labels[:_ROWS_AT_AN_END], *labels[-_ROWS_AT_AN_END:]}
        keys = [setting_labelled(label, in_any_language=label in ends) for label in labels]
        top = next((index for index, key in enumerate(keys) if not key), len(rows))
        bottom = next((at for at in range(top, len(rows)) if keys[at] and labels[at] not in THRESHOLDS), len(rows))
        if top and all(label in THRESHOLDS for label in labels[:top]):
            raise self._refuse(_unclear(labels[0]), rows[0][0])
        settings: dict[str, _Row] = {}
        for index in (*range(top), *range(bottom, len(rows))):
            if not (key := keys[index]):
                cause = "is read as a setting, and settings must stand together, above or below all the alternatives"
                raise self._refuse(cause, rows[bottom][0])
            if settings.setdefault(key, rows[index]) is not rows[index]:
                raise self._refuse(f"{LABELS[key]} is also in row {settings[key][0]}", rows[index][0])
        if top == bottom:
            raise InputError.at(self.table.sheet.place, "no alternatives were found, only settings")
        return settings

    def _check_last(self) -> None:
        """A letter is taken for an alternative's name only if the others are letters too."""
        labels = [self._label(row) for _, row in self.table.rows[:100] + self.table.rows[-1:]]
        if labels and labels[-1] in THRESHOLDS and not (all(len(own) == 1 for own in labels) and labels[0].islower()):
            raise self._refuse(_unclear(labels[-1]), self.table.rows[-1][0])

    def _check_columns(self) -> None:
        table = self.table
        if not self.columns:
            raise InputError(
                [table.problem("no criteria were found beside the alternatives", option="columns", field="max")]
            )
        if all(is_a_number(table.headings[column]) for column in self.columns):
            cause = "is a number, but the first row must name the criteria, at least one of them in words"
            raise self._refuse(cause, table.header_row, self.columns[0])
        # In a CSV, a row that is short has lost a delimiter, and so its later cells have shifted.
        for number, row in table.rows if table.sheet.delimiter not in (None, "\t") else ():
            if len(row) <= self.columns[-1]:
                raise self._refuse("is missing: the row has fewer cells than the header", number, self.columns[-1])

    def _read_headings(self) -> None:
        """A heading may give a direction; and a weight, if all of them do. "(min)" is a direction beside a "(max)"."""
        names = [str(criterion["name"]) for criterion in self.grid.criteria]
        weights, directions = (
            list(map(_WEIGHTED.search, names)),
            [own and own[1] for own in map(_DIRECTED.search, names)],
        )
        has_max = "max" in {own.lower() for own in directions if own}
        for criterion, weight, direction, at in zip(self.grid.criteria, weights, directions, self.columns, strict=True):
            if direction and (direction.lower() != "min" or has_max):
                criterion["direction"] = direction
            if weight and all(weights) and len(names) > 1:
                criterion["weight"] = weight[1] or weight[2]
                self.table.note("the weights are read from the headings")
            elif weight:
                self.table.warn("may give a weight, but is not read so unless every heading does", None, at)
            if at in self.table.qualified:
                criterion["unit"] = str(self.table.qualified[at].unit or "")

    def _set(self, index: int, key: str, cell: Cell, where: tuple[Table, int, int]) -> None:
        if cell_text(cell) or key not in self.grid.criteria[index]:
            self.grid.criteria[index][key], self._setting_cells[index, key] = cell, where

    def _read_criteria(self, table: Table) -> None:
        """A second table, with a row for each criterion and a column for each setting."""
        known = {self.table.headings[column].casefold(): index for index, column in enumerate(self.columns)}
        for position in table.unused()[1:]:
            if key := setting_labelled(table.headings[position].casefold(), in_any_language=True):
                table.meanings[position] = key
            else:
                table.note(f"column {quoted(table.label(position))} is not used")
        for (number, row), name in zip(table.rows, map(cell_text, table.cells(0)), strict=True):
            if name.casefold() not in known:
                table.refuse(f"unknown criterion {quoted(name)}{suggestion(name, self.table.headings)}", number, 0)
            for at in table.with_meaning(*LABELS) if name.casefold() in known else ():
                self._set(
                    known[name.casefold()], table.meanings[at], row[at] if at < len(row) else "", (table, number, at)
                )


def _unclear(letter: str) -> str:
    return f"may be an alternative or a threshold; write {quoted(LABELS[letter])}, or rename the alternative"
