"""From scores to ranks, and the partial order that two rankings agree on."""

from bisect import bisect_right

import numpy as np
from numpy.typing import NDArray

from mcda.documents._study import Floats
from mcda.engine._model import Integers

TIE = 1e-12  # flows and scores lie within ±1, and differ by this much from rounding alone


def dense_ranks(scores: Floats | Integers) -> Integers:
    """1 for the greatest, and no rank skipped after a tie."""
    order, ranks = np.argsort(-scores), np.empty(len(scores), np.int64)
    ranks[order] = np.cumsum(np.append(True, np.diff(scores[order]) < -TIE))
    return ranks


def layers(first: Integers, second: Integers) -> Integers:
    """Ranks by successive undominated layers, where to dominate is to be no worse in both rankings."""
    distinct, position = np.unique(first * (second.max() + 1) + second, return_inverse=True)
    lowest: list[int] = []  # for each layer so far, the best rank in the second ranking
    depths = []
    for rank in (distinct % (second.max() + 1)).tolist():
        depths.append(depth := bisect_right(lowest, rank))
        lowest[depth : depth + 1] = [rank]
    return np.array(depths, dtype=np.int64)[position] + 1


def median_ranks(final: Integers, descending: Integers, ascending: Integers) -> Integers:
    return dense_ranks(-(final * (2 * len(final) + 1) + descending + ascending))


def relations(first: Integers, second: Integers) -> list[list[str]]:
    return relation_names((first[:, None] <= first) & (second[:, None] <= second))


def relation_names(no_worse: NDArray[np.bool_]) -> list[list[str]]:
    """Of each row to each column: P preferred, P- worse, I indifferent, R incomparable."""
    return list(np.array(["R", "P-", "P", "I"])[2 * no_worse + no_worse.T].tolist())


def covers(first: Integers, second: Integers) -> list[list[int]]:
    """The arrows of the Hasse diagram among alternatives that differ: those that no other path implies."""
    better = (first[:, None] <= first) & (second[:, None] <= second) & ~np.eye(len(first), dtype=bool)
    implied = (better.astype(np.int64) @ better) > 0
    return list(np.argwhere(better & ~implied).tolist())


def agreement(one: Integers, other: Integers) -> float | None:
    """Spearman's correlation of two rankings, with ties given their mean place. None if either has no order."""

    def places(ranks: Integers) -> Floats:
        sizes = np.bincount(ranks)
        return np.asarray((np.cumsum(sizes) - (sizes - 1) / 2)[ranks])

    return float(np.corrcoef(places(one), places(other))[0, 1]) if min(one.max(), other.max()) > 1 else None
