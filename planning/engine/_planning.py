"""From a shop to a checked plan."""

from collections.abc import Callable

from dss.errors import InputError
from planning.documents import Plan, PlanOptions, Shop, parse_shop
from planning.engine._validator import broken_rules


class InvalidPlanError(RuntimeError):
    """A planner broke a rule of the shop. This is a fault in Makeready, never in the input."""


def plan_shop(
    shop: Shop, options: PlanOptions | None = None, *, report: Callable[[float], None] = lambda done: None
) -> Plan:
    """Plan a shop that `parse_shop` gave, and check the plan.

    `report` is called now and then with the share done; an exception from it stops the work.
    """
    # Imported here, so that a process that only reads plans does not pay for Numba.
    from planning.engine._result import describe
    from planning.engine._schedule import make_schedule

    if not shop.orders:
        raise InputError.at("orders", "the shop has no orders to plan")
    options = options or PlanOptions()
    schedule = make_schedule(shop, options, lambda done: report(0.6 * done))
    report(0.6)
    plan = describe(shop, options, schedule)
    report(0.8)
    if broken := check_plan(shop, plan):
        raise InvalidPlanError(f"the plan breaks {len(broken)} of the shop's rules, and was discarded: {broken[0]}")
    return plan


def check_plan(shop: Shop, plan: Plan) -> list[str]:
    """Every rule of the shop that the plan breaks, in words."""
    return broken_rules(shop.as_json(), [vars(operation) for operation in plan.operations])


def warm_up() -> None:
    """Compile the kernels, or load them from the cache, so that the first real plan does not wait."""
    order = {"name": "order", "operations": [{"name": "step", "minutes": {"centre": 1}}]}
    shop = parse_shop({"start": "2027-01-01T00:00", "centres": [{"name": "centre"}], "orders": [order]})
    plan_shop(shop, PlanOptions(compact=True))
