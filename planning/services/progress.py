"""What the shop floor reports, and the lists that it works from."""

from typing import NamedTuple

from dss.documents import Json
from dss.errors import InputError, quoted, suggestion
from planning import documents
from planning.documents._changes import check_machine, named
from planning.documents._imposed import Key
from planning.documents._progress import ProgressReport, after_report
from planning.documents._times import epoch_minute
from planning.engine._book import operation_words
from planning.formats._dispatch import Dispatch, Floor, dispatch_lists
from planning.models import Order, Plan, Progress, Shop
from planning.services.entries import load_entry, save_entry
from planning.services.loading import load_progress
from planning.services.shops import locked

_MINUTES_A_CLOCK_IS_OFF = 5


def actual_times(shop: Shop) -> list[Json]:
    return [{"order": order, **known} for (order, _), known in reported(shop).items()]


def reported(shop: Shop) -> dict[Key, Json]:
    rows = load_progress(Progress.objects.filter(order__shop=shop), "order__name")
    return {(order, known["operation"]): known for order, known in rows}


def dispatch_of(plan: Plan, centre: str | None, days: int | None) -> Dispatch:
    document, result = plan.renames.applied_to([plan.document, plan.result])
    orders = plan.shop.orders.values_list("name", "hold", "hold_until")
    holds = {name: hold or (until and "a while") for name, hold, until in orders}
    return dispatch_lists(document, result, Floor(reported(plan.shop), holds, plan.shop.now), centre, days)


class Reported(NamedTuple):
    known: documents.Progress | None  # of the operation
    doubts: list[str]


def report_progress(shop: Shop, report: ProgressReport, *, unless_in_doubt: bool = False) -> Reported:
    """Raises InputError."""
    with locked(shop):
        row = _order_row(shop, report.order)
        order = documents.Order.model_validate(load_entry("orders", row))
        step = named(order.operations, report.operation, "operation")
        progress = {known.operation: known for known in order.progress}
        if not report.centre and step.name not in progress and report.action != "clear":
            report = _placed_as_planned(shop, report, step)
        known = after_report(progress.pop(step.name, None), report, report.at or shop.now, shop.zone)
        if known and (centre := shop.centres.filter(name=known.centre).first()):
            check_machine(documents.Centre(name=centre.name, machines=centre.machines or 1), known.machine)
        if (doubts := _doubts(shop, order, report, known)) and unless_in_doubt:
            return Reported(None, doubts)
        rows = [entry.as_json() for entry in [*progress.values(), known] if entry]
        try:
            why = f"{step.name}: {report.action}" + f" at {report.percent}%" * (report.percent is not None)
            save_entry(shop, "orders", order.as_json() | {"progress": rows}, row, why=why)
        except InputError as error:
            problem = error.problems[0]
            raise InputError.at("centre" if problem.path[-1:] == ("centre",) else "at", problem.message) from None
    return Reported(known, doubts)


def _doubts(shop: Shop, order: documents.Order, report: ProgressReport, known: documents.Progress | None) -> list[str]:
    doubts = []
    if report.at and epoch_minute(report.at, shop.zone) > epoch_minute(shop.now, shop.zone) + _MINUTES_A_CLOCK_IS_OFF:
        doubts.append(f"{report.at.day} {report.at:%b %Y, %H:%M} is in the future.")
    if known and report.action == "start":
        if order.hold or order.hold_until:
            doubts.append(f"Order {quoted(order.name)} is on hold{f' for {order.hold}' * bool(order.hold)}.")
        there = Progress.objects.filter(order__shop=shop, centre__name=known.centre, ended="")
        for name, fields in load_progress(there, "order__name"):
            other = documents.Progress.model_validate(fields)
            if (other.state, other.machine) == ("running", known.machine):
                doubts.append(f"This machine is still running {operation_words((name, other.operation))}.")
    return doubts


def _placed_as_planned(shop: Shop, report: ProgressReport, step: documents.Operation) -> ProgressReport:
    plan = shop.current_plan
    for run in plan.renames.applied_to(plan.result["operations"]) if plan else ():
        if (run["order"], run["operation"]) == report.key and run["centre"] in step.minutes:
            return report.model_copy(update={"centre": run["centre"], "machine": report.machine or run["machine"]})
    if len(step.minutes) > 1:
        raise InputError.at("centre", "is required, since no plan says where this operation runs")
    return report.model_copy(update={"centre": next(iter(step.minutes))})


def end_hold(shop: Shop, name: str) -> None:
    with locked(shop):
        row = _order_row(shop, name)
        order = {key: value for key, value in load_entry("orders", row).items() if key not in ("hold", "hold_until")}
        save_entry(shop, "orders", order, row)


def _order_row(shop: Shop, name: str) -> Order:
    if not (row := shop.orders.filter(name=name).first()):
        hint = suggestion(name, shop.orders.values_list("name", flat=True))
        raise InputError.at("order", f"the shop has no order {quoted(name)}{hint}")
    return row
