"""A study as cells of text. Files and the editor both come in this way, so they follow the same rules."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any

from dss.documents import Json
from dss.errors import InputError, Location, Problem, quoted
from dss.tables import AmbiguousNumberError, BrokenCell, Cell, DecimalMark, cell_text, decimal_mark_of, read_number
from mcda.documents import Study, parse_study
from mcda.documents._study import THRESHOLDS
from mcda.formats import _cells as cells

# Words that are taken for a scale without being told, the lowest first.
_KNOWN_SCALES = [
    scale.split(", ")
    for scale in (
        "no, yes",
        "false, true",
        "low, medium, high",
        "very low, low, medium, high, very high",
        "very bad, bad, average, good, very good",
        "poor, fair, good, very good, excellent",
        "very poor, poor, average, good, very good, excellent",
    )
]
_WITH_UNIT = re.compile(r"([€$£¥]|R\$)?\s*([+\-−]?[\d.,][\d.,\s'’]{0,400}?)\s*+([^\d\s.,+\-][^\d]{0,11})?")
_PLAIN_NUMBER = re.compile(r"-?\d+|-?(0|\d{4,})\.\d+|-?\d+\.(\d{1,2}|\d{4,})")  # which can be read only one way
_CELLS_SEARCHED = 20_000  # for the decimal mark
_MOST_PROBLEMS = 1_000


@dataclass
class Grid:
    alternatives: list[str]
    switched_off: list[bool]
    criteria: list[dict[str, Cell]]  # by the keys of a criterion
    rows: list[list[Cell]]
    notes: list[str] = field(default_factory=list)  # on what was assumed


def grid_of(document: Json) -> Grid:
    criteria: list[dict[str, Cell]] = []
    for criterion in document["criteria"]:
        typed: dict[str, Cell] = {key: cells.setting_text(criterion.get(key)) for key in ("name", *cells.SETTINGS)}
        typed |= {key: cells.threshold_text(criterion.get(key), criterion.get("unit", "")) for key in THRESHOLDS}
        criteria.append(typed | {"scale": cells.scale_text(criterion.get("scale"))})
    rows: list[list[Cell]] = [[cells.setting_text(cell) for cell in row] for row in document["performances"]]
    excluded = set(document.get("excluded", []))
    return Grid(document["alternatives"], [name in excluded for name in document["alternatives"]], criteria, rows)


def study_of(grid: Grid, rest: Json, mark: DecimalMark | None = None, likely_mark: DecimalMark | None = None) -> Study:
    """`rest` has the document's other keys. Raises InputError, whose problems have their paths in the document."""
    reader = GridReader(grid, mark, likely_mark)
    return reader.checked(rest | reader.document())


class GridReader:
    def __init__(self, grid: Grid, mark: DecimalMark | None, likely_mark: DecimalMark | None) -> None:
        self.grid, self.given_mark, self.problems = grid, mark, list[Problem]()
        numeric = (criterion.get(key, "") for criterion in grid.criteria for key in ("weight", *THRESHOLDS))
        self.mark = (
            mark
            or decimal_mark_of(islice(chain(numeric, *grid.rows[:_CELLS_SEARCHED]), _CELLS_SEARCHED))
            or likely_mark
        )

    def document(self) -> Json:
        grid, criteria, columns = self.grid, [], []
        for number in range(len(grid.criteria)):
            criterion, column = self._column(number)
            criteria.append(criterion)
            columns.append(column)
        excluded = [name for name, is_off in zip(grid.alternatives, grid.switched_off, strict=True) if is_off]
        table = {
            "alternatives": grid.alternatives,
            "criteria": criteria,
            "performances": [*map(list, zip(*columns, strict=True))],
        }
        return table | ({"excluded": excluded} if excluded else {})

    def checked(self, document: Json) -> Study:
        try:
            study = parse_study(document)
        except InputError as error:
            told = {problem.path for problem in self.problems}
            raise InputError([*self.problems, *(p for p in error.problems if p.path not in told)]) from None
        if self.problems:
            raise InputError(self.problems)
        return study

    def _column(self, number: int) -> tuple[Json, list[Any]]:
        typed, column = self.grid.criteria[number], [row[number] for row in self.grid.rows]
        name, has_scale = cell_text(typed.get("name", "")), bool(cell_text(typed.get("scale", "")))
        criterion: Json = {"name": name}
        if not has_scale:
            column = _without(cell_text(typed.get("unit", "")), self._without_unit(column, criterion))
        unit = cell_text(typed.get("unit", "")) or criterion.get("unit", "")
        mark = self.given_mark or decimal_mark_of(column[:_CELLS_SEARCHED]) or self.mark
        for key in cells.SETTINGS:
            value = self._read(("criteria", number, key), cells.read_setting, key, typed.get(key, ""), mark, unit)
            criterion |= {} if value is None else {key: value}
        if not has_scale and (scale := _known_scale(column)):
            criterion["scale"], has_scale = scale, True
            self.grid.notes.append(f"{quoted(name)} was given the scale {cells.scale_text(scale)}.")
        if has_scale:
            levels = {str(level).casefold() for level in criterion.get("scale") or ()}
            texts = map(cell_text, column)
            return criterion, [None if text.casefold() in cells.NO_VALUE - levels else text for text in texts]
        return criterion, [
            float(cell)
            if isinstance(cell, str) and _PLAIN_NUMBER.fullmatch(cell)
            else self._read(("performances", row, number), _number, cell, mark)
            for row, cell in enumerate(column)
        ]

    def _without_unit(self, column: list[Cell], criterion: Json) -> list[Cell]:
        """A currency or unit that every cell has becomes the criterion's."""
        filled = (cell for cell in column if cell_text(cell).casefold() not in cells.NO_VALUE)
        found, units = {}, set()
        for cell in filled:
            match = isinstance(cell, str) and _WITH_UNIT.fullmatch(cell_text(cell))
            if not match or not (unit := match[1] or match[3]) or (match[1] and match[3]):
                return column
            found[cell] = match[2].strip()
            units.add(unit.strip())
        if len({unit.removesuffix("s") for unit in units}) != 1:  # 1 day and 2 days are one unit
            return column
        criterion["unit"] = max(units, key=len)
        return [found.get(cell, cell) for cell in column]

    def _read(self, path: Location, read: Any, *arguments: Any) -> Any:
        try:
            return read(*arguments)
        except AmbiguousNumberError as error:
            if not any(problem.option for problem in self.problems):
                self.problems.append(Problem(f"{error}; say which is meant", path=path, option="decimal"))
        except ValueError as error:
            if len(self.problems) < _MOST_PROBLEMS:
                self.problems.append(Problem(str(error), path=path))
        return None


def _without(unit: str, column: list[Cell]) -> list[Cell]:
    """A cell may repeat its criterion's unit."""

    def bare(text: str) -> str:
        match = unit in text and _WITH_UNIT.fullmatch(cell_text(text))
        return match[2].strip() if match and (match[1] or "") + (match[3] or "").strip() == unit else text

    return [bare(cell) if type(cell) is str else cell for cell in column] if unit else column


def _number(cell: Cell, mark: DecimalMark | None) -> float | None:
    if isinstance(cell, BrokenCell):
        raise ValueError(f"holds {cell}; mend or recalculate the cell, and save again")
    if cell_text(cell).casefold() in cells.NO_VALUE:
        return None
    try:
        return read_number(cell, mark)
    except AmbiguousNumberError:
        raise
    except ValueError as error:
        is_a_word = cell_text(cell)[0].isalpha() and not cell_text(cell).casefold().startswith("inf")
        raise ValueError(f"{error}{'; for words, give the criterion a scale' * is_a_word}") from None


def _known_scale(column: Sequence[Cell]) -> list[str] | None:
    words = {cell_text(cell).casefold() for cell in column[:_CELLS_SEARCHED]} - cells.NO_VALUE
    return next((scale for scale in _KNOWN_SCALES if words and words <= set(scale)), None)
