"""What every formulation starts from: a PuLP problem over the allowed arcs. Node 0 is the depot."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pulp

from tours.engine._instance import Instance

Arc = tuple[int, int]
Terms = Mapping[Any, Any]  # PuLP's variables or sums of them, by their indexes


class Model:
    def __init__(self, name: str, instance: Instance, in_integers: bool) -> None:
        self.problem, self.instance, self.in_integers = pulp.LpProblem(name), instance, in_integers
        self.n, self.customers = len(instance.costs), range(1, len(instance.costs))
        self.arcs: list[Arc] = [(i, j) for i, j in np.argwhere(np.isfinite(instance.costs)).tolist()]
        self.out_of: list[list[Arc]] = [[] for _ in range(self.n)]
        self.into: list[list[Arc]] = [[] for _ in range(self.n)]
        for i, j in self.arcs:
            self.out_of[i].append((i, j))
            self.into[j].append((i, j))
        self.x: Terms = {}
        self.row_for: Callable[[Model, set[int]], pulp.LpConstraint] | None = None  # of a set that is cut off

    def variables(self, letter: str, indexes: Iterable[tuple[int, ...]], *, are_choices: bool = False) -> Terms:
        """From 0 up, and named by their indexes. Choices end at 1, and may be whole."""
        kind = pulp.LpInteger if are_choices and self.in_integers else pulp.LpContinuous
        return {
            index: self.problem.add_variable("_".join([letter, *map(str, index)]), 0, 1 if are_choices else None, kind)
            for index in indexes
        }

    def require(self, constraints: Iterable[pulp.LpConstraint]) -> None:
        for constraint in constraints:
            self.problem.addConstraint(constraint)

    def minimise(self, load: Terms | None = None) -> None:
        """The length; or the waiting, in which each arc counts for the `load` that is still to be delivered."""
        costs, terms = self.instance.costs, []
        if self.instance.is_waiting and load is not None:
            terms += [float(costs[arc]) * carried for arc, carried in load.items()]
        if not self.instance.is_waiting or self.instance.count_return:
            terms += [float(costs[arc]) * chosen for arc, chosen in self.x.items()]
        self.problem.setObjective(pulp.lpSum(terms))


def total(terms: Terms, indexes: Iterable[Any]) -> pulp.LpAffineExpression:
    """A variable that does not exist is 0."""
    return pulp.lpSum(terms[index] for index in indexes if index in terms)
