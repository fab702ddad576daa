"""The formula at a point. A derivative is worked out, and counted, when it is first asked for."""

from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from dss.documents import Json
from fitting.engine._expression import Expression
from fitting.engine._quadratic import Quadratic
from fitting.engine._rules import Floats

_ROUNDINGS = 4  # a difference has the rounding of two values, and a margin


class Objective:
    def __init__(self, expression: Expression) -> None:
        self.expression, self.evaluations = expression, {"value": 0, "gradient": 0, "hessian": 0}


class Point:
    def __init__(self, objective: Objective, x: Floats) -> None:
        objective.evaluations["value"] += 1
        self.objective, self.x, self._values = objective, x, objective.expression.values(x)
        self.value = float(self._values[-1, 0])

    def moved(self, step: Floats) -> "Point":
        return Point(self.objective, self.x + step)

    @cached_property
    def gradient(self) -> Floats:
        return self.objective.expression.gradient(self._adjoints)[:, 0]

    @cached_property
    def model(self) -> Quadratic:
        self.objective.evaluations["hessian"] += 1
        return Quadratic(self.gradient, self.objective.expression.hessian(self._values, self._adjoints))

    @cached_property
    def noise(self) -> float:
        """A difference in value that rounding alone could make."""
        return _ROUNDINGS * self.objective.expression.rounding(self._values, self._adjoints)

    @property
    def has_slope(self) -> bool:
        return bool(np.isfinite(self.value) and np.isfinite(self.x).all() and np.isfinite(self.gradient).all())

    @property
    def is_smooth(self) -> bool:
        return self.has_slope and bool(np.isfinite(self.model.hessian).all())

    @property
    def trouble(self) -> str:
        return self.objective.expression.trouble(self._values)

    @cached_property
    def _adjoints(self) -> Floats:
        self.objective.evaluations["gradient"] += 1
        return self.objective.expression.adjoints(self._values)


class Move(NamedTuple):
    to: Point  # where it was, if the step was refused
    record: Json
    obstacle: Point | None = None  # one that was tried, and has no finite value or slope


class Stepper(Protocol):
    uses_hessian: bool

    def move(self, point: Point) -> Move: ...
