"""Different good plans for one shop, as a study in which to choose among them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dss.documents import Json
from planning.documents import Plan, PlanOptions
from planning.engine._consequences import compare_plans


class _Measure(NamedTuple):
    name: str
    unit: str
    weight: float
    direction: str = "min"


_MEASURES = (
    _Measure("Late orders", "orders", 25),
    _Measure("Weighted tardiness", "h", 25),
    _Measure("Mean flow time", "h", 15),
    _Measure("Changeovers", "h", 15),
    _Measure("Utilisation", "%", 5, "max"),
    _Measure("Change from the published plan", "operations", 15),
)
_LEAST_PREFERENCE = 0.1  # of a measure's size, so that a trifling difference does not count in full


def recipes(seconds: float, has_published: bool) -> dict[str, PlanOptions]:
    """Each pulls towards other measures. They are named for the planner."""
    searches: dict[str, Json] = {
        "Least tardiness": {"objective": "tardiness"},
        "Least tardiness, started early": {"objective": "tardiness", "compact": True},
        "Fewest late orders": {"objective": "late-orders"},
        "Soonest finish": {"objective": "makespan"},
        "Grouped, up to 4 hours later": {"leeway": 4},
        "Grouped, up to a day later": {"leeway": 24},
        "Grouped, up to 3 days later": {"leeway": 72},
    }
    if has_published:
        searches |= {
            "Least change": {"move_penalty": 1e6},
            "Changed for large gains": {"move_penalty": 1},
            "Changed for small gains": {"move_penalty": 0.1},
        }
    rules = {"Iterative rule": "iterative", "Earliest due date": "edd"}
    return {
        name: PlanOptions(time_limit=seconds, seed=seed, **own) for seed, (name, own) in enumerate(searches.items())
    } | {name: PlanOptions(method=method) for name, method in rules.items()}


def compromise_study(name: str, plans: dict[str, Plan], published: Plan | None) -> Json:
    """A study document of those that no other beats or repeats, on the measures as it shows them."""
    table = np.array([_performances(plan, published) for plan in plans.values()], dtype=float)
    measures, names = _MEASURES[: table.shape[1]], list(plans)
    kept = undominated(table * [1 if measure.direction == "min" else -1 for measure in measures])
    criteria = [
        measure._asdict() | {"function": "v_shape", "p": _full_preference(column)}
        for measure, column in zip(measures, table[kept].T.tolist(), strict=True)
    ]
    return {
        "name": name,
        "alternatives": [names[at] for at in kept],
        "criteria": criteria,
        "performances": table[kept].tolist(),
    }


def undominated(costs: ArrayLike) -> list[int]:
    """The rows than which no other is everywhere as low. Of equal rows the first is kept."""
    rows = np.asarray(costs)
    as_low = (rows[:, None] <= rows).all(axis=2)
    displaces = as_low & (~as_low.T | np.triu(as_low, 1))
    return list(np.flatnonzero(~displaces.any(axis=0)).tolist())


def _performances(plan: Plan, published: Plan | None) -> list[float]:
    own = plan.measures
    figures = [own.late_orders, own.weighted_tardiness, own.mean_flow_time, own.changeover_hours, 100 * own.utilisation]
    moved = [compare_plans(published, plan).moved_operations] if published else []
    return [round(figure, 1) for figure in figures + moved]


def _full_preference(column: Sequence[float]) -> float:
    return round(max(max(column) - min(column), _LEAST_PREFERENCE * max(column)), 1) or 1.0
