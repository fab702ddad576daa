"""What the shop floor reports, and the lists that it works from."""

from datetime import datetime

from dss.documents import Json
from dss.errors import InputError, quoted, suggestion
from planning import documents
from planning.documents._changes import check_machine, named
from planning.documents._imposed import Key
from planning.documents._progress import ProgressReport, after_report
from planning.documents._times import epoch_minute, moment_text, on_wall_clock
from planning.formats._dispatch import Dispatch, dispatch_lists
from planning.models import Plan, Progress, Shop
from planning.services.entries import load_entry, save_entry
from planning.services.loading import load_progress
from planning.services.shops import load_document, locked, replace_document

_ASSUMED = "Assumed as planned"


def actual_times(shop: Shop) -> list[Json]:
    return [{"order": order, **known} for (order, _), known in reported(shop).items()]


def reported(shop: Shop) -> dict[Key, Json]:
    rows = load_progress(Progress.objects.filter(order__shop=shop), "order__name")
    return {(order, known["operation"]): known for order, known in rows}


def dispatch_of(plan: Plan, centre: str | None, days: int | None) -> Dispatch:
    holds = plan.shop.orders.exclude(hold="", hold_until="").values_list("name", "hold")
    return dispatch_lists(plan.document, plan.result, reported(plan.shop), dict(holds), centre, days, plan.shop.now)


def report_progress(shop: Shop, report: ProgressReport) -> documents.Progress | None:
    """Returns what is then known of the operation. Raises InputError."""
    with locked(shop):
        if not (row := shop.orders.filter(name=report.order).first()):
            hint = suggestion(report.order, shop.orders.values_list("name", flat=True))
            raise InputError.at("order", f"the shop has no order {quoted(report.order)}{hint}")
        order = documents.Order.model_validate(load_entry("orders", row))
        step = named(order.operations, report.operation, "operation")
        progress = {known.operation: known for known in order.progress}
        if not report.centre and step.name not in progress and report.action != "clear":
            report = _placed_as_planned(shop, report, step)
        known = after_report(progress.pop(step.name, None), report, report.at or shop.now)
        if known and (centre := shop.centres.filter(name=known.centre).first()):
            check_machine(documents.Centre(name=centre.name, machines=centre.machines or 1), known.machine)
        rows = [entry.as_json() for entry in [*progress.values(), known] if entry]
        try:
            save_entry(shop, "orders", order.as_json() | {"progress": rows}, row)
        except InputError as error:
            problem = error.problems[0]
            raise InputError.at("centre" if problem.path[-1:] == ("centre",) else "at", problem.message) from None
    return known


def _placed_as_planned(shop: Shop, report: ProgressReport, step: documents.Operation) -> ProgressReport:
    plan = shop.published_plan or shop.latest_plan
    for run in plan.result["operations"] if plan else ():
        if (run["order"], run["operation"]) == report.key and run["centre"] in step.minutes:
            return report.model_copy(update={"centre": run["centre"], "machine": report.machine or run["machine"]})
    if len(step.minutes) > 1:
        raise InputError.at("centre", "is required, since no plan says where this operation runs")
    return report.model_copy(update={"centre": next(iter(step.minutes))})


def report_as_planned(plan: Plan, until: datetime | None) -> int:
    """For shops that report only the exceptions. Returns how many operations were taken to have begun or ended."""
    shop, count = plan.shop, 0
    now = epoch_minute(until or shop.now, shop.zone)

    def has_passed(stamp: str) -> bool:
        return epoch_minute(datetime.fromisoformat(stamp), shop.zone) <= now

    def local(stamp: str) -> str:
        return moment_text(on_wall_clock(datetime.fromisoformat(stamp), shop.zone))

    runs = {(run["order"], run["operation"]): run for run in plan.result["operations"] if has_passed(run["start"])}
    with locked(shop):
        document = load_document(shop)
        for order in document["orders"]:
            progress = {known["operation"]: known for known in order.get("progress", [])}
            # An order on hold, or with work that was reported and is not finished, is not going as planned.
            if "hold" in order or any("ended" not in k and k.get("note") != _ASSUMED for k in progress.values()):
                continue
            for step in order["operations"]:
                run, known = runs.get((order["name"], step["name"])), progress.get(step["name"])
                if run and run["centre"] in step["minutes"] and "ended" not in (known or {}):
                    begun = {key: run[key] for key in ("operation", "centre", "machine")}
                    times = {"started": local(run["start"])} | (
                        {"ended": local(run["end"])} if has_passed(run["end"]) else {}
                    )
                    progress[step["name"]] = begun | times | {"note": _ASSUMED}
                    count += progress[step["name"]] != known
            if progress:
                order["progress"] = list(progress.values())
        replace_document(shop, documents.parse_shop(document))
    return count
