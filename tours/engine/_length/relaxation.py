"""The linear programme of branch and cut. It holds a few of the arcs, and takes others in as their prices ask."""

import math
from typing import NamedTuple

import highspy
import numpy as np

from tours.documents._tour import Flags, Floats, Integers
from tours.engine._length.cuts import Cuts, subtour_cuts
from tours.engine._race import Race

Fixings = tuple[tuple[int, int], ...]  # arcs, each with 0 or 1

_PRICE_TOLERANCE = 1e-8
_SOLVES_A_CUT_MAY_IDLE = 12


class Arcs(NamedTuple):
    """Where costs are symmetric, each edge is there once."""

    tails: Integers
    heads: Integers
    costs: Floats  # not negative

    def chosen(self, wanted: Flags | Integers) -> "Arcs":
        return Arcs(self.tails[wanted], self.heads[wanted], self.costs[wanted])


class Relaxation:
    """Each row of a node's degree has a dear column of its own, so that there are always duals to price by."""

    def __init__(self, size: int, is_symmetric: bool, arcs: Arcs, ceiling: float, race: Race) -> None:
        self.size, self.arcs, self.race, self.scale = size, arcs, race, ceiling / size
        self._head_row, self._degree = (0, 2.0) if is_symmetric else (size, 1.0)
        self._degrees = rows = size + self._head_row
        self.held = np.zeros(0, np.int64)  # the arc of each column
        self._column = np.full(len(arcs.costs), -1, np.int32)
        self._is_alive, self._fixings = np.ones(len(arcs.costs), np.bool_), dict[int, int]()
        self.cuts, self._idle = subtour_cuts(np.zeros((0, size), np.bool_)), np.zeros(0, np.int64)
        self.values, self._duals = np.zeros(0), np.zeros(0)
        self._highs = highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_scale_strategy", 0)
        highs.setOptionValue("dual_feasibility_tolerance", _PRICE_TOLERANCE / 10)
        each, ones = np.arange(rows), np.ones(rows)
        highs.addRows(rows, self._degree * ones, self._degree * ones, 0, 0 * each, each[:0], ones[:0])
        highs.addCols(rows, 4 * size * ones, 0 * ones, math.inf * ones, rows, each, each, ones)

    def solve(self) -> float:
        """The least cost over the arcs that it holds, which is no bound until the others have been priced."""
        if not self._run():
            self._highs.clearSolver()
            if not self._run():
                self.race.check()
                raise FloatingPointError(f"HiGHS ended with {self._highs.getModelStatus()}")
        solution = self._highs.getSolution()
        self.values, self._duals = (
            np.array(solution.col_value[self._degrees :]),
            np.array(solution.row_dual) * self.scale,
        )
        is_slack = np.array(solution.row_value[self._degrees :]) < self.cuts.limits - 1e-6
        self._idle = (self._idle + 1) * is_slack
        return float(self._highs.getObjectiveValue()) * self.scale

    def support(self) -> tuple[Integers, Integers, Floats]:
        used = np.flatnonzero(self.values > 1e-9)
        return self.arcs.tails[self.held[used]], self.arcs.heads[self.held[used]], self.values[used]

    def prices(self) -> tuple[float, Floats]:
        """A bound over all arcs, and their reduced costs. It is Lagrange's, and holds however inexact the duals are."""
        nodes, cuts = self._duals[: self._degrees], np.minimum(0, self._duals[self._degrees :])
        sets = self.cuts.sets[np.repeat(cuts < 0, self.cuts.counts)].astype(float)
        paid = (sets.T * np.repeat(cuts[cuts < 0], self.cuts.counts[cuts < 0])) @ sets
        paid += nodes[: self.size, None] + nodes[self._head_row :]
        reduced = self.arcs.costs - paid[self.arcs.tails, self.arcs.heads]
        gains = np.minimum(0, reduced) * self._is_alive
        for arc, value in self._fixings.items():
            gains[arc] = reduced[arc] * value
        return float(self._degree * nodes.sum() + cuts @ self.cuts.limits + gains.sum()), reduced

    def take_in(self, reduced: Floats) -> bool:
        """The most promising arcs that it lacks, if any would lower its cost."""
        wanted = np.flatnonzero((reduced < -_PRICE_TOLERANCE * self.scale) & (self._column < 0) & self._is_alive)
        if len(wanted) > self.size:
            wanted = wanted[np.argpartition(reduced[wanted], self.size)[: self.size]]
        self.add_arcs(wanted)
        return bool(len(wanted))

    def add_arcs(self, new: Integers) -> None:
        if count := len(new):
            tails, heads, costs = self.arcs.chosen(new)
            entries = np.zeros((count, self._degrees + len(self.cuts.limits)), np.int8)
            entries[np.arange(count), tails] = entries[np.arange(count), self._head_row + heads] = 1
            entries[:, self._degrees :] = self.cuts.coefficients(tails, heads).T
            dearest = 8 * self.size  # two of the columns that stand in for arcs
            self._highs.addCols(
                count, np.minimum(costs / self.scale, dearest), np.zeros(count), np.ones(count), *_packed(entries)
            )
            self._column[new], self.held = self._degrees + len(self.held) + np.arange(count), np.append(self.held, new)

    def add_cuts(self, cuts: Cuts) -> None:
        if count := len(cuts.limits):
            entries, starts, columns, values = _packed(
                cuts.coefficients(self.arcs.tails[self.held], self.arcs.heads[self.held])
            )
            self._highs.addRows(
                count, np.full(count, -math.inf), cuts.limits, entries, starts, columns + self._degrees, values
            )
            self.cuts, self._idle = self.cuts.joined(cuts), np.append(self._idle, np.zeros(count, np.int64))

    def drop_idle_cuts(self) -> None:
        if np.count_nonzero(is_idle := self._idle > _SOLVES_A_CUT_MAY_IDLE) > 10:
            self._highs.deleteRows(int(is_idle.sum()), self._degrees + np.flatnonzero(is_idle))
            self.cuts, self._idle = self.cuts.chosen(~is_idle), self._idle[~is_idle]

    def rule_out(self, is_useless: Flags) -> None:
        held = np.flatnonzero(is_useless & self._is_alive & (self._column >= 0)).tolist()
        self._is_alive &= ~is_useless
        self._set_bounds(held)

    def fix(self, fixings: Fixings) -> None:
        before, self._fixings = self._fixings, dict(fixings)
        self._set_bounds(sorted({arc for arc, _ in before.items() ^ self._fixings.items()}))

    def estimates(self, arc: int, steps: int) -> list[float]:
        """Its cost with the arc at 0 and at 1, after a few steps of the dual simplex method."""
        highs, found = self._highs, []
        basis = highs.getBasis()
        highs.setOptionValue("simplex_iteration_limit", steps)
        for value in (0, 1):
            highs.changeColBounds(int(self._column[arc]), value, value)
            self._run()
            found.append(highs.getObjectiveValue() * self.scale)
            highs.setBasis(basis)
        highs.setOptionValue("simplex_iteration_limit", 2**31 - 1)
        self._set_bounds([arc])
        return found

    def _run(self) -> bool:
        self.race.check()
        self._highs.setOptionValue(
            "time_limit", self._highs.getRunTime() + max(0.01, self.race.seconds - self.race.elapsed)
        )
        self._highs.run()
        return bool(self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def _set_bounds(self, arcs: list[int]) -> None:
        for arc in arcs:
            least, most = self._fixings.get(arc, 0), self._fixings.get(arc, int(self._is_alive[arc]))
            self._highs.changeColBounds(int(self._column[arc]), least, most)


def _packed(entries: np.ndarray) -> tuple[int, Integers, Integers, Floats]:
    """By rows, as HiGHS takes them."""
    rows, places = np.nonzero(entries)
    return len(rows), np.searchsorted(rows, np.arange(len(entries))), places, entries[rows, places].astype(float)
