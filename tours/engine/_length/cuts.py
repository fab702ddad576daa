"""Inequalities that every tour obeys: the arcs inside some sets of nodes add up to no more than a limit."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from tours.documents._tour import Flags, Floats, Integers
from tours.engine._separation import weak_sets

_VIOLATION = 1e-4


class Cuts(NamedTuple):
    sets: Flags  # those of each cut, one after another
    counts: Integers  # of each cut's sets
    limits: Floats

    def coefficients(self, tails: Integers, heads: Integers) -> np.ndarray:
        """A row for each cut, and a column for each arc."""
        inside = (self.sets[:, tails] & self.sets[:, heads]).view(np.int8)
        return (
            inside if len(inside) == len(self.counts) else np.add.reduceat(inside, self.counts.cumsum() - self.counts)
        )

    def chosen(self, wanted: Flags) -> "Cuts":
        return Cuts(self.sets[np.repeat(wanted, self.counts)], self.counts[wanted], self.limits[wanted])

    def joined(self, more: "Cuts") -> "Cuts":
        return Cuts(*(np.concatenate(pair) for pair in zip(self, more, strict=True)))


def subtour_cuts(sets: Flags) -> Cuts:
    """A set and the rest give the same cut, and the smaller has fewer arcs."""
    sets = sets ^ (2 * sets.sum(axis=1, keepdims=True) > sets.shape[1])
    return Cuts(sets, np.ones(len(sets), np.int64), sets.sum(axis=1) - 1.0)


def violated_cuts(size: int, tails: Integers, heads: Integers, values: Floats) -> Cuts:
    """Subtours; or if there are none, blossoms."""
    cuts = subtour_cuts(weak_sets(size, tails, heads, values, _VIOLATION))
    if not len(cuts.limits):
        cuts = _blossoms(size, tails, heads, values) or cuts
    return cuts.chosen(cuts.coefficients(tails, heads) @ values > cuts.limits + _VIOLATION / 2)


def _blossoms(size: int, tails: Integers, heads: Integers, values: Floats) -> Cuts | None:
    """After Padberg and Hong: fractional edges hold a handle together, and an odd number of whole ones leave it."""
    edges = defaultdict[tuple[int, int], float](float)
    for tail, head, value in zip(tails.tolist(), heads.tolist(), values.tolist(), strict=True):
        edges[min(tail, head), max(tail, head)] += value
    handles: dict[int, set[int]] = {}
    for ends in (ends for ends, value in edges.items() if _VIOLATION < value < 1 - _VIOLATION):
        merged = handles.get(ends[0], {ends[0]}) | handles.get(ends[1], {ends[1]})
        handles |= dict.fromkeys(merged, merged)
    whole = [set(ends) for ends, value in edges.items() if value >= 1 - _VIOLATION]
    found = []
    for handle in {min(nodes): nodes for nodes in handles.values()}.values():
        teeth = [ends for ends in whole if len(ends & handle) == 1]
        if len(teeth) % 2 and len(teeth) > 1:
            found.append([handle, *teeth])
    if not found:
        return None
    sets = np.zeros((sum(map(len, found)), size), np.bool_)
    for row, nodes in zip(sets, (nodes for blossom in found for nodes in blossom), strict=True):
        row[list(nodes)] = True
    limits = [len(handle) + len(teeth) // 2 for handle, *teeth in found]
    return Cuts(sets, np.array([len(blossom) for blossom in found]), np.array(limits, float))
