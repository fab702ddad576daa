"""What a residual costs. Each function takes residuals in units of their scale."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fitting.engine._rules import Floats

# With these, either loss is 95% as efficient as least squares on normal errors.
_HUBER, _CAUCHY = 1.345, 2.385
_DEVIATIONS_A_MEDIAN = 1.4826


class Loss(NamedTuple):
    cost: Callable[[Floats], Floats]  # u² near 0
    weight: Callable[[Floats], Floats]  # its slope, over that of u²
    curvature: Callable[[Floats], Floats]  # the same of its second derivative


LOSSES = {
    "huber": Loss(
        lambda u: np.where(np.abs(u) <= _HUBER, u * u, _HUBER * (2 * np.abs(u) - _HUBER)),
        lambda u: _HUBER / np.maximum(_HUBER, np.abs(u)),
        lambda u: (np.abs(u) <= _HUBER).astype(float),
    ),
    "cauchy": Loss(
        lambda u: _CAUCHY**2 * np.log1p((u / _CAUCHY) ** 2),
        lambda u: 1 / (1 + (u / _CAUCHY) ** 2),
        lambda u: (1 - (u / _CAUCHY) ** 2) / (1 + (u / _CAUCHY) ** 2) ** 2,
    ),
}


def scale_of(residuals: Floats) -> float:
    """Their standard deviation, as the median tells it whatever the outliers."""
    return _DEVIATIONS_A_MEDIAN * float(np.median(np.abs(residuals)))
