"""Covering a need with shifts: Dantzig's integer programme, in PuLP and HiGHS."""

import math
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import pulp

from dss.errors import InputError
from queueing.engine._shifts import Crew


class HeadCount(NamedTuple):
    shifts: list[int]
    least: int
    most: int | None


class Cover(NamedTuple):
    people: list[int]  # on each shift
    is_optimal: bool
    lower_bound: float


def cheapest_cover(
    costs: Sequence[float], needs: Mapping[frozenset[Crew], Counter[int]], limits: Sequence[HeadCount], seconds: float
) -> Cover:
    """`needs` counts the intervals that have the same crews, by their need.

    Where head-counts are capped, it first makes the people short, summed over the intervals, as few as can be.
    """
    deadline, is_capped = time.monotonic() + seconds, any(limit.most is not None for limit in limits)
    problem = pulp.LpProblem("roster")
    people = [problem.add_variable(f"people_{shift}", 0, cat=pulp.LpInteger) for shift in range(len(costs))]
    shortages: list[tuple[pulp.LpVariable, int]] = []
    for group, (crews, counts) in enumerate(needs.items()):
        at_work = [pulp.lpSum(people[shift] for shift in crew) for crew in sorted(crews)]
        for need in counts if is_capped else [max(counts)]:
            short = problem.add_variable(f"short_{group}_{need}", 0, need, pulp.LpInteger) if is_capped else 0
            shortages += [(short, counts[need])] * is_capped
            for crew in at_work:
                problem += crew + short >= need
    for limit in limits:
        heads = pulp.lpSum(people[shift] for shift in limit.shifts)
        problem += heads >= limit.least
        if limit.most is not None:
            problem += heads <= limit.most
    is_optimal, found = True, None
    if shortages:
        shortage = pulp.LpAffineExpression(shortages)
        if found := _solve(problem, shortage, people, seconds / 2):
            problem += shortage <= round(shortage.value())
            found, is_optimal = found._replace(is_optimal=False, lower_bound=0), found.is_optimal
    cost = pulp.LpAffineExpression(zip(people, costs, strict=True))
    if found or not shortages:
        found = _solve(problem, cost, people, deadline - time.monotonic()) or found
    if found is None:
        raise InputError.at("time_limit", f"no roster was found in {seconds:g} s; allow more time, or fewer starts")
    return found._replace(is_optimal=found.is_optimal and is_optimal)


def _solve(
    problem: pulp.LpProblem, objective: pulp.LpAffineExpression, people: list[pulp.LpVariable], seconds: float
) -> Cover | None:
    problem.setObjective(objective)
    problem.solve(pulp.HiGHS(msg=False, timeLimit=max(0.05, seconds), gapRel=0))
    # The problem's own status says "Optimal" after a time limit too.
    if problem.sol_status not in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible):
        return None
    bound = problem.solverModel.getInfo().mip_dual_bound
    heads = [round(variable.value() or 0) for variable in people]
    return Cover(heads, problem.sol_status == pulp.LpSolutionOptimal, max(0, bound) if math.isfinite(bound) else 0)
