"""What the Gantt chart draws: columns of numbers, with times as minutes from the shop's start."""

from collections.abc import Mapping
from datetime import datetime

import numpy as np

from dss.documents import Json
from dss.week import MINUTES_A_DAY
from planning.documents import Centre, Progress, Shop
from planning.documents._imposed import Key
from planning.documents._routes import link_steps
from planning.engine._working_time import Integers, ShopClock, Timeline, any_open, machine_timelines

_MOST_DAYS_BACK = 60  # that finished work is shown for


def gantt_data(document: Json, plan: Json, reported: Mapping[Key, Json]) -> Json:
    """From stored JSON, since building models of every operation would take as long as all the rest."""
    works = Shop.model_validate(document | {"products": [], "orders": []})
    clock, imposed = ShopClock(works), plan.get("imposed", {})
    bars, last_end = _bars(document, plan["operations"], clock), round(plan["measures"]["makespan"] * 60)
    first = max(min(0, *bars["start"]), -_MOST_DAYS_BACK * MINUTES_A_DAY)
    midnights = [clock.wall_clock(day) for day in clock.days(first, last_end + 7 * MINUTES_A_DAY)]
    timelines, timeline_of = machine_timelines(works, midnights[0], midnights[-1])
    own_timelines = np.split(timeline_of, np.cumsum([centre.machines for centre in works.centres])[:-1])
    bottlenecks = {centre["name"] for centre in plan["centres"] if centre["bottleneck"]}
    imposed_centres = {queue["centre"] for queue in imposed.get("queues", [])}
    freeze = imposed.get("freeze", {})
    return {
        "origin": clock.origin,
        "timeZone": works.time_zone,
        "end": last_end,
        "frozenUntil": _minute(freeze.get("until"), clock),
        "midnights": midnights,
        "closed": [_closed(timeline, midnights[0]) for timeline in timelines],
        "shopClosed": _closed(any_open(timelines), midnights[0]),
        "centres": [
            _centre(centre, lines, clock)
            | {"bottleneck": centre.name in bottlenecks, "imposed": centre.name in imposed_centres}
            for centre, lines in zip(works.centres, own_timelines, strict=True)
        ],
        "worst": plan["centres"][0]["name"],
        "templates": [product["name"] for product in document.get("products", [])],
        "orders": [_order(order, clock) for order in document["orders"]],
        "bars": bars,
        "marks": _marks(plan["operations"], imposed.get("pins", []), freeze.get("operations", []), reported),
    }


def _minute(stamp: str | None, clock: ShopClock) -> int | None:
    return clock.minute(datetime.fromisoformat(stamp)) if stamp else None


def _centre(centre: Centre, timelines: Integers, clock: ShopClock) -> Json:
    stops = [
        {"from": clock.minute(stop.from_), "to": clock.minute(stop.to), "machine": stop.machine}
        for stop in centre.downtime
    ]
    return centre.model_dump(include={"name", "sector", "machines"}) | {"timelines": timelines.tolist(), "stops": stops}


def _marks(runs: list[Json], pins: list[Json], frozen: list[Json], reported: Mapping[Key, Json]) -> dict[int, Json]:
    """What sets a few bars apart, by their index. `state` is the plan's, and `progress` the latest."""
    marks: dict[Key, Json] = {}
    for mark, names in (("pinned", pins), ("frozen", frozen)):
        for name in names:
            marks.setdefault((name["order"], name["operation"]), {})[mark] = True
    for key, known in reported.items():
        progress = Progress.model_validate(known)
        marks.setdefault(key, {})["progress"] = {"state": progress.state, "percent": progress.percent}
    return {
        index: marks.get(key, {}) | {"state": run.get("state")}
        for index, run in enumerate(runs)
        if (key := (run["order"], run["operation"])) in marks or "state" in run
    }


def _closed(timeline: Timeline, first: int) -> Json:
    return {"from": [first, *timeline.closes[:-1].tolist()], "to": timeline.opens.tolist()}


def _order(order: Json, clock: ShopClock) -> Json:
    dates = {key: _minute(order.get(key), clock) for key in ("release", "due", "hold_until")}
    facts = {key: order.get(key) for key in ("name", "customer", "product", "quantity", "hold", "details")}
    return facts | dates | {"priority": order.get("priority", 1), "steps": len(order["operations"])}


def _bars(document: Json, runs: list[Json], clock: ShopClock) -> Json:
    """Order by order, as the document lists them. `after` counts within the order."""
    routes = [order["operations"] for order in document["orders"]]
    steps = [step for route in routes for step in route]
    links = (link_steps([step["name"] for step in route], [step.get("after") for step in route]) for route in routes)
    centre_index = {centre["name"]: index for index, centre in enumerate(document["centres"])}
    return {
        "name": [step["name"] for step in steps],
        "family": [step.get("family") for step in steps],
        "details": [step.get("details") for step in steps],
        "waitAfter": [step.get("wait_after", 0) for step in steps],
        "after": [before for route in links for before in route],
        "minutes": [step["minutes"].get(run["centre"], 0) for step, run in zip(steps, runs, strict=True)],
        "able": [[centre_index[name] for name in step["minutes"]] for step in steps],
        "centre": [centre_index[run["centre"]] for run in runs],
        "machine": [run["machine"] for run in runs],
        "start": clock.minutes([run["start"] for run in runs]).tolist(),
        "end": clock.minutes([run["end"] for run in runs]).tolist(),
        "changeover": [run.get("changeover", 0) for run in runs],
        "changeoverStart": clock.minutes([run.get("changeover_start") or run["start"] for run in runs]).tolist(),
    }
