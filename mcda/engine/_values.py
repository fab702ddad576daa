"""Value functions: what a performance is worth, from 0 at the worst to 1 at the best unless a criterion says."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from mcda.documents._study import Floats


def value_at(points: Sequence[Sequence[float]], performances: ArrayLike) -> Floats:
    """Straight between the points, and beyond them as the end pieces run."""
    (places, values), given = np.array(points, dtype=float).T, np.asarray(performances, dtype=float)
    piece = np.searchsorted(places, given).clip(1, len(places) - 1) - 1
    return np.asarray(values[piece] + (given - places[piece]) * (np.diff(values) / np.diff(places))[piece])
