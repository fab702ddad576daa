"""Starts for the ready models, from the data alone."""

from collections.abc import Callable

import numpy as np

from fitting.engine._rules import Floats

_MOST_ROWS = 5_000


def automatic_start(model: str, x: Floats, y: Floats) -> Floats:
    chosen = np.random.default_rng(0).integers(len(x), size=_MOST_ROWS) if len(x) > _MOST_ROWS else slice(None)
    return np.nan_to_num(_STARTS[model](x[chosen], y[chosen]), nan=1, posinf=1, neginf=-1)


def _setup_and_rate(x: Floats, y: Floats) -> list[float]:
    across = x - x.mean()
    slope = np.nan_to_num(across @ y / (across @ across)) or y.mean() / x.mean()
    return [y.mean() - slope * x.mean(), 1 / slope]


def _power_law(x: Floats, y: Floats) -> list[float]:
    powers = np.linspace(-5, 5, 101)
    return _best_shape(powers, x ** powers[:, None], y)


def _learning_curve(x: Floats, y: Floats) -> list[float]:
    first, power = _power_law(x, y)
    return [first, 2**power]


def _saturation(x: Floats, y: Floats) -> list[float]:
    halves = np.abs(x).max() * np.logspace(-6, 2, 81)
    return _best_shape(halves, x / (halves[:, None] + x), y)


def _best_shape(choices: Floats, shapes: Floats, y: Floats) -> list[float]:
    """Of a model that is a factor times a shape: for each shape the best factor is a quotient."""
    factors = shapes @ y / (shapes * shapes).sum(axis=1)
    best = np.nan_to_num(((y - factors[:, None] * shapes) ** 2).sum(axis=1), nan=np.inf).argmin()
    return [factors[best], choices[best]]


_STARTS: dict[str, Callable[[Floats, Floats], list[float]]] = {
    "setup-and-rate": _setup_and_rate,
    "learning-curve": _learning_curve,
    "power-law": _power_law,
    "saturation": _saturation,
}
