"""What the Gantt chart draws: columns of numbers, with times as minutes from the shop's start."""

from dss.documents import Json
from planning.documents import Plan, Shop
from planning.documents._routes import predecessors
from planning.engine._working_time import MINUTES_A_DAY, ShopClock, Timeline, any_open, centre_timelines


def gantt_data(shop: Shop, plan: Plan) -> Json:
    clock = ShopClock(shop)
    dues = [clock.minute(order.due) if order.due else None for order in shop.orders]
    last_end = round(plan.measures.makespan * 60)
    days = clock.days(0, last_end + 7 * MINUTES_A_DAY)
    midnights = [clock.wall_clock(day) for day in days]
    timelines, timeline_of = centre_timelines(shop, midnights[0], midnights[-1])
    bottlenecks = {centre.name for centre in plan.centres if centre.bottleneck}
    return {
        "origin": clock.origin,
        "timeZone": shop.time_zone,
        "end": last_end,
        "midnights": midnights,
        "closed": [_closed(line, midnights[0]) for line in timelines],
        "shopClosed": _closed(any_open(timelines), midnights[0]),
        "centres": [
            {
                "name": c.name,
                "sector": c.sector,
                "machines": c.machines,
                "timeline": line,
                "bottleneck": c.name in bottlenecks,
            }
            for c, line in zip(shop.centres, timeline_of, strict=True)
        ],
        "orders": [
            {
                **order.model_dump(include={"name", "customer", "product", "quantity", "priority"}),
                "release": clock.minute(order.release) if order.release else None,
                "due": due,
                "steps": len(order.operations),
            }
            for order, due in zip(shop.orders, dues, strict=True)
        ],
        "bars": _bars(shop, plan, clock),
    }


def _closed(timeline: Timeline, first: int) -> Json:
    return {"from": [first, *timeline.closes[:-1].tolist()], "to": timeline.opens.tolist()}


def _bars(shop: Shop, plan: Plan, clock: ShopClock) -> Json:
    """Order by order, as the document lists them. `after` counts within the order."""
    steps, runs = [step for order in shop.orders for step in order.operations], plan.operations
    centre_index = {centre.name: index for index, centre in enumerate(shop.centres)}
    return {
        "name": [step.name for step in steps],
        "family": [step.family for step in steps],
        "waitAfter": [step.wait_after for step in steps],
        "after": [links for order in shop.orders for links in predecessors(order.operations)],
        "minutes": [step.minutes[run.centre] for step, run in zip(steps, runs, strict=True)],
        "centre": [centre_index[run.centre] for run in runs],
        "machine": [run.machine for run in runs],
        "start": clock.minutes([run.start for run in runs]).tolist(),
        "end": clock.minutes([run.end for run in runs]).tolist(),
        "changeover": [run.changeover or 0 for run in runs],
        "changeoverStart": clock.minutes([run.changeover_start or run.start for run in runs]).tolist(),
    }
