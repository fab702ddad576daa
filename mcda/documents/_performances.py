"""A study's table as numbers."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any

import numpy as np

from dss.errors import Location, quoted, suggestion
from mcda.documents._limits import MAX_MAGNITUDE
from mcda.documents._study import Criterion, Floats

Faults = Iterator[tuple[Location, str]]

_MOST_FAULTS = 1_000


def read_values(rows: Any, count: int, criteria: Sequence[Criterion]) -> tuple[Floats, list[tuple[Location, str]]]:
    """A row for each criterion, and the faults. An array may stand for the lists, with NaN for an empty cell."""
    values = np.full((len(criteria), count), np.nan)
    if faults := list(islice(_shape_faults(rows, count, len(criteria)), _MOST_FAULTS)):
        return values, faults
    if isinstance(rows, np.ndarray):
        values[:] = rows.T
        suspects = np.argwhere(np.abs(rows) > MAX_MAGNITUDE)[:_MOST_FAULTS].tolist()
        faults = [(("performances", row, column), _refusal(rows[row, column])) for row, column in suspects]
    elif not _take_plain_numbers(rows, criteria, values):
        faults = list(islice(_take_each_cell(rows, criteria, values), _MOST_FAULTS))
    for column, criterion in enumerate(criteria if not faults else ()):
        if criterion.missing == "refuse":
            message = "is empty, and this criterion's rule for empty cells is to refuse them"
            empty = np.flatnonzero(np.isnan(values[column]))[:_MOST_FAULTS].tolist()
            faults += [(("performances", row, column), message) for row in empty]
    return values, faults


def _shape_faults(rows: Any, count: int, width: int) -> Faults:
    is_array = isinstance(rows, np.ndarray) and rows.ndim == 2 and rows.dtype.kind in "fiu"
    if not (is_array or isinstance(rows, list)):
        yield ("performances",), "must be a list of rows, in square brackets"
    elif len(rows) != count:
        yield ("performances",), f"has {len(rows):,} rows, and there are {count:,} alternatives"
    else:
        for index, row in enumerate(rows[:1].tolist() if is_array else rows):
            if not isinstance(row, list):
                yield ("performances", index), "must be a list, in square brackets"
            elif len(row) != width:
                yield ("performances", index), f"has {len(row):,} values, and there are {width:,} criteria"


def _take_plain_numbers(rows: list[list[Any]], criteria: Sequence[Criterion], values: Floats) -> bool:
    """The quick way, for a table of nothing else."""
    if any(criterion.scale for criterion in criteria) or set(map(type, chain.from_iterable(rows))) - {int, float}:
        return False
    try:
        values[:] = np.fromiter(chain.from_iterable(rows), np.float64, values.size).reshape(len(rows), -1).T
    except OverflowError:
        return False
    return bool(values.min() >= -MAX_MAGNITUDE and values.max() <= MAX_MAGNITUDE)


def _take_each_cell(rows: list[list[Any]], criteria: Sequence[Criterion], values: Floats) -> Faults:
    for column, criterion in enumerate(criteria):
        levels = {level.strip().casefold(): number for level, number in criterion.levels.items()}
        numbers = [math.nan] * len(rows)
        for index, row in enumerate(rows):
            if (cell := row[column]) is None:
                continue
            if levels and isinstance(cell, str) and cell.strip().casefold() in levels:
                numbers[index] = levels[cell.strip().casefold()]
            elif levels:
                hint = suggestion(str(cell), criterion.levels) or f", which has {', '.join(criterion.levels)}"[:200]
                yield ("performances", index, column), f"{quoted(cell)} is not on the scale{hint}"
            elif isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) <= MAX_MAGNITUDE:
                numbers[index] = cell
            else:
                yield ("performances", index, column), _refusal(cell)
        values[column] = numbers


def _refusal(cell: object) -> str:
    if isinstance(cell, str):
        return f"must be a number, not {quoted(cell)}; for words, give the criterion a scale"
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return f"must be a finite number within ±{MAX_MAGNITUDE:g}, not {quoted(cell)}; write null for an empty cell"
    return f"must be a number, not {quoted(cell)}"
