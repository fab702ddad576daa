"""What every way of weighing reads of a study, and what it gives back."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from dss.documents import Json, problem_at
from dss.errors import InputError, Location, quoted
from mcda.documents import Criterion, Study
from mcda.documents._levels import level_of, number_of
from mcda.documents._limits import MAX_WEIGHED_CRITERIA
from mcda.documents._parsing import unknown
from mcda.documents._viewpoints import Stance

Points = list[list[float]]

_MOST_LISTED = 6


@dataclass
class Found:
    weights: dict[str, float] = field(default_factory=dict)  # in any unit; empty if only value functions were found
    value_functions: dict[str, Points] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    details: Json = field(default_factory=dict)


class Swing(NamedTuple):
    """The improvement in a criterion that its weight prices."""

    low: float
    high: float
    gain: float  # in value
    points: Points


class Table:
    """The criteria and alternatives that are switched on. `columns` has each criterion's performances."""

    def __init__(self, study: Study, stance: Stance) -> None:
        self.study, self.criteria = study, {c.name: c for c in stance.criteria if c.active}
        if (count := len(self.criteria)) > MAX_WEIGHED_CRITERIA:
            raise InputError.at("criteria", f"there are {count:,}; the limit for weighing is {MAX_WEIGHED_CRITERIA}")
        self.excluded = set(stance.excluded)
        is_on = [name not in self.excluded for name in study.alternatives] if self.excluded else slice(None)
        self.columns = {c.name: row[is_on] for c, row in zip(stance.criteria, study._values, strict=True) if c.active}

    def is_on(self, name: str | float, path: Location) -> bool:
        """Raises InputError if the study has no such criterion."""
        known = [criterion.name for criterion in self.study.criteria]
        if name not in known:
            raise refusal(path, unknown("criterion", str(name), known))
        return name in self.criteria

    def swing(self, name: str, points: Points | None = None) -> Swing | None:
        """From a value of 0 to one of 1, which are the table's worst and best unless a value function says otherwise.

        None if all the alternatives are alike.
        """
        criterion, column = self.criteria[name], self.columns[name]
        if not (points := points or criterion.value_function):
            least, most = float(np.fmin.reduce(column)), float(np.fmax.reduce(column))
            if not least < most:
                return None
            points = [[least, float(criterion.direction == "min")], [most, float(criterion.direction == "max")]]
        values = [value for _, value in points]
        low, high = (0, 1) if {0, 1} <= set(values) else (min(values), max(values))
        return (
            Swing(points[values.index(low)][0], points[values.index(high)][0], high - low, points)
            if low < high
            else None
        )

    def swings(self, value_functions: dict[str, Points] | None = None) -> dict[str, Swing]:
        found = {name: self.swing(name, (value_functions or {}).get(name)) for name in self.criteria}
        if not any(found.values()):
            raise InputError.at("the study", "has no criterion on which its alternatives differ")
        return {name: swing for name, swing in found.items() if swing}


def number_at(criterion: Criterion, level: float | str, path: Location) -> float:
    try:
        return number_of(criterion, level)
    except ValueError as error:
        raise refusal(path, f"under {quoted(criterion.name)}, {error}") from None


def level_text(criterion: Criterion, number: float) -> str:
    level = level_of(criterion, number)
    return level if isinstance(level, str) else f"{level:,.10g} {criterion.unit or ''}".strip()


def refusal(path: Location, message: str) -> InputError:
    return InputError([problem_at(None, ("judgements", *path), message)])


def listed(texts: Iterable[str], joint: str = ", ") -> str:
    given = list(texts)
    more = f", and {len(given) - _MOST_LISTED:,} more" if len(given) > _MOST_LISTED else ""
    return joint.join(given[:_MOST_LISTED]) + more


def names(given: Iterable[str]) -> str:
    return listed(map(quoted, given))


def islands(count: int, links: Iterable[Sequence[int]]) -> list[list[int]]:
    """The sets of things that the links join, the largest first."""
    island = list(range(count))
    for one, other, *_ in links:
        if (old := island[one]) != (new := island[other]):
            island = [new if own == old else own for own in island]
    found = ([at for at in range(count) if island[at] == own] for own in dict.fromkeys(island))
    return sorted(found, key=len, reverse=True)
