"""A formula of one or two variables, worked out around the paths of its runs."""

import numpy as np

from dss.documents import Json
from fitting.documents import Fit
from fitting.documents._parsing import variables_of
from fitting.engine._expression import Expression

_POINTS_A_SIDE = {1: 400, 2: 110}
_MARGIN = 0.2
_STEPS_OF_A_RUNAWAY = 4


def landscape(fit: Fit, runs: list[Json]) -> Json | None:
    """`axes`, and `values` with a row for each place on the second."""
    formula, names = variables_of(fit)
    if len(names) > 2:
        return None
    paths = [run["history"] for run in runs if run["converged"]] or [
        run["history"][:_STEPS_OF_A_RUNAWAY] for run in runs
    ]
    points = np.array([record["x"] for path in paths for record in path], dtype=float).clip(-1e100, 1e100)
    lows, highs = points.min(axis=0), points.max(axis=0)
    spans = np.maximum(highs - lows, (highs - lows).max() / 3 or max(1, np.abs(highs).max()))
    middles, reaches = (lows + highs) / 2, spans * (0.5 + _MARGIN)
    axes = np.linspace(middles - reaches, middles + reaches, _POINTS_A_SIDE[len(names)]).T
    grid = np.meshgrid(*axes)
    with np.errstate(all="ignore"):
        values = Expression(formula).over(np.empty(0), dict(zip(names, map(np.ravel, grid), strict=True)), grid[0].size)
    return {"axes": axes, "values": values.reshape(grid[0].shape)}
