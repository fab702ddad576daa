"""How one plan differs from another."""

from collections import Counter
from datetime import datetime

from planning.documents import Consequences, MeasureChange, OrderChange, Plan, PlannedOperation, PlannedOrder


def compare_plans(before: Plan, after: Plan) -> Consequences:
    """Orders and operations are matched by name. Work that has begun does not count as moved."""
    old_runs = {(run.order, run.operation): run for run in before.operations}
    moved = Counter(
        run.order
        for run in after.operations
        if (old := old_runs.get((run.order, run.operation))) and not run.state and _has_moved(old, run)
    )
    old_orders = {order.name: order for order in before.orders}
    changes = [
        _change(old_order, order, moved[order.name])
        for order in after.orders
        if not (old_order := old_orders.get(order.name))
        or moved[order.name]
        or (old_order.end, old_order.lateness) != (order.end, order.lateness)
    ]
    changes.sort(key=lambda change: (-abs(_turn(change)), -_turn(change), -abs(change.shift or 0)))
    old_measures = before.measures.as_json()
    return Consequences(
        moved_operations=moved.total(),
        became_late=[change.name for change in changes if _turn(change) > 0],
        became_on_time=[change.name for change in changes if _turn(change) < 0],
        orders=changes,
        measures={key: MeasureChange(before=old_measures[key], after=value) for key, value in after.measures},
    )


def _has_moved(old: PlannedOperation, new: PlannedOperation) -> bool:
    if (old.centre, old.machine) != (new.centre, new.machine):
        return True
    return old.start != new.start and _hours_between(old.start, new.start) != 0


def _change(old: PlannedOrder | None, new: PlannedOrder, moved: int) -> OrderChange:
    return OrderChange(
        name=new.name,
        moved_operations=moved,
        end_before=old.end if old else None,
        end=new.end,
        shift=_hours_between(old.end, new.end) if old else None,
        lateness_before=old.lateness if old else None,
        lateness=new.lateness,
    )


def _turn(change: OrderChange) -> int:
    """1 if it became late, and -1 if it became on time."""
    return ((change.lateness or 0) > 0) - ((change.lateness_before or 0) > 0)


def _hours_between(earlier: str, later: str) -> float:
    return (datetime.fromisoformat(later) - datetime.fromisoformat(earlier)).total_seconds() / 3600
