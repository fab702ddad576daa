"""Whether a point is a minimum. A small gradient does not say so: x³ has one near 0, and exp(−x) everywhere far out."""

from collections.abc import Iterator
from itertools import combinations, islice
from typing import Literal, NamedTuple

import numpy as np

from fitting.engine._minimising.objective import Point
from fitting.engine._quadratic import EPSILON, length
from fitting.engine._rules import Floats

Finding = Literal["minimum", "valley", "lower", "plateau", "edge"]

_NO_CURVATURE = 100 * EPSILON  # of the greatest, once the diagonal is scaled to 1
_STEADY = 0.1  # the share by which a curvature may change over Newton's step, if it is to be believed
_LOOKS = (1e-3, 3e-2, 1.0)  # how far along a doubtful direction, in the variables' sizes
_MIXTURES = 12  # pairs of doubtful directions, and as many random blends of them all


class Prospect(NamedTuple):
    """What the exact quadratic model says is left to do."""

    step: Floats  # Newton's, in the directions that curve upwards
    gain: float
    uncurved: list[Floats]  # the other directions
    inverse: Floats  # of H, in the first


def prospect_of(point: Point, sizes: Floats) -> Prospect:
    hessian = point.model.hessian
    # Bounded by the rest of each row, which in a matrix that is not definite may dwarf the diagonal.
    units = np.sqrt(np.maximum(np.abs(hessian.diagonal()), EPSILON * np.abs(hessian * sizes).max(axis=1) / sizes))
    units[units == 0] = 1
    values, vectors = np.linalg.eigh(np.nan_to_num(hessian / units / units[:, None]))
    curved, directions = values > _NO_CURVATURE * len(values) * np.abs(values).max(), vectors / units[:, None]
    inverse = directions[:, curved] / values[curved] @ directions[:, curved].T
    step = -directions[:, curved] @ (point.gradient @ directions[:, curved] / values[curved])
    uncurved = [direction / length(direction / sizes) for direction in directions.T[~curved]]
    first_look = _LOOKS[0] * sum(abs(point.gradient @ direction) for direction in uncurved)
    return Prospect(step, float(first_look - point.gradient @ step / 2), uncurved, inverse)


def examine(point: Point, prospect: Prospect, sizes: Floats, negligible: float) -> tuple[Finding, Point]:
    """Takes Newton's last step. Where the curvature is none, or changes over that step, it looks both ways."""
    last = point.moved(prospect.step) if prospect.step.any() else point
    if not last.is_smooth:
        return "edge", last
    values, vectors = point.model.eigen
    change = np.einsum("ij,ik,kj->j", vectors, last.model.hessian - point.model.hessian, vectors)
    is_unsteady = np.abs(change) > _STEADY * np.abs(values)
    doubtful = [vector / length(vector / sizes) for vector in vectors.T[is_unsteady]] + prospect.uncurved
    best, level = last if last.value <= point.value + point.noise else point, []
    for direction in doubtful:
        sides = [_first_difference(best, sign * direction, negligible) for sign in (1, -1)]
        for side in filter(None, sides):
            if side.value < best.value and side.is_smooth:
                return "lower", side
            if not side.value > best.value:
                return "edge", side
            # A valley that bends may fall, though every straight line from here rises.
            floor = side.moved(-prospect.inverse @ side.gradient) if len(sizes) > 1 else side
            if floor.value < best.value - negligible and floor.value < best.value - floor.noise and floor.is_smooth:
                return "lower", floor
        level.append(sides.count(None))
    for direction in _mixtures(doubtful, sizes):
        between = _first_difference(best, direction, negligible)
        if between and between.value < best.value and between.is_smooth:
            return "lower", between
    if 1 in level or level.count(2) >= len(sizes):
        return "plateau", best
    return "valley" if 2 in level else "minimum", best


def _mixtures(directions: list[Floats], sizes: Floats) -> Iterator[Floats]:
    """A formula may rise along each direction and fall between them, as x⁴ + y⁴ − 3x²y² does from 0."""
    if len(directions) > 1:
        pairs = islice(combinations(directions, 2), _MIXTURES)
        diagonals = [one + sign * other for one, other in pairs for sign in (1, -1)]
        drawn = np.random.default_rng(0).normal(size=(_MIXTURES, len(directions))) @ np.array(directions)
        for mixture in (*diagonals, *drawn):
            if (reach := length(mixture / sizes)) > EPSILON:
                yield from (mixture / reach, -mixture / reach)


def _first_difference(point: Point, direction: Floats, negligible: float) -> Point | None:
    for distance in _LOOKS:
        other = point.moved(distance * direction)
        difference = abs(other.value - point.value)
        if not np.isfinite(difference) or (difference > negligible and difference > other.noise):
            return other
    return None
