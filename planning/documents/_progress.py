"""Reports from the shop floor, and the rules that an order's progress keeps."""

from collections.abc import Collection
from datetime import datetime
from typing import Literal
from zoneinfo import ZoneInfo

from pydantic import Field

from dss.documents import Json, Name
from dss.errors import InputError, quoted, suggestion
from planning.documents import _limits as limits
from planning.documents._checks import Faults
from planning.documents._imposed import OperationName
from planning.documents._shop import Machine, Order, Percent, Progress, Shop
from planning.documents._times import Moment, epoch_minute


class ProgressReport(OperationName):
    """`start` also resumes, `update` gives a percent, `reopen` takes back the finish, and `clear` every report."""

    action: Literal["start", "update", "pause", "finish", "reopen", "clear"]
    at: Moment | None = Field(default=None, description="By default now.")
    percent: Percent | None = None
    centre: Name | None = Field(default=None, description="By default where it was started, or else is planned.")
    machine: Machine | None = None


def after_report(known: Progress | None, report: ProgressReport, at: datetime, zone: ZoneInfo) -> Progress | None:
    """What is known once a report is in. A first report must name its centre."""
    if report.action == "clear":
        return None
    state, what = known and known.state, f"{quoted(report.operation)} of order {quoted(report.order)}"
    if report.action == "reopen":
        if not known or state != "done":
            raise InputError.at("action", f"{what} is not done")
        return known.model_copy(update={"ended": None})
    if state == "done" or (state, report.action) in (("running", "start"), ("paused", "pause")):
        raise InputError.at("action", f"{what} is {state} already")
    if known and any(epoch_minute(at, zone) < epoch_minute(moment, zone) for moment in known.moments):
        raise InputError.at("at", "is before the operation started, or before the last report on it")
    if report.percent is None and report.action in ("update", "pause"):
        raise InputError.at("percent", "is required, to say how much is done")
    fields = known.as_json() if known else {"operation": report.operation, "started": at}
    fields |= report.model_dump(include={"centre", "machine"}, exclude_none=True)
    fields.pop("note", None)
    if report.percent is not None:
        fields |= {"percent": report.percent, "reported": at}
    if report.action == "finish":
        fields |= {"ended": at} if known else {"ended": at, "note": "No start was reported"}
    elif report.action == "pause":
        fields |= {"paused": at, "resumed": None}
    elif report.action == "start" and known:
        fields["resumed"] = at
    return Progress.model_validate(fields)


def keeping_progress(order: object, stored: Json | None) -> object:
    """An order sent without `progress` keeps what is known, since most programs that send orders know nothing of it."""
    if isinstance(order, dict) and stored and "progress" in stored:
        return {**order, "progress": order.get("progress", stored["progress"])}
    return order


def progress_faults(shop: Shop) -> Faults:
    centres, start = {centre.name for centre in shop.centres}, epoch_minute(shop.start, shop.zone)
    for index, order in enumerate(shop.orders):
        for number, known in enumerate(order.progress):
            for key, message in [*_place_faults(order, number, centres), *_time_faults(known, shop.zone, start)]:
                yield ("orders", index, "progress", number, key), message


def _place_faults(order: Order, number: int, centres: Collection[str]) -> list[tuple[str, str]]:
    known, steps = order.progress[number], {step.name: step for step in order.operations}
    name, centre = quoted(known.operation), quoted(known.centre)
    if known.operation not in steps:
        hint = suggestion(known.operation, steps)
        return [("operation", f"{name} has actual times, but the route has no such operation{hint}")]
    if any(other.operation == known.operation for other in order.progress[:number]):
        return [("operation", f"{name} has its actual times twice")]
    if known.centre not in centres:
        return [("centre", f"unknown centre {centre}{suggestion(known.centre, centres)}")]
    if known.state == "running" and known.centre not in steps[known.operation].minutes:
        return [("centre", f"{name} is running on {centre}, so the route must give its minutes there")]
    return []


def _time_faults(known: Progress, zone: ZoneInfo, start: int) -> list[tuple[str, str]]:
    keys = ("started", "ended", "reported", "paused", "resumed")
    minute = {key: epoch_minute(moment, zone) for key in keys if (moment := getattr(known, key))}
    years, faults = limits.MAX_YEARS_FROM_START, []
    for key, value in minute.items():
        if abs(value - start) > years * limits.MINUTES_A_YEAR:
            faults.append((key, f"is over {years} years from the shop's start"))
        elif value < minute["started"]:
            faults.append((key, "is before the operation started"))
    if "resumed" in minute and not minute.get("paused", minute["resumed"] + 1) <= minute["resumed"]:
        faults.append(("resumed", "must follow a pause"))
    return faults
