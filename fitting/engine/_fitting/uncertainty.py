"""How well the data fix the parameters."""

from dataclasses import replace

import numpy as np

from fitting.engine._fitting.marquardt import Spectrum
from fitting.engine._fitting.residuals import Linearised, Residuals
from fitting.engine._quadratic import length
from fitting.engine._rules import Flags, Floats

_MOST_BLUR = 1e-3  # of a parameter's size
_A_REAL_PART = 1e-6  # of a direction


def undetermined(found: Linearised, start: Floats) -> Flags:
    """The parameters that can change with no effect on the fit, or that rounding alone could move far."""
    spectrum = Spectrum.of(found)
    free = spectrum.directions[~spectrum.informed] * np.where(found.norms > 0, found.norms, 1)
    blur = found.rounding * np.array([length(column) for column in _spreads(spectrum).T])
    sizes = np.maximum(np.abs(found.point), np.where(start != 0, np.abs(start), 1))
    return np.asarray((np.abs(free) > _A_REAL_PART).any(axis=0) | ~(blur <= _MOST_BLUR * sizes))


def covariance(residuals: Residuals, found: Linearised, errors: Floats) -> tuple[Floats, float, int]:
    """Of the parameters, with the residuals' standard deviation and their degrees of freedom.

    It is σ²(JᵀJ)⁻¹. Under a robust loss σ is Huber's: the size of the loss's slopes over its mean curvature.
    """
    pulls, curvature = errors, 1.0
    if loss := residuals.loss:
        found = replace(residuals, loss=None).linearised(found.point) or found
        pulls, curvature = (
            errors * loss.weight(errors / residuals.scale),
            loss.curvature(errors / residuals.scale).mean(),
        )
    spreads = _spreads(Spectrum.of(found))
    freedom = len(errors) - len(spreads)
    deviation = length(pulls) / freedom**0.5 / curvature if freedom > 0 and curvature > 0 else np.nan
    return (deviation * spreads).T @ (deviation * spreads), deviation, freedom


def _spreads(spectrum: Spectrum) -> Floats:
    return np.asarray(spectrum.directions[spectrum.informed] / spectrum.singular[spectrum.informed, None])
