"""Each operation's value, and its first and second derivatives from its operands a and b and its value v."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Derivative = Callable[..., Any]


class Rule(NamedTuple):
    value: np.ufunc
    slopes: tuple[Derivative, ...]  # by operand
    bends: Mapping[tuple[int, int], Derivative]  # by pair of operands; those left out are 0


def times(one: Any, other: Any) -> Any:
    """With 0 × ∞ = 0, so that sqrt(b*x) has a slope in b where x is 0, and a term that has died out has none."""
    product = one * other
    if np.isnan(product).any():
        return np.where((one == 0) | (other == 0), 0.0, product)
    return product


def _of_one(value: np.ufunc, slope: Derivative, bend: Derivative | None = None) -> Rule:
    return Rule(value, (slope,), {(0, 0): bend} if bend else {})


def _logarithm(value: np.ufunc) -> Rule:
    return _of_one(value, lambda a, v: value(np.e) / a, lambda a, v: -value(np.e) / a / a)


RULES = {
    "+": Rule(np.add, (lambda a, b, v: 1.0, lambda a, b, v: 1.0), {}),
    "*": Rule(np.multiply, (lambda a, b, v: b, lambda a, b, v: a), {(0, 1): lambda a, b, v: 1.0}),
    "/": Rule(
        np.divide,
        (lambda a, b, v: 1 / b, lambda a, b, v: -v / b),
        {(0, 1): lambda a, b, v: -1 / b / b, (1, 1): lambda a, b, v: 2 * v / b / b},
    ),
    "^": Rule(
        np.power,
        (lambda a, b, v: times(b, a ** (b - 1)), lambda a, b, v: times(v, np.log(a))),
        {
            (0, 0): lambda a, b, v: times(b * (b - 1), a ** (b - 2)),
            (0, 1): lambda a, b, v: times(a ** (b - 1), 1 + b * np.log(a)),
            (1, 1): lambda a, b, v: times(v, np.log(a) ** 2),
        },
    ),
    "negative": _of_one(np.negative, lambda a, v: -1.0),
    "square": _of_one(np.square, lambda a, v: 2 * a, lambda a, v: 2.0),
    "exp": _of_one(np.exp, lambda a, v: v, lambda a, v: v),
    "log": _logarithm(np.log),
    "log2": _logarithm(np.log2),
    "log10": _logarithm(np.log10),
    "sqrt": _of_one(np.sqrt, lambda a, v: 0.5 / v, lambda a, v: -0.25 / v / a),
    # The slope of one side at 0, so that abs(a)^2 has its curvature there.
    "abs": _of_one(np.abs, lambda a, v: np.where(a < 0, -1.0, 1.0)),
    "sin": _of_one(np.sin, lambda a, v: np.cos(a), lambda a, v: -v),
    "cos": _of_one(np.cos, lambda a, v: -np.sin(a), lambda a, v: -v),
    "tan": _of_one(np.tan, lambda a, v: 1 + v * v, lambda a, v: 2 * v * (1 + v * v)),
    "arctan": _of_one(np.arctan, lambda a, v: 1 / (1 + a * a), lambda a, v: times(-2 * a, (1 + a * a) ** -2)),
    "tanh": _of_one(np.tanh, lambda a, v: np.cosh(a) ** -2, lambda a, v: -2 * v * np.cosh(a) ** -2),
}
