"""A study as cells of text. Files and the editor both come in this way, so they follow the same rules."""

from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from dss.documents import Json
from dss.errors import InputError, Location, Problem, quoted
from dss.tables import (
    AmbiguousNumberError,
    Cell,
    DecimalMark,
    cell_text,
    decimal_mark_of,
    is_empty,
    is_unknown,
    known_scale,
    read_figures,
    read_heading,
)
from mcda.documents import Study, parse_study
from mcda.documents._study import THRESHOLDS
from mcda.formats import _cells as cells

_CELLS_SEARCHED = 2_000  # of a column, for the decimal mark
_MOST_PROBLEMS = 1_000


@dataclass
class Grid:
    alternatives: list[str]
    switched_off: list[bool]
    criteria: list[dict[str, Cell]]  # by the keys of a criterion
    columns: list[list[Cell]]  # one for each criterion
    details: dict[str, dict[str, str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)  # on what was assumed


def grid_of(document: Json) -> Grid:
    criteria: list[dict[str, Cell]] = []
    for criterion in document["criteria"]:
        typed: dict[str, Cell] = {key: cells.setting_text(criterion.get(key)) for key in ("name", *cells.SETTINGS)}
        typed |= {key: cells.threshold_text(criterion.get(key), criterion.get("unit", "")) for key in THRESHOLDS}
        criteria.append(typed | {"scale": cells.scale_text(criterion.get("scale"))})
    columns: list[list[Cell]] = [
        [cells.setting_text(row[at]) for row in document["performances"]] for at in range(len(criteria))
    ]
    names, excluded = document["alternatives"], set(document.get("excluded", []))
    return Grid(names, [name in excluded for name in names], criteria, columns, document.get("details", {}))


def study_of(grid: Grid, rest: Json, mark: DecimalMark | None = None) -> Study:
    """`rest` has the document's other keys. Raises InputError, whose problems have their paths in the document."""
    reader = GridReader(grid, mark, None)
    return reader.checked(rest | reader.document())


class GridReader:
    def __init__(self, grid: Grid, mark: DecimalMark | None, likely_mark: DecimalMark | None) -> None:
        self.grid, self.problems, self.columns = grid, list[Problem](), list[list[Any]]()
        numeric = (criterion.get(key, "") for criterion in grid.criteria for key in ("weight", *THRESHOLDS))
        shown = decimal_mark_of(chain(numeric, *(column[:_CELLS_SEARCHED] for column in grid.columns)))
        self._given_mark, self._shown_mark, self._likely_mark = mark, shown, likely_mark

    def document(self) -> Json:
        grid, criteria = self.grid, [self._criterion(number) for number in range(len(self.grid.criteria))]
        excluded = [name for name, is_off in zip(grid.alternatives, grid.switched_off, strict=True) if is_off]
        rows = [*map(list, zip(*self.columns, strict=True))]
        table = {"alternatives": grid.alternatives, "criteria": criteria, "performances": rows}
        return table | {key: own for key, own in (("excluded", excluded), ("details", grid.details)) if own}

    def checked(self, document: Json) -> Study:
        try:
            study = parse_study(document)
        except InputError as error:
            told = {problem.path for problem in self.problems}
            raise InputError([*self.problems, *(p for p in error.problems if p.path not in told)]) from None
        if self.problems:
            raise InputError(self.problems)
        return study

    def _criterion(self, number: int) -> Json:
        """A currency or unit that its cells have becomes the criterion's."""
        typed, column = self.grid.criteria[number], self.grid.columns[number]
        name, unit = cell_text(typed.get("name", "")), cell_text(typed.get("unit", ""))
        mark = self._given_mark or decimal_mark_of(column[:_CELLS_SEARCHED]) or self._shown_mark
        criterion: Json = {"name": name}
        if not cell_text(typed.get("scale", "")) and (scale := known_scale(column[:_CELLS_SEARCHED])):
            criterion["scale"] = scale
            self.grid.notes.append(f"{quoted(name)} is given the scale {cells.scale_text(scale)}")
        elif not cell_text(typed.get("scale", "")):
            values, unit_of_cells, faults = read_figures(column, mark, read_heading(name), unit, self._likely_mark)
            self.columns.append(values)
            criterion |= {"unit": (unit := unit or unit_of_cells)} if unit or unit_of_cells else {}
            for row, error in faults.items():
                is_a_word = cell_text(column[row])[:1].isalpha() and "not a number" in str(error)
                self._fault(("performances", row, number), error, "; for words, give the criterion a scale" * is_a_word)
        for key in cells.SETTINGS:
            try:
                value = cells.read_setting(key, typed.get(key, ""), mark or self._likely_mark, unit)
                criterion |= {} if value is None else {key: value}
            except ValueError as error:
                self._fault(("criteria", number, key), error)
        if len(self.columns) == number:
            levels = {str(level).casefold() for level in criterion.get("scale") or ()}
            texts = map(cell_text, column)
            self.columns.append(
                [None if t.casefold() not in levels and (is_empty(t) or is_unknown(t)) else t for t in texts]
            )
        return criterion

    def _fault(self, path: Location, error: ValueError, advice: str = "") -> None:
        """One answer settles every number that reads two ways, so that is asked once."""
        if isinstance(error, AmbiguousNumberError):
            if not any(problem.option for problem in self.problems):
                self.problems.append(Problem(f"{error}; say which is meant", path=path, option="decimal"))
        elif len(self.problems) < _MOST_PROBLEMS:
            self.problems.append(Problem(f"{error}{advice}", path=path))
