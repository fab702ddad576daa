"""A plan as tables. Times are the shop's wall clock."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, Literal, NamedTuple

from dss.documents import Json
from dss.tables import OutputSheet, csv_bytes, workbook_bytes
from planning.documents import Consequences, Measures, Plan, Shop
from planning.engine import daily_load

PlanTable = Literal["operations", "orders"]

PLAN_HEADINGS = "Order,Operation,Centre,Machine,Start,End,Minutes,Changeover (min)"  # by which an import knows it

_SMALLEST_SHOWN = 0.05


class MeasureLine(NamedTuple):
    key: str
    label: str
    value: float
    unit: str
    meaning: str


_MEASURES = {
    "late_orders": ("Late orders", "", "Orders that end after their due date"),
    "late_share": ("Share of orders late", "%", "Among orders with a due date"),
    "total_tardiness": ("Total tardiness", "h", "Hours late, summed over the orders"),
    "weighted_tardiness": ("Weighted tardiness", "h", "Hours late, each times its order's weight or priority"),
    "mean_tardiness": ("Mean tardiness", "h", "Per order with a due date; an early order counts as 0"),
    "max_tardiness": ("Worst tardiness", "h", "Of the order that is latest"),
    "mean_lateness": ("Mean lateness", "h", "End less due date; negative when orders are early on average"),
    "lateness_variance": ("Variance of lateness", "h²", "Small when orders end a like time from their due dates"),
    "mean_flow_time": ("Mean flow time", "h", "From an order's first start to its end"),
    "mean_waiting": ("Mean waiting", "h", "Working hours that a started order spends in queues"),
    "utilisation": ("Mean utilisation", "%", "Of the centres' open time, from the first release to the last end"),
    "changeover_hours": ("Changeover time", "h", "Working hours, over all machines"),
    "makespan": ("Makespan", "h", "From the shop's start to the last end"),
}


def measure_lines(measures: Measures) -> list[MeasureLine]:
    return [
        MeasureLine(key, label, getattr(measures, key) * (100 if unit == "%" else 1), unit, meaning)
        for key, (label, unit, meaning) in _MEASURES.items()
    ]


def measure_changes(consequences: Consequences) -> list[Json]:
    """For each measure, its line `before` and `after`, the `change`, and whether that is `better` or `worse`."""
    sides = ({key: getattr(pair, side) for key, pair in consequences.measures.items()} for side in ("before", "after"))
    before, after = (measure_lines(Measures.model_validate(side)) for side in sides)
    return [
        {"before": old, "after": new, "change": new.value - old.value, "verdict": verdict(old, new)}
        for old, new in zip(before, after, strict=True)
    ]


def verdict(before: MeasureLine, after: MeasureLine) -> str:
    """Empty if the change is too small to show, or if more is neither better nor worse."""
    if abs(after.value - before.value) < _SMALLEST_SHOWN or after.key == "utilisation":
        return ""
    return "better" if after.value < before.value else "worse"


def plan_csv(shop: Shop, plan: Plan, table: PlanTable = "operations") -> bytes:
    """One table of the plan as CSV."""
    return csv_bytes(_orders(shop, plan) if table == "orders" else _operations(shop, plan))


def plan_workbook(shop: Shop, plan: Plan) -> bytes:
    """An XLSX workbook of the plan's operations, orders, measures, centres and daily load."""
    lines = [(line.label, round(line.value, 2), line.unit, line.meaning) for line in measure_lines(plan.measures)]
    measures = OutputSheet("Measures", ["Measure", "Value", "Unit", "Meaning"], lines)
    return workbook_bytes([_operations(shop, plan), _orders(shop, plan), measures, _centres(plan), _load(shop, plan)])


def _local(stamp: str | None) -> datetime | None:
    return datetime.fromisoformat(stamp).replace(tzinfo=None) if stamp else None


def _operations(shop: Shop, plan: Plan) -> OutputSheet:
    """Machine by machine, in running order."""
    orders = {order.name: order for order in shop.orders}
    steps = {(order.name, step.name): step for order in shop.orders for step in order.operations}
    rank = {centre.name: index for index, centre in enumerate(shop.centres)}
    runs = sorted(plan.operations, key=lambda run: (rank[run.centre], run.machine, datetime.fromisoformat(run.start)))
    rows: list[Sequence[Any]] = []
    for run in runs:
        order, step = orders[run.order], steps[run.order, run.operation]
        where = (run.order, run.operation, run.centre, run.machine)
        when = (_local(run.start), _local(run.end), step.minutes[run.centre], run.changeover)
        rows.append((*where, *when, step.family, order.customer, order.product))
    headings = f"{PLAN_HEADINGS},Family,Customer,Product"
    details = [orders[run.order].details | steps[run.order, run.operation].details for run in runs]
    return OutputSheet("Operations", headings.split(","), rows).with_details(details)


def _orders(shop: Shop, plan: Plan) -> OutputSheet:
    rows: list[Sequence[Any]] = []
    for order, outcome in zip(shop.orders, plan.orders, strict=True):
        what = (order.name, order.customer, order.product, order.quantity, order.priority)
        when = (_local(outcome.start), _local(outcome.end), _local(outcome.due))
        late = None if outcome.lateness is None else "yes" if outcome.lateness > 0 else "no"
        hours = (None if h is None else round(h, 2) for h in (outcome.lateness, outcome.flow_time, outcome.waiting))
        rows.append((*what, *when, late, *hours))
    headings = "Order,Customer,Product,Quantity,Priority,Start,End,Due,Late,Lateness (h),Flow time (h),Waiting (h)"
    return OutputSheet("Orders", headings.split(","), rows).with_details([order.details for order in shop.orders])


def _centres(plan: Plan) -> OutputSheet:
    rows: list[Sequence[Any]] = []
    for centre in plan.centres:
        figures = (
            centre.run_hours,
            centre.changeover_hours,
            centre.open_hours,
            100 * centre.utilisation,
            centre.mean_wait,
        )
        bottleneck = "yes" if centre.bottleneck else "no"
        rows.append((centre.name, centre.operations, *(round(figure, 2) for figure in figures), bottleneck))
    headings = "Centre,Operations,Run (h),Changeover (h),Open (h),Utilisation (%),Mean wait (h),Bottleneck"
    return OutputSheet("Centres", headings.split(","), rows)


def _load(shop: Shop, plan: Plan) -> OutputSheet:
    load = daily_load(shop, plan)
    rows: list[Sequence[Any]] = [
        (datetime.fromisoformat(day).date(), *(round(centre.busy_hours[index], 2) for centre in load.centres))
        for index, day in enumerate(load.days)
    ]
    return OutputSheet("Busy hours", ["Day", *(centre.name for centre in load.centres)], rows)
