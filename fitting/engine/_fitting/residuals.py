"""A model against a table. The Jacobian is never held whole: block by block it is folded into a triangle."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from fitting.engine._expression import Expression
from fitting.engine._fitting.losses import Loss
from fitting.engine._quadratic import EPSILON, length
from fitting.engine._rules import Floats

_ROUNDINGS = 4


class Linearised(NamedTuple):
    """Near `point`, the cost of a step s is cost − ‖offset‖² + ‖triangle·s − offset‖²."""

    point: Floats
    cost: float
    triangle: Floats  # R of the Jacobian's QR
    offset: Floats  # Qᵀ times the residuals
    rounding: float  # in the length of the residuals

    @property
    def norms(self) -> Floats:
        """Of the Jacobian's columns."""
        return np.array([length(column) for column in self.triangle.T])

    @property
    def noise(self) -> float:
        """A difference in cost that rounding alone could make."""
        return float(self.rounding * (2 * np.sqrt(self.cost) + self.rounding))


@dataclass(frozen=True)
class Residuals:
    expression: Expression
    columns: Mapping[str, Floats]
    observed: Floats
    loss: Loss | None = None
    scale: float = 1.0
    evaluations: Counter[str] = field(default_factory=Counter)

    def of_rows(self, rows: NDArray[np.int64]) -> Self:
        columns = {name: column[rows] for name, column in self.columns.items()}
        return replace(self, columns=columns, observed=self.observed[rows])

    @cached_property
    def size(self) -> float:
        return length(self.observed)

    def at(self, point: Floats) -> Floats:
        self.evaluations["value"] += 1
        return self.observed - self.expression.over(point, self.columns, len(self.observed))

    def cost(self, point: Floats) -> float:
        return self._cost(self.at(point))

    def linearised(self, point: Floats) -> Linearised | None:
        """None if a value or a slope is not finite. Under a loss the rows are weighted."""
        self.evaluations["gradient"] += 1
        triangle, cost = np.zeros((len(point) + 1,) * 2), 0.0
        for block in self.expression.blocks(len(self.observed)):
            values = self.expression.values(point, self.columns, block)
            residuals = self.observed[block] - values[-1]
            rows = np.vstack([self.expression.gradient(self.expression.adjoints(values)), residuals])
            if self.loss:
                rows *= np.sqrt(self.loss.weight(residuals / self.scale))
            triangle[:] = np.linalg.qr(np.hstack([triangle.T, rows]).T, mode="r")
            cost += self._cost(residuals)
        if not (np.isfinite(triangle).all() and np.isfinite(cost)):
            return None
        found = Linearised(point, cost, triangle[:-1, :-1], triangle[:-1, -1], 0.0)
        return found._replace(rounding=_ROUNDINGS * EPSILON * (self.size + float(found.norms @ np.abs(point))))

    def trouble(self, point: Floats) -> tuple[int | None, str]:
        """The first row that has no finite value or slope, and why."""
        for block in self.expression.blocks(len(self.observed)):
            values = self.expression.values(point, self.columns, block)
            slopes = self.expression.gradient(self.expression.adjoints(values))
            for at in np.flatnonzero(~np.isfinite(values[-1] + slopes.sum(axis=0))).tolist():
                return block.start + at, self.expression.trouble(values[:, at : at + 1])
        return None, "the sum of squares overflows"

    def _cost(self, residuals: Floats) -> float:
        if self.loss:
            return float(self.loss.cost(residuals / self.scale).sum() * self.scale * self.scale)
        return float(residuals @ residuals)
