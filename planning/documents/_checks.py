"""Rules that tie a shop's fields together.

They read raw JSON and pass over whatever is malformed, so that their findings can be listed together with the faults
of single fields and a user mends everything in one go.
"""

from collections.abc import Callable, Collection, Iterator
from datetime import datetime
from functools import cache
from graphlib import CycleError
from zoneinfo import ZoneInfo

from dss.documents import Json, problem_at
from dss.errors import Location, Problem, quoted, suggestion
from planning.documents import _limits as limits
from planning.documents._routes import link_steps, working_order
from planning.documents._shop import SECTIONS
from planning.documents._times import epoch_minute, read_deadline, read_moment, zone_or_utc

Faults = Iterator[tuple[Location, str]]

_MOST_SUGGESTIONS = 200


def placed(data: object, faults: Faults) -> list[Problem]:
    return [problem_at(data, path, message) for path, message in faults]


def size_faults(shop: Json) -> Faults:
    orders = shop.get("orders")
    if isinstance(orders, list) and len(orders) > limits.MAX_ORDERS:
        yield ("orders",), f"has {len(orders):,} orders; the limit is {limits.MAX_ORDERS:,}"
        return
    template_length = {text(product, "name"): _length(product) for _, product in entries(shop, "products")}
    count = sum(
        _length(order) or template_length.get(text(order, "product"), 0) for _, order in entries(shop, "orders")
    )
    if count > limits.MAX_OPERATIONS:
        yield ("orders",), f"has {count:,} operations; the limit is {limits.MAX_OPERATIONS:,}"


def reference_faults(shop: Json) -> Faults:
    for section in SECTIONS:
        yield from repeated_names(shop, section, ())
    calendars, centres, products = (_Names(shop, section) for section in ("calendars", "centres", "products"))
    for index, calendar in entries(shop, "calendars"):
        if not any(shift.get("days", True) for _, shift in entries(calendar, "shifts")):
            yield ("calendars", index, "shifts"), "the calendar never opens; give it a shift on at least one day"
    for index, centre in entries(shop, "centres"):
        if (name := text(centre, "calendar")) and name not in calendars.known:
            yield ("centres", index, "calendar"), calendars.unknown(name)
        yield from _changeover_faults(centre, ("centres", index, "changeovers"))
        for number, stop in entries(centre, "downtime"):
            machine, machines = stop.get("machine"), centre.get("machines", 1)
            if isinstance(machine, int) and isinstance(machines, int) and machine > machines:
                yield ("centres", index, "downtime", number, "machine"), f"the centre has no machine {machine}"
    for index, product in entries(shop, "products"):
        yield from _route_faults(product, ("products", index), "rates", centres)
    for index, order in entries(shop, "orders"):
        if order.get("operations"):
            yield from _route_faults(order, ("orders", index), "minutes", centres)
        else:
            yield from _template_faults(order, ("orders", index), products)


def time_faults(shop: Json) -> Faults:
    zone = ZoneInfo(zone_or_utc(shop.get("time_zone")))

    def minute(value: object, read: Callable[[object], datetime] = read_moment) -> int | None:
        try:
            return epoch_minute(read(value), zone)
        except ValueError:
            return None

    for index, centre in entries(shop, "centres"):
        for key in ("downtime", "overtime"):
            for number, span in entries(centre, key):
                begin, end = minute(span.get("from")), minute(span.get("to"), read_deadline)
                if begin is not None and end is not None and end <= begin:
                    yield ("centres", index, key, number, "to"), f"the {key} must end after it begins"
    start = minute(shop.get("start"))
    reach = limits.MAX_YEARS_FROM_START * limits.MINUTES_A_YEAR
    for index, order in entries(shop, "orders"):
        for key in ("release", "due", "hold_until"):
            if start and (moment := minute(order.get(key))) and abs(moment - start) > reach:
                years = limits.MAX_YEARS_FROM_START
                yield ("orders", index, key), f"is over {years} years from the shop's start; leave it out if not known"


class _Names:
    """The names in one section of a shop, and what to say of any other."""

    def __init__(self, shop: Json, section: str) -> None:
        self.noun = section.removesuffix("s")
        self.known: Collection[str] = {text(entry, "name") for _, entry in entries(shop, section)}
        self._suggest = cache(lambda name: suggestion(name, self.known))

    def unknown(self, name: str) -> str:
        affordable = self._suggest.cache_info().currsize < _MOST_SUGGESTIONS
        return f"unknown {self.noun} {quoted(name)}{self._suggest(name) if affordable else ''}"


def entries(parent: Json, key: str) -> list[tuple[int, Json]]:
    values = parent.get(key)
    return [pair for pair in enumerate(values) if isinstance(pair[1], dict)] if isinstance(values, list) else []


def text(parent: Json, key: str) -> str:
    value = parent.get(key)
    return value if isinstance(value, str) else ""


def _length(owner: Json) -> int:
    return len(owner["operations"]) if isinstance(owner.get("operations"), list) else 0


def repeated_names(parent: Json, section: str, path: Location) -> Faults:
    seen = set()
    for index, entry in entries(parent, section):
        name = text(entry, "name")
        if name and name in seen:
            yield (*path, section, index, "name"), f"duplicate name: another {section[:-1]} is called {quoted(name)}"
        seen.add(name)


def repeated_changeovers(owner: Json, path: Location) -> Faults:
    seen = set()
    for index, changeover in entries(owner, "changeovers"):
        pair = text(changeover, "from"), text(changeover, "to")
        if pair[1] and pair in seen:
            yield (*path, index, "to"), f"the changeover from {quoted(pair[0])} to {quoted(pair[1])} is given twice"
        seen.add(pair)


def _changeover_faults(centre: Json, path: Location) -> Faults:
    yield from repeated_changeovers(centre, path)
    families = {text(changeover, key) for _, changeover in entries(centre, "changeovers") for key in ("from", "to")}
    if (count := len(families)) > limits.MAX_FAMILIES:
        yield path, f"names {count:,} families; the limit is {limits.MAX_FAMILIES} a centre"


def _template_faults(order: Json, path: Location, products: _Names) -> Faults:
    product = text(order, "product")
    if not product:
        yield (*path, "operations"), "the order has no route: give it operations, or a product and a quantity"
    elif product not in products.known:
        yield (*path, "product"), f"the order has no operations, and names an {products.unknown(product)}"
    elif order.get("quantity") is None:
        yield (*path, "quantity"), f"is needed to work out the route of {quoted(product)}"


def _route_faults(owner: Json, path: Location, centres_key: str, centres: _Names) -> Faults:
    yield from repeated_names(owner, "operations", path)
    steps = entries(owner, "operations")
    names = [text(step, "name") for _, step in steps]
    afters: list[list[str] | None] = []
    for index, step in steps:
        for centre in step[centres_key] if isinstance(step.get(centres_key), dict) else ():
            if centre not in centres.known:
                yield (*path, "operations", index, centres_key, centre), centres.unknown(str(centre))
        after = step.get("after")
        afters.append([name for name in after if isinstance(name, str)] if isinstance(after, list) else None)
        for name in afters[-1] or ():
            if name not in names:
                message = f"the route has no operation {quoted(name)}{suggestion(name, names)}"
                yield (*path, "operations", index, "after"), message
    if any(afters):
        try:
            working_order(link_steps(names, afters))
        except CycleError as error:
            cycle = error.args[1]
            culprit = next(position for position in cycle if afters[position])
            chain = " → ".join(quoted(names[position]) for position in cycle)
            yield (*path, "operations", steps[culprit][0], "after"), f"the route has a cycle: {chain}"
