"""One iteration of Newton's method or of BFGS, along −(H + μI)⁻¹g to a step that meets Wolfe's conditions."""

from typing import NamedTuple

import numpy as np

from dss.documents import Json
from fitting.engine._minimising.objective import Move, Point
from fitting.engine._quadratic import EPSILON, Quadratic, length
from fitting.engine._rules import Floats
from fitting.engine._steps import fraction_of_cauchy

ARMIJO, CURVATURE = 1e-4, 0.9  # the paper's α₁ and α₂
_MOST_TRIALS = 100
_STRETCH = 4.0


class Found(NamedTuple):
    multiple: float  # of the direction; 0 if no step is any good
    point: Point
    obstacle: Point | None


def wolfe_search(start: Point, direction: Floats, needs_hessian: bool = False) -> Found:
    """The paper's [4] and [5]. If no step meets both, it gives the longest that met the first."""
    slope, short, obstacle = float(start.gradient @ direction), Found(0.0, start, None), None
    multiple, too_long, its_value = 1.0, np.inf, np.nan
    for _ in range(_MOST_TRIALS if slope < 0 else 0):
        if too_long < np.inf and (start.x + multiple * direction == short.point.x).all():
            break
        trial = start.moved(multiple * direction)
        is_lower = trial.value <= start.value + ARMIJO * multiple * slope + start.noise
        if not is_lower or not (trial.is_smooth if needs_hessian else trial.has_slope):
            too_long, its_value = multiple, trial.value
            obstacle = trial if is_lower or not np.isfinite(trial.value) else obstacle
        elif trial.gradient @ direction >= CURVATURE * slope:
            return Found(multiple, trial, obstacle)
        else:
            short = Found(multiple, trial, None)
        if too_long == np.inf:
            multiple *= _STRETCH
        else:
            width = too_long - short.multiple
            fall = -width * (short.point.gradient @ direction)
            vertex = fall / (2 * (its_value - short.point.value + fall))  # of the parabola through what is known
            multiple = short.multiple + width * (float(np.clip(vertex, 0.1, 0.9)) if 0 <= vertex < 1 else 0.5)
    return short._replace(obstacle=obstacle)


class Newton:
    uses_hessian = True

    def __init__(self, mu: float) -> None:
        self._mu = mu

    def move(self, point: Point) -> Move:
        model = self._model(point).shifted(self._mu).definite
        multiple, reached, obstacle = wolfe_search(point, model.newton_step, self.uses_hessian)
        step = reached.x - point.x
        record: Json = {"step": length(step), "multiple": multiple, "accepted": multiple > 0, "mu": model.shift}
        record |= {"condition": model.condition, "cauchy_fraction": fraction_of_cauchy(model, step, length(step))}
        if multiple and (promised := -float(point.gradient @ step)) > 0:
            record["ratio"] = (point.value - reached.value) / promised  # the paper's [12]
        return Move(reached, record, obstacle)

    def _model(self, point: Point) -> Quadratic:
        return point.model


class Bfgs(Newton):
    """It keeps H, and not its inverse, so that μI can be added."""

    uses_hessian = False

    def __init__(self, mu: float) -> None:
        super().__init__(mu)
        self._hessian: Floats | None = None

    def move(self, point: Point) -> Move:
        move = super().move(point)
        step, change = move.to.x - point.x, move.to.gradient - point.gradient
        if (curvature := step @ change) > EPSILON * length(step) * length(change):
            hessian = np.eye(len(step)) * (curvature / (step @ step)) if self._hessian is None else self._hessian
            bent = hessian @ step
            hessian = hessian - np.outer(bent, bent / (step @ bent)) + np.outer(change, change / curvature)
            self._hessian = hessian if np.isfinite(hessian).all() else None
        elif move.to is point:
            self._hessian = None
        return move

    def _model(self, point: Point) -> Quadratic:
        """Until it has learnt better, one whose step has a length of 1."""
        guess = np.eye(len(point.x)) * length(point.gradient)
        return Quadratic(point.gradient, guess if self._hessian is None else self._hessian)
