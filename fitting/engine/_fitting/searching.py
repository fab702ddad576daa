"""From a start to the best fit: further tries if the first fails, a sample before a long table, and robust losses."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fitting.documents import FitOptions
from fitting.engine._budget import Budget
from fitting.engine._fitting.losses import LOSSES, scale_of
from fitting.engine._fitting.marquardt import Solution, solve
from fitting.engine._fitting.residuals import Linearised, Residuals
from fitting.engine._fitting.uncertainty import undetermined
from fitting.engine._rules import Floats

_SAMPLE = 20_000
_SHARE_OF_A_TRY = 0.3  # of the iterations
_MOST_SCALES = 30
_SAME_SCALE = 1e-4
_LEAST_SCALE = 1e-9  # of the observations' size, for a model that most rows meet exactly
_SAME_COST = 1e-9
_NUDGE = 0.1


def search(residuals: Residuals, start: Linearised, options: FitOptions, budget: Budget) -> tuple[Residuals, Solution]:
    """The solution, and the residuals under the loss and the scale for which it is one."""
    rows = len(residuals.observed)
    if rows > 2 * _SAMPLE:
        sample = residuals.of_rows(np.random.default_rng(0).integers(rows, size=_SAMPLE))
        if there := sample.linearised(start.point):
            sample, rough = search(sample, there, options, budget)
            whole = replace(residuals, loss=sample.loss, scale=sample.scale)
            if _is_sound(rough, start.point) and (first := whole.linearised(rough.found.point)):
                if sample.loss:
                    return _robustly(whole, Solution(first, False), options.loss, options, budget)
                if _is_sound(solution := solve(whole, first, None, budget, options.iterations), start.point):
                    return whole, solution
    solution = _least_squares(residuals, start, options, budget)
    # Cauchy's loss has many minima, so it starts from Huber's.
    for loss in {"squares": (), "huber": ("huber",), "cauchy": ("huber", "cauchy")}[options.loss]:
        residuals, solution = _robustly(residuals, solution, loss, options, budget)
    return residuals, solution


def _is_sound(solution: Solution, start: Floats) -> bool:
    return solution.is_at_rest and not undetermined(solution.found, start).any()


def _least_squares(residuals: Residuals, start: Linearised, options: FitOptions, budget: Budget) -> Solution:
    best = None
    for number, (here, units) in enumerate(_tries(residuals, start)):
        solution = solve(residuals, here, units, budget, _SHARE_OF_A_TRY * options.iterations)
        is_sound, margin = _is_sound(solution, start.point), solution.found.noise + _SAME_COST * solution.found.cost
        is_mended = best and is_sound and not _is_sound(best, start.point)
        if best is None or solution.found.cost < best.found.cost + (margin if is_mended else -margin):
            best = solution
        if solution.stopped or (number and _is_sound(best, start.point)):
            break
    return best or Solution(start, False)


def _tries(residuals: Residuals, start: Linearised) -> Iterator[tuple[Linearised, Floats | None]]:
    """A bold region and a wary one, which may find different minima; then a start without symmetry or zeros."""
    sizes = np.where(start.point != 0, np.abs(start.point), 1)
    yield start, None
    yield start, sizes
    nudge = _NUDGE * sizes * np.random.default_rng(0).uniform(0.1, 1, len(sizes))
    if nudged := residuals.linearised(start.point + nudge):
        yield nudged, sizes


def _robustly(
    residuals: Residuals, solution: Solution, loss: str, options: FitOptions, budget: Budget
) -> tuple[Residuals, Solution]:
    """The scale and the fit are each worked out from the other, until they agree."""
    least = _LEAST_SCALE * residuals.size / len(residuals.observed) ** 0.5 or _LEAST_SCALE
    for round_ in range(_MOST_SCALES):
        scale = options.loss_scale or max(least, scale_of(residuals.at(solution.found.point)))
        if solution.stopped or (round_ and abs(scale / residuals.scale - 1) < _SAME_SCALE):
            break
        residuals = replace(residuals, loss=LOSSES[loss], scale=scale)
        if (here := residuals.linearised(solution.found.point)) is None:
            return residuals, solution._replace(is_at_rest=False)
        solution = solve(residuals, here, None, budget, options.iterations)
    return residuals, solution
