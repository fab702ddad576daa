"""One method's run, from the start to an ending that it can justify."""

from typing import NamedTuple

import numpy as np

from dss.documents import Json
from fitting.engine._budget import Budget
from fitting.engine._minimising.examining import examine, prospect_of
from fitting.engine._minimising.objective import Move, Point, Stepper
from fitting.engine._quadratic import EPSILON, length
from fitting.engine._rules import Floats

_PATIENCE = 50  # iterations that neither lower the value nor halve the way left
_SHORT_STEP = 1e3  # tolerances, of each variable's size
_FINEST = 64 * EPSILON  # of a variable; a shorter step could cross a pole unseen
_FAR = 1e50  # times the start
_NEARLY_DONE = 1e4  # negligible gains; a method without the Hessian is examined only once it gains less

_FLAT = "The formula levels off here, as far as the arithmetic can tell. Its least value may lie at infinity."
_STUCK = "No step of this method lowers the value, and yet the slope is not 0. This may be a kink, or a pole."
_FINDINGS = {
    "minimum": ("converged", "This is a local minimum."),
    "valley": ("converged", "This is a local minimum, and other points beside it have the same value."),
    "plateau": ("flat", _FLAT),
}


class Ending(NamedTuple):
    status: str
    message: str


class Descent:
    def __init__(self, start: Point, stepper: Stepper, tolerance: float, budget: Budget) -> None:
        self.point, self.history = start, list[tuple[Floats, Json]]()
        self._start, self._stepper, self._tolerance, self._budget = start, stepper, tolerance, budget
        self._furthest = np.where(start.x != 0, np.abs(start.x), 1)
        self._obstacle: Point | None = None
        self._way_left, self._marked_value, self._idle = np.inf, start.value, 0

    def run(self) -> Ending:
        self._record({})
        if not (self.point.is_smooth if self._stepper.uses_hessian else self.point.has_slope):
            return Ending("undefined", f"At the start, {self.point.trouble}. Start somewhere else.")
        gained, is_stuck = np.inf, False
        try:
            while True:
                before, is_level = self.point, False
                if (self._stepper.uses_hessian or gained <= _NEARLY_DONE * self._negligible) and before.is_smooth:
                    is_level, ending = self._take_stock()
                    if ending:
                        return ending
                if self.point is not before:
                    self._idle, is_stuck = 0, False
                if ending := self._reason_to_give_up(is_stuck, is_level):
                    return ending
                before, move = self.point, self._stepper.move(self.point)
                self._follow(move)
                is_too_short = not move.record["step"] > _FINEST * (np.abs(before.x) + EPSILON * self._sizes).min()
                gained, is_stuck = before.value - self.point.value, is_too_short
        except (OverflowError, np.linalg.LinAlgError):
            return Ending("overflow", "The numbers have grown too large to work with. Rescale the formula.")

    @property
    def _negligible(self) -> float:
        """A formula that is small all over is held to its own scale."""
        return max(self.point.noise, self._tolerance**2 * min(1, self._start.value - self.point.value))

    @property
    def _sizes(self) -> Floats:
        """A variable that goes to 0 keeps the size that it has had, up to 1."""
        return np.maximum(np.abs(self.point.x), np.minimum(1, self._furthest))

    def _take_stock(self) -> tuple[bool, Ending | None]:
        """Whether nothing is left to gain, and if so perhaps how it ends. It may find a lower point, and go there."""
        prospect = prospect_of(self.point, self._sizes)
        if (way_left := length(prospect.step)) < self._way_left / 2:
            self._way_left, self._idle = way_left, 0
        is_level = prospect.gain <= self._negligible
        if not (is_level and (np.abs(prospect.step) <= min(0.01, _SHORT_STEP * self._tolerance) * self._sizes).all()):
            return is_level, None
        finding, found = examine(self.point, prospect, self._sizes, self._negligible)
        if finding == "edge":
            return True, _at_the_edge(found)
        if found is not self.point:
            self._follow(Move(found, {"step": length(found.x - self.point.x), "accepted": True, "is_check": True}))
        return finding != "lower", Ending(*_FINDINGS[finding]) if finding in _FINDINGS else None

    def _follow(self, move: Move) -> None:
        self._budget.iterations += 1
        self._idle += move.to is not self.point
        self.point, self._furthest = move.to, np.maximum(self._furthest, np.abs(move.to.x))
        if self.point.value < self._marked_value - self._negligible:
            self._marked_value, self._way_left, self._idle = self.point.value, np.inf, 0
            self._obstacle = self._obstacle if move.record["step"] < _SHORT_STEP * self._tolerance else None
        self._obstacle = move.obstacle or self._obstacle
        self._record(move.record)

    def _reason_to_give_up(self, is_stuck: bool, is_level: bool) -> Ending | None:
        has_run_away = length(self.point.x) > _FAR * max(1, length(self._start.x)) and not is_level
        if has_run_away or self.point.value < -(_FAR**3) * max(1, abs(self._start.value)):
            return Ending("unbounded", "The formula seems to fall without limit, and so to have no minimum.")
        if is_stuck or self._idle > _PATIENCE:
            if self._obstacle:
                return _at_the_edge(self._obstacle)
            is_gentle = length(self.point.gradient) <= length(self._start.gradient)  # unlike a pole
            return Ending("flat", _FLAT) if is_level and is_gentle else Ending("stalled", _STUCK)
        if cause := self._budget.spent(self.point.value):
            return Ending("stopped", f"It stopped before it had found a minimum, since {cause}.")
        return None

    def _record(self, record: Json) -> None:
        slope = length(self.point.gradient) if np.isfinite(self.point.value) else None
        known = {
            "value": self.point.value,
            "gradient_norm": slope,
            "evaluations": self.point.objective.evaluations["value"],
        }
        self.history.append((self.point.x, known | record))


def _at_the_edge(beyond: Point) -> Ending:
    if beyond.value == -np.inf:
        return Ending("unbounded", f"The formula falls without limit: just beyond this point, {beyond.trouble}.")
    return Ending(
        "edge", f"The formula falls towards the edge of its domain: just beyond this point, {beyond.trouble}."
    )
