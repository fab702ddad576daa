"""From a shop and options to the search, and from its board to a schedule."""

from collections.abc import Sequence

import numpy as np

from dss.progress import Report, ignore_progress
from planning.documents import PlannedOperation, PlanOptions, SearchSummary, Shop, parse_shop
from planning.documents._plan import DEFAULT_SECONDS
from planning.engine._arrays import centre_arrays, order_arrays
from planning.engine._budget import Budget
from planning.engine._chance import new_chance
from planning.engine._schedule import LONGEST_HORIZON, Schedule, finish, place_all
from planning.engine._search.goal import Goal
from planning.engine._search.search import Search
from planning.engine._search.starts import find_homes


def optimised_schedule(
    shop: Shop, options: PlanOptions, earlier: Sequence[PlannedOperation], restart: int, report: Report
) -> tuple[Schedule, SearchSummary]:
    budget = Budget(options.time_limit or (None if options.iterations else DEFAULT_SECONDS), options.iterations, report)
    goal = _goal(shop, options, earlier)
    search = Search(goal, budget, new_chance(options.seed or 0, restart))
    schedule = finish(goal.orders, goal.centres, search.run(), options.compact)
    summary = SearchSummary(
        iterations=search.moves,
        restarts=1,
        lower_bound=goal.lower_bound / goal.unit,
        optimal=goal.score(schedule.board).cost <= goal.lower_bound + 1e-6,
        moved_operations=goal.moved(schedule.board) if goal.homes else None,
    )
    return schedule, summary


def _goal(shop: Shop, options: PlanOptions, earlier: Sequence[PlannedOperation]) -> Goal:
    orders = order_arrays(shop)
    homes = find_homes(shop, orders, earlier) if earlier else None
    horizon = place_all(shop, orders, "edd", ignore_progress).horizon
    horizon = min(LONGEST_HORIZON, 2 * max(horizon, int(homes.end.max()) if homes else 0))  # room to put orders off
    weights = np.array([order.price_of_an_hour_late for order in shop.orders], dtype=float)
    centres = centre_arrays(shop, orders, horizon)
    return Goal(orders, centres, horizon, options.objective_for(shop), weights, homes, options.move_penalty)


def exercise_kernels() -> None:
    """A shop just large and late enough to pass through every stage."""
    step = {"name": "step", "minutes": {"centre": 60}}
    orders = [{"name": str(number), "due": "2027-01-02T00:00", "operations": [step]} for number in range(250)]
    shop = parse_shop({"start": "2027-01-01T00:00", "centres": [{"name": "centre"}], "orders": orders})
    optimised_schedule(shop, PlanOptions(iterations=400), (), 0, ignore_progress)
    optimised_schedule(shop, PlanOptions(iterations=1, objective="makespan"), (), 0, ignore_progress)
