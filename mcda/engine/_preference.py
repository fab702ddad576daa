"""What one criterion says of one pair, as kernels. `better` and `worse` are turned performances."""

import math

from dss.kernels import inlined
from mcda.engine._model import GAUSSIAN, LEVEL, RAMP, P, Q, S, Terms, V

# Relative. It lets 0.4 − 0.1 count as no more than a threshold of 0.3.
_TOLERANCE = 1e-12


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
def is_outright(shape: int, better: float, worse: float, q: float, p: float) -> bool:
    """True if the preference is 1. A ramp gets there at p, a level just beyond it, and neither without passing q."""
    if shape == LEVEL:
        return exceeds(better, worse, p)
    return exceeds(better, worse, q) and better - worse >= p - _TOLERANCE * (abs(better) + abs(worse))


@inlined
def preference(terms: Terms, term: int, better: float, worse: float) -> float:
    """Brans and Vincke's P, which is 0 if `better` is not, or if either is NaN."""
    at, shape = reference(terms, term, better, worse), terms.shape[term]
    q, p = threshold(terms, term, Q, at), threshold(terms, term, P, at)
    if not (better > worse and exceeds(better, worse, q)):
        return 0.0
    if shape == GAUSSIAN:
        return gaussian(better - worse, threshold(terms, term, S, at))
    if is_outright(shape, better, worse, q, p):
        return 1.0
    return 0.5 if shape == LEVEL else (better - worse - q) / (p - q)


@inlined
def gaussian(difference: float, s: float) -> float:
    # Beyond nine times s it is 1 to the last digit, and the exponential is most of the work.
    return 1.0 if difference >= 9 * s else 1 - math.exp(-0.5 * (difference / s) ** 2)


@inlined
def discordance(terms: Terms, term: int, better: float, worse: float) -> float:
    """How strongly the criterion opposes saying that `worse` is as good as `better`: 0 up to p, and 1 from v."""
    at = reference(terms, term, better, worse)
    p, v = threshold(terms, term, P, at), threshold(terms, term, V, at)
    if not (better > worse and exceeds(better, worse, p)):
        return 0.0
    return 1.0 if is_outright(RAMP, better, worse, p, v) else (better - worse - p) / (v - p)
