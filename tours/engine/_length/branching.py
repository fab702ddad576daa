"""Branch and cut, with the local search given its share of the time."""

import heapq
import math
from typing import NamedTuple

import numpy as np

from tours.documents._tour import Floats, Integers
from tours.engine._length.cuts import violated_cuts
from tours.engine._length.relaxation import Arcs, Fixings, Relaxation
from tours.engine._length.search import Search

_FRACTIONAL = 1e-5
_FIRST_ARCS_A_NODE = 4
_MOST_STALLED_ROUNDS = 6
_MOST_TRIALS, _STEPS_OF_A_TRIAL = 6, 30
_NODES_BETWEEN_ROUNDINGS = 16
_MOST_OPEN_NODES = 500_000


class _Node(NamedTuple):
    bound: float
    fixings: Fixings
    moved: float = 1.0  # how far the last fixing moved its arc's value


class Proof:
    """All its costs are the reduction's."""

    def __init__(self, search: Search) -> None:
        self.search, self.race, self.reduction = search, search.race, search.reduction
        self.size = len(self.reduction.costs)
        self.rises: dict[int, list[float]] = {}  # of the bound, for each arc that has been moved to 0 and to 1
        # The larger the problem, the less likely is a proof, and the more the tour can gain.
        self.search_share = min(0.75, max(0.1, self.size / 800))

    @property
    def cutoff(self) -> float:
        return self.race.cutoff - self.reduction.offset

    def run(self) -> None:
        """Ends by closing the race, or by its Finish. It returns only if the tree grows too large."""
        costs = self.reduction.costs
        is_wanted = costs <= self.cutoff
        tails, heads = np.nonzero(np.triu(is_wanted) if self.reduction.is_symmetric else is_wanted)
        relaxation = self._relaxation(Arcs(tails, heads, costs[tails, heads]), self._neighbours(tails, heads))
        self.race.prove(self._tightened(relaxation, is_root=True) + self.reduction.offset)
        self.race.check()
        bound, reduced = relaxation.prices()
        self._advise(relaxation, reduced)
        is_kept = bound + reduced <= self.cutoff
        floors = (bound + reduced)[is_kept]  # the least that a tour with each arc costs
        smaller = self._relaxation(
            relaxation.arcs.chosen(is_kept), np.argsort(floors)[: _FIRST_ARCS_A_NODE * self.size]
        )
        smaller.add_cuts(relaxation.cuts)
        self._branch(smaller, floors, bound)

    def _relaxation(self, arcs: Arcs, first: Integers) -> Relaxation:
        self.race.check()
        relaxation = Relaxation(self.size, self.reduction.is_symmetric, arcs, self.cutoff, self.race)
        relaxation.add_arcs(first)
        return relaxation

    def _neighbours(self, tails: Integers, heads: Integers) -> Integers:
        is_near, best = np.zeros((self.size, self.size), np.bool_), self.search.best
        is_near[np.arange(self.size)[:, None], self.search.ring.neighbours[:, :_FIRST_ARCS_A_NODE]] = True
        is_near[best, np.roll(best, -1)] = True
        return np.flatnonzero((is_near | is_near.T if self.reduction.is_symmetric else is_near)[tails, heads])

    def _advise(self, relaxation: Relaxation, reduced: Floats) -> None:
        """Tell the local search what the relaxation knows."""
        promise = self.reduction.costs + np.abs(reduced).max(initial=0)
        promise[relaxation.arcs.tails, relaxation.arcs.heads] = np.maximum(reduced, 0) + 1e-3 * relaxation.arcs.costs
        self.search.look_among(np.minimum(promise, promise.T) if self.reduction.is_symmetric else promise)
        self.search.follow(*relaxation.support())
        self.search.run(10 * self.size)

    def _tightened(self, relaxation: Relaxation, *, is_root: bool = False) -> float:
        """The bound once no cut or arc would move it. A tour that it finds is offered, and ends its branch."""
        last, stalled, rounds = -math.inf, 0, 0
        while True:
            value, rounds = relaxation.solve(), rounds + 1
            last, stalled = value, stalled + 1 if value < last + 1e-4 * relaxation.scale else 0
            tails, heads, values = support = relaxation.support()
            is_whole = bool((np.abs(values - 0.5) > 0.5 - _FRACTIONAL).all())
            may_cut = value <= self.cutoff and (is_whole or stalled < _MOST_STALLED_ROUNDS)
            cuts = violated_cuts(self.size, *support) if may_cut else None
            has_cuts = bool(cuts and len(cuts.limits))
            has_arcs, bound = False, -math.inf
            if not has_cuts or (is_root and rounds % 3 == 1):
                bound, reduced = relaxation.prices()
                if is_root:
                    self.race.prove(bound + self.reduction.offset)
                    self._give_the_search_its_share()
                if bound > self.cutoff:
                    return bound
                has_arcs = relaxation.take_in(reduced)
            if cuts and has_cuts:
                relaxation.add_cuts(cuts)
            elif not has_arcs:
                if is_whole and may_cut and round(values.sum()) == self.size:
                    self.search.start_from(_walk(tails[values > 0.5], heads[values > 0.5], self.reduction.is_symmetric))
                return math.inf if is_whole else bound
            if is_root:
                relaxation.drop_idle_cuts()

    def _branch(self, relaxation: Relaxation, floors: Floats, bound: float) -> None:
        """Best first, but diving for as long as the bound stays in the lower half of the gap."""
        waiting, solved, cutoff = list[_Node](), 0, self.cutoff
        node: _Node | None = _Node(bound, ())
        while (node or waiting) and len(waiting) < _MOST_OPEN_NODES:
            node = node or heapq.heappop(waiting)
            least = min(node.bound, waiting[0].bound if waiting else math.inf)
            self.race.prove(least + self.reduction.offset)
            self._give_the_search_its_share()
            if self.cutoff < cutoff:
                relaxation.rule_out(floors > (cutoff := self.cutoff))
            children = self._children(relaxation, node) if node.bound <= cutoff else []
            if children and (solved := solved + 1) % _NODES_BETWEEN_ROUNDINGS == 0 and self.size < 400:
                self.search.follow(*relaxation.support())
            node = children.pop() if children and children[0].bound < (least + cutoff) / 2 else None
            for child in children:
                heapq.heappush(waiting, child)
        if not waiting:
            self.race.prove(math.inf)

    def _children(self, relaxation: Relaxation, node: _Node) -> list[_Node]:
        relaxation.drop_idle_cuts()
        relaxation.fix(node.fixings)
        bound = max(node.bound, self._tightened(relaxation))
        if node.fixings:
            arc, value = node.fixings[-1]
            self.rises[arc][value] = (self.rises[arc][value] + (min(bound, self.cutoff) - node.bound) / node.moved) / 2
        if bound > self.cutoff:
            return []
        arc, now = self._arc_to_branch_on(relaxation, bound)
        return [_Node(bound, (*node.fixings, (arc, value)), abs(value - now)) for value in (0, 1)]

    def _arc_to_branch_on(self, relaxation: Relaxation, bound: float) -> tuple[int, float]:
        """By the product of the two rises in the bound, as learnt so far; a few arcs that are new are tried."""
        distance = np.abs(relaxation.values - 0.5)
        columns = np.flatnonzero(distance <= 0.5 - _FRACTIONAL)
        columns = columns[np.argsort(distance[columns], kind="stable")]
        scores, trials, least = {}, 0, 1e-3 * relaxation.scale
        for arc, now in zip(relaxation.held[columns].tolist(), relaxation.values[columns].tolist(), strict=True):
            if arc not in self.rises and (trials := trials + 1) <= _MOST_TRIALS:
                down, up = (min(cost, self.cutoff) - bound for cost in relaxation.estimates(arc, _STEPS_OF_A_TRIAL))
                self.rises[arc] = [max(0, down) / now, max(0, up) / (1 - now)]
            if rises := self.rises.get(arc):
                scores[arc, now] = max(least, rises[0] * now) * max(least, rises[1] * (1 - now))
        return max(scores, key=scores.__getitem__)

    def _give_the_search_its_share(self) -> None:
        while self.search.seconds < self.search_share * self.race.elapsed:
            self.search.run(400)
        self.race.check()


def _walk(tails: Integers, heads: Integers, is_symmetric: bool) -> Integers:
    onward: dict[int, list[int]] = {}
    for tail, head in zip(tails.tolist(), heads.tolist(), strict=True):
        onward.setdefault(tail, []).append(head)
        if is_symmetric:
            onward.setdefault(head, []).append(tail)
    order = [0, onward[0][0]]
    while len(order) < len(tails):
        order.append(next(node for node in onward[order[-1]] if node != order[-2]))
    return np.array(order)
