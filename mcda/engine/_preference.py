"""What one criterion says of one pair, as kernels. `better` and `worse` are turned performances."""

import math

import numpy as np

from dss.kernels import inlined
from mcda.engine._model import GAUSSIAN, LEVEL, RAMP, P, Q, S, Terms, V

# Relative. It lets 0.4 − 0.1 count as no more than a threshold of 0.3.
_TOLERANCE = 1e-12

_Limits = tuple[bool, float, float, float, float]


@inlined
def threshold(terms: Terms, term: int, which: int, at: float) -> float:
    return float(terms.slope[term, which] * at + terms.constant[term, which])


@inlined
def reference(terms: Terms, term: int, better: float, worse: float) -> float:
    """The performance at which thresholds are taken."""
    return better if terms.at_better[term] else worse


@inlined
def exceeds(better: float, worse: float, limit: float) -> bool:
    return better - worse > limit + _TOLERANCE * (abs(better) + abs(worse))


@inlined
def _reaches(better: float, worse: float, limit: float) -> bool:
    return better - worse >= limit - _TOLERANCE * (abs(better) + abs(worse))


@inlined
def is_outright(shape: int, better: float, worse: float, q: float, p: float) -> bool:
    """True if the preference is 1. A ramp gets there at p, a level just beyond it, and neither without passing q."""
    if shape == LEVEL:
        return exceeds(better, worse, p)
    return exceeds(better, worse, q) and _reaches(better, worse, p)


@inlined
def preference(terms: Terms, term: int, better: float, worse: float) -> float:
    """Brans and Vincke's P, which is 0 if `better` is not, or if either is NaN."""
    at, shape = reference(terms, term, better, worse), terms.shape[term]
    q, p = threshold(terms, term, Q, at), threshold(terms, term, P, at)
    if shape == RAMP:
        return ramp(better, worse, q, p)
    if not (better > worse and exceeds(better, worse, q)):
        return 0.0
    if shape == GAUSSIAN:
        return gaussian(better - worse, threshold(terms, term, S, at))
    return 1.0 if is_outright(shape, better, worse, q, p) else 0.5


@inlined
def ramp(better: float, worse: float, low: float, high: float) -> float:
    """0 up to `low`, and 1 from `high`. It has no branch, nor a check of the divisor, so that loops are vectorised."""
    between = np.divide(better - worse - low, high - low)
    value = 1.0 if _reaches(better, worse, high) else between
    return float(value if (better > worse) & exceeds(better, worse, low) else 0.0)


@inlined
def gaussian(difference: float, s: float) -> float:
    # Beyond nine times s it is 1 to the last digit, and the exponential is most of the work.
    return 1.0 if difference >= 9 * s else 1 - math.exp(-0.5 * (difference / s) ** 2)


@inlined
def discordance(terms: Terms, term: int, better: float, worse: float) -> float:
    """How strongly the criterion opposes saying that `worse` is as good as `better`: 0 up to p, and 1 from v."""
    return ramp_between(limits_of(terms, term, P, V), better, worse)


@inlined
def limits_of(terms: Terms, term: int, low: int, high: int) -> _Limits:
    """Two thresholds as plain numbers, which a loop can keep in registers."""
    slope, constant = terms.slope[term], terms.constant[term]
    return terms.at_better[term], slope[low], constant[low], slope[high], constant[high]


@inlined
def ramp_between(limits: _Limits, better: float, worse: float) -> float:
    at_better, low_slope, low, high_slope, high = limits
    at = better if at_better else worse
    return ramp(better, worse, low_slope * at + low, high_slope * at + high)
