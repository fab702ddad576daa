"""Levenberg and Marquardt's method, as a trust region with the exact step on the Gauss-Newton model (Moré, 1978)."""

from typing import NamedTuple

import numpy as np

from fitting.engine._budget import Budget
from fitting.engine._fitting.residuals import Linearised, Residuals
from fitting.engine._minimising.trust_region import GOOD_RATIO, GROWTH, LEAST_RATIO
from fitting.engine._quadratic import EPSILON, TINY, length
from fitting.engine._rules import Flags, Floats

_NO_INFORMATION = 1e-13  # a singular value, once the Jacobian's columns have a length of 1
_AT_REST = 1e-10  # the share of the residuals' length that the parameters could still explain (Bates and Watts)
_NEAR_ENOUGH = 1e-6  # the same, where no step gains any more
_POOR_RATIO, _SHRINKING = 0.25, 0.5
_WARY = 0.1  # a first radius, in the parameters' sizes
_NEAR_THE_EDGE = 1.001
_MOST_SHIFTS = 100


class Solution(NamedTuple):
    found: Linearised
    is_at_rest: bool
    stopped: str | None = None  # why the budget ended it
    obstacle: Floats | None = None  # a point last tried, where the model is not finite


class Spectrum(NamedTuple):
    """Of the Jacobian, with its columns scaled to a length of 1."""

    singular: Floats
    directions: Floats  # a row for each, in the parameters' own units
    offset: Floats
    informed: Flags  # which of them are more than rounding

    @classmethod
    def of(cls, here: Linearised) -> "Spectrum":
        norms = np.where(here.norms > 0, here.norms, 1)
        left, singular, right = np.linalg.svd(here.triangle / norms)
        return cls(singular, right / norms, left.T @ here.offset, singular > _NO_INFORMATION)

    @property
    def explainable(self) -> float:
        return length(self.offset[self.informed])

    @property
    def gauss_newton_step(self) -> Floats:
        return np.asarray((self.offset / self.singular)[self.informed] @ self.directions[self.informed])


def solve(residuals: Residuals, here: Linearised, units: Floats | None, budget: Budget, patience: float) -> Solution:
    """The region is round in `units` of the parameters, or without them in the greatest effect that each has had."""
    weights = np.where(here.norms > 0, here.norms, 1) if units is None else 1 / units
    radius, obstacle, last_left = length(weights * here.point) or np.sqrt(here.cost) or 1.0, None, np.inf
    radius = radius if units is None else _WARY
    spectrum, last_iteration = Spectrum.of(here), budget.iterations + patience
    while True:
        left = spectrum.explainable
        if left <= _AT_REST * np.sqrt(here.cost) or (left * left <= here.noise and left >= last_left):
            return Solution(here, True)
        if cause := budget.spent(here.cost):
            return Solution(here, False, cause)
        step = _step(here, spectrum, weights, radius)
        if (
            budget.iterations >= last_iteration
            or not (np.abs(step) > EPSILON * np.abs(here.point)).any()
            or radius < TINY
        ):
            return Solution(here, left <= max(here.rounding, _NEAR_ENOUGH * np.sqrt(here.cost)), None, obstacle)
        budget.iterations += 1
        change, cost = here.triangle @ step, residuals.cost(here.point + step)
        ratio = (here.cost - cost + here.noise) / (change @ (2 * here.offset - change) + here.noise)
        there = residuals.linearised(here.point + step) if ratio >= LEAST_RATIO else None
        if there is None or ratio < _POOR_RATIO:
            radius = _SHRINKING * min(radius, length(weights * step))
        elif ratio > GOOD_RATIO:
            radius = max(radius, GROWTH * length(weights * step))
        if there is None:
            obstacle = here.point + step if ratio >= LEAST_RATIO or np.isnan(cost) else obstacle
            continue
        obstacle = obstacle if here.cost - cost < _NEAR_ENOUGH * cost else None
        here, spectrum, last_left = there, Spectrum.of(there), left
        weights = np.maximum(weights, here.norms) if units is None else weights


def _step(here: Linearised, spectrum: Spectrum, weights: Floats, radius: float) -> Floats:
    """By singular values, which keep the digits that the normal equations would lose."""
    if length(weights * (step := spectrum.gauss_newton_step)) <= radius:
        return step
    left, singular, right = np.linalg.svd(np.nan_to_num(here.triangle / weights))
    offset, singular = left.T @ here.offset / singular[0], singular / singular[0]
    shift = EPSILON**2
    for _ in range(_MOST_SHIFTS):
        step = singular * offset / (singular**2 + shift)
        if not (reach := length(step)) > _NEAR_THE_EDGE * radius:
            break
        shift += (reach / radius - 1) / ((step / reach) ** 2 / (singular**2 + shift)).sum()
    return np.asarray(step @ right / weights)
