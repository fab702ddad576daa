"""One iteration of a trust region, by the paper's rule."""

from dss.documents import Json
from fitting.engine._minimising.objective import Move, Point
from fitting.engine._quadratic import TINY, length
from fitting.engine._steps import Step, fraction_of_cauchy

LEAST_RATIO = 0.01  # the paper's η
SHRINKING = 0.25  # its γ
GOOD_RATIO = 0.75
GROWTH = 2.0


class TrustRegion:
    uses_hessian = True

    def __init__(self, step: Step, radius: float) -> None:
        self._step, self._radius = step, radius

    def move(self, point: Point) -> Move:
        model, radius = self._step.model_for(point.model, self._radius), self._radius
        step = self._step.take(model, radius)
        trial, reach = point.moved(step), length(step)
        # With the noise on both sides, steps too fine for the value to show go by the derivatives alone.
        ratio = (point.value - trial.value + point.noise + TINY) / (abs(model.decrease(step)) + point.noise + TINY)
        is_accepted = ratio >= LEAST_RATIO and trial.is_smooth
        if not is_accepted:
            self._radius = max(TINY, SHRINKING * min(radius, reach))
        elif ratio > GOOD_RATIO:
            self._radius = max(radius, GROWTH * reach)
        record: Json = {"step": reach, "radius": radius, "ratio": ratio, "accepted": is_accepted, "mu": model.shift}
        record |= {"condition": model.condition, "cauchy_fraction": fraction_of_cauchy(model, step, radius)}
        is_an_obstacle = not is_accepted and not -float("inf") < ratio < LEAST_RATIO
        return Move(trial if is_accepted else point, record, trial if is_an_obstacle else None)
