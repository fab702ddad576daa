"""The model Ψ(s) = f + g·s + ½ sᵀHs, from which every step is worked out."""

from functools import cached_property

import numpy as np
from scipy.linalg import LinAlgError, cho_solve, cholesky, norm

from fitting.engine._rules import Floats

EPSILON = float(np.finfo(float).eps)
TINY = float(np.finfo(float).tiny)


def length(vector: Floats) -> float:
    """Without the overflow of a sum of squares."""
    return float(norm(vector, check_finite=False))


class Quadratic:
    def __init__(self, gradient: Floats, hessian: Floats, shift: float = 0.0) -> None:
        self.gradient, self.hessian, self.shift = gradient, hessian, shift

    def decrease(self, step: Floats) -> float:
        return float(-step @ (self.gradient + self.hessian @ step / 2))

    def shifted(self, mu: float) -> "Quadratic":
        """With H + μI."""
        return Quadratic(self.gradient, self.hessian + mu * np.eye(len(self.gradient)), self.shift + mu) if mu else self

    @cached_property
    def eigen(self) -> tuple[Floats, Floats]:
        """The values, rising, and the vectors as columns."""
        return np.linalg.eigh(self.hessian)

    @cached_property
    def factor(self) -> Floats | None:
        """Cholesky's, which unlike the eigenvalues is accurate however badly the variables are scaled."""
        try:
            return np.asarray(cholesky(self.hessian, lower=True))
        except (LinAlgError, ValueError):
            return None

    @cached_property
    def newton_step(self) -> Floats:
        """−H⁻¹g, for a model that is positive definite."""
        return np.asarray(-cho_solve((self.factor, True), self.gradient, check_finite=False))

    @cached_property
    def condition(self) -> float | None:
        """None unless H is positive definite."""
        if self.factor is None:
            return None
        singular = np.linalg.svd(self.factor, compute_uv=False)
        return float((singular[0] / singular[-1]) ** 2)

    @cached_property
    def definite(self) -> "Quadratic":
        """Itself if it is positive definite, or else shifted until its least eigenvalue has changed its sign."""
        if self.factor is not None:
            return self
        least, most = self.eigen[0][0], np.abs(self.eigen[0]).max()
        return self.shifted_beyond(0, max(-2 * least, EPSILON**0.5 * most) or length(self.gradient))

    def shifted_beyond(self, mu: float, margin: float) -> "Quadratic":
        """By μ and by the margin, or by as many tens of it as make H positive definite."""
        margin = max(margin, TINY)
        while (model := self.shifted(mu + margin)).factor is None:
            if not np.isfinite(margin := 10 * margin):
                raise OverflowError
        return model
