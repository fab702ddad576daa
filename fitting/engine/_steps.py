"""Five answers to the trust-region subproblem: make Ψ(s) least within a radius."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import solve_triangular

from dss.errors import InputError
from fitting.engine._quadratic import EPSILON, Quadratic, length
from fitting.engine._rules import Floats

_NEAR_THE_EDGE = 1e-10
_MOST_SHIFTS = 100


def cauchy_step(model: Quadratic, radius: float) -> Floats:
    """The best step down the gradient; the paper's [7]."""
    if not (slope := length(model.gradient)):
        return model.gradient
    down = -model.gradient / slope
    curvature = float(down @ model.hessian @ down)
    return np.asarray(down * (min(radius, slope / curvature) if curvature > 0 else radius))


def scaled_step(model: Quadratic, radius: float) -> Floats:
    """−H⁻¹g, cut to the radius; the paper's [10]."""
    return model.newton_step * (radius / max(radius, length(model.newton_step)))


def dogleg_step(model: Quadratic, radius: float) -> Floats:
    """Powell's: to the Cauchy point, and on towards Newton's."""
    if length(model.newton_step) <= radius:
        return model.newton_step
    corner = cauchy_step(model, radius)
    return (
        corner
        if length(corner) >= radius * (1 - _NEAR_THE_EDGE)
        else _to_the_edge(corner, model.newton_step - corner, radius)
    )


def steihaug_step(model: Quadratic, radius: float) -> Floats:
    """Conjugate gradients, until they are near enough, meet the edge, or find no upward curvature."""
    step, slope = np.zeros_like(model.gradient), length(model.gradient)
    if not slope:
        return step
    residual = -model.gradient / slope
    direction, enough = residual, max(EPSILON, min(0.01, slope))
    for _ in range(2 * len(step)):
        bent, before = model.hessian @ direction, residual @ residual
        curvature = direction @ bent
        if curvature <= 0 or not length(onward := step + slope * before / curvature * direction) < radius:
            return _to_the_edge(step, direction, radius)
        step, residual = onward, residual - before / curvature * bent
        if length(residual) <= enough:
            break
        direction = residual + (residual @ residual) / before * direction
    return step


def exact_step(model: Quadratic, radius: float) -> Floats:
    """Moré and Sorensen's: (H + μI)s = −g, with μ from Newton's method on 1/‖s‖ = 1/radius, which rises to its root."""
    shifted = model
    if model.factor is None:
        values, vectors = model.eigen
        rounding = 4 * EPSILON * max(np.abs(values).max(), length(model.gradient) / radius)
        shifted = model.shifted_beyond(max(0, -values[0]), rounding)
        if length(step := shifted.newton_step) < radius:
            if values[0] >= -len(values) * rounding:  # a flat valley, along which there is nothing to gain
                return _without_flat_parts(model, step, len(values) * rounding)
            return max((_to_the_edge(step, sign * vectors[:, 0], radius) for sign in (1, -1)), key=model.decrease)
    for _ in range(_MOST_SHIFTS):
        if not np.isfinite(reach := length(shifted.newton_step)):
            return cauchy_step(model, radius)
        if reach <= radius * (1 + _NEAR_THE_EDGE):
            break
        inner = solve_triangular(shifted.factor, shifted.newton_step / reach, lower=True, check_finite=False)
        shifted = model.shifted_beyond(shifted.shift, (reach / radius - 1) / length(inner) / length(inner))
    # Near the hard case rounding may leave the step off the edge, where the least eigenvector takes it.
    step = scaled_step(shifted, radius)
    if model.factor is None and length(step) < radius:
        return max((step, *(_to_the_edge(step, sign * vectors[:, 0], radius) for sign in (1, -1))), key=model.decrease)
    return step


def _without_flat_parts(model: Quadratic, step: Floats, least: float) -> Floats:
    flat = model.eigen[1][:, model.eigen[0] <= least]
    shorter = step - flat @ (flat.T @ step)
    return shorter if model.decrease(shorter) >= (1 - _NEAR_THE_EDGE) * model.decrease(step) else step


def _to_the_edge(inside: Floats, direction: Floats, radius: float) -> Floats:
    unit, start = direction / length(direction), inside / radius
    along = float(start @ unit)
    return np.asarray(inside + radius * (np.sqrt(along * along + max(0, 1 - float(start @ start))) - along) * unit)


class Step(NamedTuple):
    take: Callable[[Quadratic, float], Floats]
    needs_inverse: bool = False

    def model_for(self, model: Quadratic, radius: float) -> Quadratic:
        if not self.needs_inverse:
            return model
        return (model if model.hessian.any() else model.shifted(length(model.gradient) / radius)).definite


STEPS = {
    "cauchy": Step(cauchy_step),
    "scaled": Step(scaled_step, needs_inverse=True),
    "dogleg": Step(dogleg_step, needs_inverse=True),
    "steihaug": Step(steihaug_step),
    "exact": Step(exact_step),
}


def trust_region_step(gradient: ArrayLike, hessian: ArrayLike, radius: float, method: str = "exact") -> Floats:
    """`cauchy`, `scaled`, `dogleg`, `steihaug` or `exact`. The second and third shift an H that is not definite."""
    if method not in STEPS:
        raise InputError.at("method", f"must be one of {', '.join(STEPS)}")
    if not radius > 0:
        raise InputError.at("radius", "must be more than 0")
    model = Quadratic(np.asarray(gradient, dtype=float), np.asarray(hessian, dtype=float))
    with np.errstate(all="ignore"):
        return STEPS[method].take(STEPS[method].model_for(model, radius), radius)


def fraction_of_cauchy(model: Quadratic, step: Floats, radius: float) -> float | None:
    least = model.decrease(cauchy_step(model, radius))
    return model.decrease(step) / least if least > 0 else None
