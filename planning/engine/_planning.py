"""From a shop to a checked plan."""

from collections.abc import Sequence
from functools import cache, partial

from dss.documents import Json
from dss.errors import InputError
from dss.progress import Report, ignore_progress
from dss.threads import cores, run_on_threads
from planning.documents import Imposed, Plan, PlannedOperation, PlanOptions, Shop, parse_shop
from planning.documents._plan import DEFAULT_SECONDS
from planning.engine._book import Book
from planning.engine._validator import broken_rules

Earlier = Sequence[PlannedOperation]

_MOST_RESTARTS = 64
_SECONDS_AN_ORDER, _SECONDS_A_MOVE = 5e-4, 1e-4


class InvalidPlanError(RuntimeError):
    """A planner broke a rule of the shop. This is a fault in Makeready, never in the input."""


def plan_shop(
    shop: Shop,
    options: PlanOptions | None = None,
    *,
    earlier: Earlier = (),
    imposed: Imposed | None = None,
    report: Report = ignore_progress,
) -> Plan:
    """Plan a shop that `parse_shop` gave, and check the plan.

    The optimiser also starts from `earlier`, the operations of a plan made before, and charges `move_penalty` for
    leaving it. Every method keeps what was `imposed` on that plan. `report` is called now and then; see
    `dss.progress.Report`.
    """
    options = options or PlanOptions()
    check_request(len(shop.orders), options, bool(earlier), bool(imposed))
    restart = partial(plan_restart, Book(shop), options, earlier, imposed)
    restarts = [partial(restart, number) for number in range(restart_count(options, cores()))]
    plans = run_on_threads(restarts, options.workers or cores(), report, partial(ends_the_run, options))
    return best_plan(options, plans)


def check_request(order_count: int, options: PlanOptions, has_earlier: bool, has_decisions: bool) -> None:
    if not order_count:
        raise InputError.at("orders", "the shop has no orders to plan")
    if options.move_penalty and not has_earlier:
        raise InputError.at("move_penalty", "needs an earlier plan to start from")
    if has_earlier and not has_decisions and options.method != "optimise":
        raise InputError.at("method", "only the optimiser starts from an earlier plan")


def restart_count(options: PlanOptions, workers: int) -> int:
    """With an iteration limit it does not depend on the machine, so that a seed repeats anywhere."""
    if options.method != "optimise":
        return 1
    return options.restarts or (
        2 if options.iterations else min(options.workers or _MOST_RESTARTS, workers, _MOST_RESTARTS)
    )


def expected_seconds(document: Json, options: PlanOptions) -> float:
    """Of one restart, roughly."""
    placing = _SECONDS_AN_ORDER * len(document["orders"])
    if options.method != "optimise":
        return placing
    moving = options.iterations and options.iterations * _SECONDS_A_MOVE
    return placing + min(filter(None, [options.time_limit, moving]), default=DEFAULT_SECONDS)


def ends_the_run(options: PlanOptions, plan: Plan) -> bool:
    """Which restart is first to a proof is a matter of chance, so a repeatable run lets all finish."""
    return bool(plan.search and plan.search.optimal and not options.iterations)


def plan_restart(
    book: Book, options: PlanOptions, earlier: Earlier, imposed: Imposed | None, restart: int, report: Report
) -> Plan:
    """One independent search, or the heuristic."""
    # Imported here, so that a process that only reads plans does not pay for Numba.
    from planning.engine._heuristics import heuristic_plan
    from planning.engine._repair.keeping import keep_what_holds
    from planning.engine._work import Work

    homes = book.runs_of(earlier)
    if imposed:
        work, _, repaired = keep_what_holds(book, imposed, homes, options.objective_for(book.shop))
    else:
        work, repaired = Work(book, homes=homes), None
    work.notes += book.late_start_note
    if options.method == "optimise" and len(work.order):
        from planning.engine._search.optimising import optimised_plan

        warm_up("optimise")
        return checked(book, optimised_plan(work, repaired, options, restart, report))
    return checked(book, heuristic_plan(work, repaired, options, lambda done: report(0.7 * done)))


def checked(book: Book, plan: Plan) -> Plan:
    if broken := _broken_rules(book.document, plan):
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
    """Every rule of the shop, and every imposed decision, that the plan breaks, in words."""
    return _broken_rules(shop.as_json(), plan)


def _broken_rules(document: Json, plan: Plan) -> list[str]:
    placements = [vars(operation) for operation in plan.operations]
    return broken_rules(document, placements, plan.imposed.as_json() if plan.imposed else {})


@cache
def warm_up(method: str = "iterative") -> None:
    """Compile a method's kernels, or load them from the cache, so that no time limit pays for it."""
    if method == "optimise":
        from planning.engine._search.optimising import exercise_kernels

        exercise_kernels()
    order = {"name": "order", "operations": [{"name": "step", "minutes": {"centre": 1}}]}
    shop = parse_shop({"start": "2027-01-01T00:00", "centres": [{"name": "centre"}], "orders": [order]})
    plan_restart(Book(shop), PlanOptions(method="iterative", compact=True), (), None, 0, ignore_progress)
