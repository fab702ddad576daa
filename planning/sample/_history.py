"""The sample shop with some weeks of finished work behind it, whose real times differ from its templates."""

import random
from datetime import date, timedelta

from planning.documents import Shop, parse_shop
from planning.engine._arrays import offsets
from planning.engine._working_time import ShopClock, machine_timelines
from planning.sample._orders import sample_shop

_PRODUCT, _RUNS = "Brochure", 24
# By how much the set-up and the run really exceed the template's.
_TRUTH = {("Print", "Offset B1"): (1.45, 1.2), ("Fold", "Folder B1"): (0.7, 0.9), ("Stitch", "Saddle stitcher"): (1, 1)}
_DAYS_BACK = 60
_SPREAD = 7  # minutes
_FORGOTTEN = 7, 150  # a run whose finish was reported so many minutes late


def shop_with_history(today: date, time_zone: str = "UTC") -> Shop:
    shop, chance = sample_shop(today, time_zone), random.Random(1996)
    clock, first = ShopClock(shop), -_DAYS_BACK * 24 * 60
    timelines, of_lane = machine_timelines(shop, first, 0)
    lanes = dict(zip((centre.name for centre in shop.centres), offsets(c.machines for c in shop.centres), strict=False))
    [steps] = [
        {step.name: step for step in product.operations} for product in shop.products if product.name == _PRODUCT
    ]
    finished = []
    for number in range(_RUNS):
        quantity, progress, operations = 500 * chance.randint(1, 16), [], []
        at = clock.wall_clock(today - timedelta(_DAYS_BACK - 2 * number - 1), 8 * 60)
        for (name, centre), (setup, run) in _TRUTH.items():
            rate, timeline = steps[name].rates[centre], timelines[of_lane[lanes[centre]]]
            minutes = setup * rate.setup + run * (rate.minutes_for(quantity) - rate.setup) + chance.gauss(0, _SPREAD)
            began, minutes = timeline.worked_by(at), round(minutes) + _FORGOTTEN[1] * (number == _FORGOTTEN[0])
            at = int(timeline.end_of(began, max(1, minutes)))
            times = {"started": clock.stamp(int(timeline.start_at(began))), "ended": clock.stamp(at)}
            progress.append({"operation": name, "centre": centre} | times)
            operations.append({"name": name, "minutes": {centre: rate.minutes_for(quantity)}})
        order = {"name": f"WO-{2301 + number}", "product": _PRODUCT, "quantity": quantity}
        finished.append(order | {"operations": operations, "progress": progress})
    document = shop.as_json()
    return parse_shop(document | {"name": "Sample shop with a history", "orders": finished + document["orders"]})
