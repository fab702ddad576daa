"""From a shop to a checked plan."""

from collections.abc import Sequence
from functools import cache, partial

from dss.errors import InputError
from dss.progress import Report, ignore_progress
from planning.documents import Plan, PlannedOperation, PlanOptions, Shop, parse_shop
from planning.engine._budget import cores, run_on_threads
from planning.engine._validator import broken_rules

Earlier = Sequence[PlannedOperation]


class InvalidPlanError(RuntimeError):
    """A planner broke a rule of the shop. This is a fault in Makeready, never in the input."""


def plan_shop(
    shop: Shop, options: PlanOptions | None = None, *, earlier: Earlier = (), report: Report = ignore_progress
) -> Plan:
    """Plan a shop that `parse_shop` gave, and check the plan.

    The optimiser also starts from `earlier`, the operations of a plan made before, and charges `move_penalty` for
    leaving it. `report` is called now and then; see `dss.progress.Report`.
    """
    options = options or PlanOptions()
    check_request(len(shop.orders), options, bool(earlier))
    restarts = [partial(plan_restart, shop, options, earlier, n) for n in range(restart_count(options, cores()))]
    plans = run_on_threads(restarts, options.workers or cores(), report, partial(ends_the_run, options))
    return best_plan(options, plans)


def check_request(order_count: int, options: PlanOptions, has_earlier: bool) -> None:
    if not order_count:
        raise InputError.at("orders", "the shop has no orders to plan")
    if options.move_penalty and not has_earlier:
        raise InputError.at("move_penalty", "needs an earlier plan to start from")
    if has_earlier and options.method != "optimise":
        raise InputError.at("method", "only the optimiser starts from an earlier plan")


def restart_count(options: PlanOptions, workers: int) -> int:
    """With an iteration limit it does not depend on the machine, so that a seed repeats anywhere."""
    if options.method != "optimise":
        return 1
    return options.restarts or (2 if options.iterations else min(options.workers or workers, workers))


def ends_the_run(options: PlanOptions, plan: Plan) -> bool:
    """Which restart is first to a proof is a matter of chance, so a repeatable run lets all finish."""
    return bool(plan.search and plan.search.optimal and not options.iterations)


def plan_restart(shop: Shop, options: PlanOptions, earlier: Earlier, restart: int, report: Report) -> Plan:
    """One independent search, or the heuristic."""
    # Imported here, so that a process that only reads plans does not pay for Numba.
    from planning.engine._result import describe
    from planning.engine._schedule import heuristic_schedule

    if options.method == "optimise":
        from planning.engine._search.optimising import optimised_schedule

        warm_up("optimise")
        schedule, search = optimised_schedule(shop, options, earlier, restart, report)
    else:
        schedule, search = heuristic_schedule(shop, options, lambda done: report(0.7 * done)), None
    plan = describe(shop, options, schedule, search)
    if broken := check_plan(shop, plan):
        raise InvalidPlanError(f"the plan breaks {len(broken)} of the shop's rules, and was discarded: {broken[0]}")
    return plan


def best_plan(options: PlanOptions, plans: Sequence[Plan]) -> Plan:
    """The cheapest, and then the one with least changeover and flow time."""

    def score(plan: Plan) -> tuple[float, ...]:
        penalty = options.move_penalty * (plan.search.moved_operations or 0) if plan.search else 0
        return round(plan.cost + penalty, 9), plan.measures.changeover_hours, plan.measures.mean_flow_time

    best = min(plans, key=score)
    if best.search:
        best.search.iterations = sum(plan.search.iterations for plan in plans if plan.search)
        best.search.restarts = len(plans)
    return best


def check_plan(shop: Shop, plan: Plan) -> list[str]:
    """Every rule of the shop that the plan breaks, in words."""
    return broken_rules(shop.as_json(), [vars(operation) for operation in plan.operations])


@cache
def warm_up(method: str = "iterative") -> None:
    """Compile a method's kernels, or load them from the cache, so that no time limit pays for it."""
    if method == "optimise":
        from planning.engine._search.optimising import exercise_kernels

        exercise_kernels()
    order = {"name": "order", "operations": [{"name": "step", "minutes": {"centre": 1}}]}
    shop = parse_shop({"start": "2027-01-01T00:00", "centres": [{"name": "centre"}], "orders": [order]})
    plan_restart(shop, PlanOptions(method="iterative", compact=True), (), 0, ignore_progress)
