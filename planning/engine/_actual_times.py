"""The working minutes that finished operations really took."""

from collections import defaultdict
from typing import NamedTuple

from planning.documents import Order, Progress, Shop
from planning.engine._arrays import offsets
from planning.engine._working_time import ShopClock, machine_timelines

StepKey = tuple[str, str, str]  # a product, an operation and a centre


class Observation(NamedTuple):
    order: str
    ended: str
    quantity: int | None
    minutes: int
    doubt: str  # why it is no evidence, if so


def observations(shop: Shop) -> dict[StepKey, list[Observation]]:
    """For each rate of a template that has any, the earliest first."""
    known = {(p.name, step.name, centre) for p in shop.products for step in p.operations for centre in step.rates}
    done = [
        ((order.product or "", own.operation, own.centre), order, own, own.ended)
        for order in shop.orders
        for own in order.progress
        if own.ended and (order.product, own.operation, own.centre) in known
    ]
    if not done:
        return {}
    clock, found = ShopClock(shop), defaultdict(list)
    spans = [(clock.minute(own.started), clock.minute(ended)) for _, _, own, ended in done]
    timelines, of_lane = machine_timelines(shop, min(map(min, spans)), max(map(max, spans)) + 1)
    first_lanes = offsets(centre.machines for centre in shop.centres)
    lanes = {centre.name: range(first_lanes[at], first_lanes[at + 1]) for at, centre in enumerate(shop.centres)}
    for span, (key, order, own, _) in sorted(zip(spans, done, strict=True), key=lambda entry: entry[0][1]):
        lane = lanes[own.centre][min(own.machine, len(lanes[own.centre])) - 1]
        began, ended = timelines[of_lane[lane]].worked_by(span).tolist()
        seen = Observation(
            order.name, clock.stamp(span[1]), order.quantity, ended - began, _doubt(order, own, ended - began)
        )
        found[key].append(seen)
    return dict(found)


def _doubt(order: Order, progress: Progress, minutes: int) -> str:
    if progress.note:
        return progress.note
    if progress.paused:  # only the last pause is on record
        return "It was interrupted"
    if not order.quantity:
        return "The order has no quantity"
    return "" if minutes else "None of it lies in working time"
