"""Dispatch lists: each machine's work in a plan's order, with the progress last reported."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import NamedTuple

from pydantic import Field

from dss.documents import Document, Json
from dss.week import MINUTES_A_DAY
from planning.documents import PlannedOperation, Progress, Shop
from planning.documents._changes import named
from planning.documents._imposed import Key
from planning.documents._routes import link_steps
from planning.engine._working_time import ShopClock

_MOST_DAYS = 10_000


class DispatchRow(PlannedOperation):
    """An operation as planned. `state` and `progress` are as last reported."""

    customer: str | None = None
    product: str | None = None
    quantity: int | None = None
    due: str | None = None
    minutes: int | None = None
    family: str | None = None
    details: dict[str, str] | None = Field(default=None, description="Its own, and its order's.")
    hold: str | None = Field(default=None, description="What its order is on hold for.")
    in_shop: bool = Field(description="False if its order has been deleted, or is a draft's own.")
    waits_for: list[str] = Field(description="The operations before it that have not been reported done.")
    goes_to: list[str] = Field(description="The centres of the operations after it.")
    progress: Progress | None = None


class DispatchList(Document):
    """The work of one machine."""

    centre: str
    machine: int
    label: str
    operations: list[DispatchRow]


class Dispatch(Document):
    """The machines that have work to do, in the shop's order."""

    lists: list[DispatchList]


class Floor(NamedTuple):
    """The shop as it is now."""

    reported: Mapping[Key, Json]
    holds: Mapping[str, str]  # of every order that it has; "" for one that is not held
    now: datetime


def dispatch_lists(document: Json, plan: Json, floor: Floor, centre: str | None, days: int | None) -> Dispatch:
    """With `days`, only work that starts within so many days, today or the plan's first day among them."""
    works = Shop.model_validate(document | {"products": [], "orders": []})
    centres, clock = [named(works.centres, centre, "centre")] if centre else works.centres, ShopClock(works)
    today = clock.moment(max(0, clock.minute(floor.now))).date()
    until = clock.wall_clock(today, min(days or _MOST_DAYS, _MOST_DAYS) * MINUTES_A_DAY)
    starts, ends = (clock.minutes([run[key] for run in plan["operations"]]).tolist() for key in ("start", "end"))
    queues = defaultdict(list)
    for row, start, end in zip(_rows(document, plan, floor), starts, ends, strict=True):
        if row and (centre or row["centre"]) == row["centre"] and (start < until or row["progress"]):
            queues[row["centre"], row["machine"]].append((start, end, DispatchRow.model_validate(row)))
    return Dispatch(
        lists=[
            DispatchList(
                centre=entry.name,
                machine=machine,
                label=entry.machine_name(machine),
                operations=[_with_state(row) for *_, row in sorted(queue, key=lambda timed: timed[:2])],
            )
            for entry in centres
            for machine in range(1, entry.machines + 1)
            if (queue := queues.get((entry.name, machine)))
        ]
    )


def _with_state(row: DispatchRow) -> DispatchRow:
    row.state = row.progress.state if row.progress else None
    return row


def _rows(document: Json, plan: Json, floor: Floor) -> Iterator[Json | None]:
    """One for each of the plan's operations, and None for those that were done before it was made."""
    runs = iter(plan["operations"])
    for order in document["orders"]:
        steps = order["operations"]
        own, names = [next(runs) for _ in steps], [step["name"] for step in steps]
        links = link_steps(names, [step.get("after") for step in steps])
        known = [floor.reported.get((order["name"], name)) for name in names]
        facts = {key: order.get(key) for key in ("customer", "product", "quantity", "due")}
        facts |= {"hold": floor.holds.get(order["name"]) or None, "in_shop": order["name"] in floor.holds}
        for position, (step, run) in enumerate(zip(steps, own, strict=True)):
            known_of_it = {
                "details": order.get("details", {}) | step.get("details", {}) or None,
                "minutes": step["minutes"].get(run["centre"]),
                "family": step.get("family"),
                "waits_for": [names[earlier] for earlier in links[position] if "ended" not in (known[earlier] or {})],
                "goes_to": list({r["centre"]: 0 for r, before in zip(own, links, strict=True) if position in before}),
                "progress": known[position],
            }
            if begun := known[position]:  # it is listed where it really is
                known_of_it |= {"centre": begun["centre"], "machine": begun.get("machine", 1)}
            yield None if run.get("state") == "done" else run | facts | known_of_it
