"""MACBETH's linear programme (Bana e Costa, De Corte and Vansnick): from verbal differences to whole scores."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from mcda.documents._judgements import DIFFERENCES
from mcda.documents._study import Floats

_CATEGORIES = len(DIFFERENCES)


class Gap(NamedTuple):
    """Between two places in the order, somewhere from one category of difference to another."""

    better: int
    worse: int
    least: int
    most: int


def basic_scale(count: int, gaps: Sequence[Gap]) -> Floats | None:
    """The scale whose top is least, with the last at 0, or the middle of them if there are several. None if none."""
    if (first := _solve(count, gaps, np.eye(count)[0])) is None:
        return None
    extremes = [_solve(count, gaps, sign * aim, first[0]) for aim in np.eye(count)[1:-1] for sign in (1, -1)]
    return np.asarray(np.mean([scale for scale in extremes if scale is not None] or [first], axis=0).round(9) + 0)


def conflict_among(count: int, gaps: Sequence[Gap]) -> list[int]:
    """Judgements that cannot hold together, and of which none is to spare."""
    needed = list(range(len(gaps)))
    for index in reversed(range(len(gaps))):
        if not _can_hold(count, [gaps[other] for other in needed if other != index]):
            needed.remove(index)
    return needed


def mends_for(count: int, gaps: Sequence[Gap], index: int) -> list[int]:
    """The categories for this one judgement with which all would hold."""
    others = [gap for at, gap in enumerate(gaps) if at != index]
    trials = (gaps[index]._replace(least=category, most=category) for category in range(_CATEGORIES))
    return [gap.least for gap in trials if _can_hold(count, [*others, gap])]


def _can_hold(count: int, gaps: Sequence[Gap]) -> bool:
    return _solve(count, gaps, np.zeros(count)) is not None


def _solve(count: int, gaps: Sequence[Gap], aim: Floats, top: float | None = None) -> Floats | None:
    """A difference of category k is at least k, and at least k − j more than any of a lower category j.

    A floor and a ceiling for each category say so without a row for every two judgements.
    """
    from scipy.optimize import linprog

    unit = np.eye(count + 2 * _CATEGORIES)
    score, floor, ceiling = np.split(unit, [count, count + _CATEGORIES])
    at_least = [(score[place] - score[place + 1], 0) for place in range(count - 1)]
    at_least += [(floor[high] - ceiling[low], high - low) for low, high in combinations(range(_CATEGORIES), 2)]
    for gap in gaps:
        difference = score[gap.better] - score[gap.worse]
        at_least += [(difference - floor[gap.least], 0), (ceiling[gap.most] - difference, 0)]
    bounds: list[tuple[float | None, float | None]] = [(0, top), *[(0, None)] * (count - 2), (0, 0)]
    bounds += [(category, None) for category in range(_CATEGORIES)] + [(None, 0)] + [(None, None)] * (_CATEGORIES - 1)
    rows, least = map(np.array, zip(*at_least, strict=True))
    solved = linprog(aim @ score, -rows, -least, bounds=bounds)
    return np.asarray(solved.x[:count]) if solved.success else None
