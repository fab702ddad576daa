"""What the Gantt chart draws: columns of numbers, with times as minutes from the shop's start."""

from datetime import datetime

from dss.documents import Json
from planning.documents import Shop
from planning.documents._routes import link_steps
from planning.engine._working_time import MINUTES_A_DAY, ShopClock, Timeline, any_open, machine_timelines


def gantt_data(document: Json, plan: Json) -> Json:
    """From stored JSON, since building models of every operation would take as long as all the rest."""
    works = Shop.model_validate(document | {"products": [], "orders": []})
    clock = ShopClock(works)
    last_end = round(plan["measures"]["makespan"] * 60)
    midnights = [clock.wall_clock(day) for day in clock.days(0, last_end + 7 * MINUTES_A_DAY)]
    timelines, timeline_of = machine_timelines(works, midnights[0], midnights[-1])
    bottlenecks = {centre["name"] for centre in plan["centres"] if centre["bottleneck"]}
    return {
        "origin": clock.origin,
        "timeZone": works.time_zone,
        "end": last_end,
        "midnights": midnights,
        "closed": [_closed(timeline, midnights[0]) for timeline in timelines],
        "shopClosed": _closed(any_open(timelines), midnights[0]),
        "centres": [
            centre.model_dump(include={"name", "sector", "machines"})
            | {"timeline": timeline, "bottleneck": centre.name in bottlenecks}
            for centre, timeline in zip(works.centres, timeline_of, strict=True)
        ],
        "orders": [_order(order, clock) for order in document["orders"]],
        "bars": _bars(document, plan["operations"], clock),
    }


def _closed(timeline: Timeline, first: int) -> Json:
    return {"from": [first, *timeline.closes[:-1].tolist()], "to": timeline.opens.tolist()}


def _order(order: Json, clock: ShopClock) -> Json:
    dates = {key: order.get(key) and clock.minute(datetime.fromisoformat(order[key])) for key in ("release", "due")}
    facts = {key: order.get(key) for key in ("name", "customer", "product", "quantity")}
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
        "waitAfter": [step.get("wait_after", 0) for step in steps],
        "after": [before for route in links for before in route],
        "minutes": [step["minutes"][run["centre"]] for step, run in zip(steps, runs, strict=True)],
        "centre": [centre_index[run["centre"]] for run in runs],
        "machine": [run["machine"] for run in runs],
        "start": clock.minutes([run["start"] for run in runs]).tolist(),
        "end": clock.minutes([run["end"] for run in runs]).tolist(),
        "changeover": [run.get("changeover", 0) for run in runs],
        "changeoverStart": clock.minutes([run.get("changeover_start") or run["start"] for run in runs]).tolist(),
    }
