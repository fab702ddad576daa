"""Makes a plan's changes to a shop. Making one twice is the same as once, since copies of a plan share theirs."""

import math
from collections.abc import Sequence
from itertools import count
from typing import TypeVar

from dss.documents import Json
from dss.errors import InputError, quoted, suggestion
from planning.documents import _edits as edits
from planning.documents import _limits as limits
from planning.documents._parsing import parse_shop
from planning.documents._routes import predecessors, working_order
from planning.documents._shop import Centre, Operation, Order, Product, ProductOperation, Shop

Named = TypeVar("Named", Centre, Operation, Order, Product, ProductOperation)

_LONGEST_STEM = 180  # of a repeat's name, to leave room for its ending


def named(entries: Sequence[Named], name: str, noun: str) -> Named:
    """The entry of that name, or an InputError placed at the key `noun`."""
    for entry in entries:
        if entry.name == name:
            return entry
    raise InputError.at(noun, f"unknown {noun} {quoted(name)}{suggestion(name, [entry.name for entry in entries])}")


def check_machine(centre: Centre, machine: int | None) -> None:
    if machine and machine > centre.machines:
        raise InputError.at("machine", f"{quoted(centre.name)} has no machine {machine}")


def made_definite(shop: Shop, change: edits.ShopChange, elsewhere: Sequence[Json] = ()) -> edits.ShopChange:
    """With the names that it is to give chosen, so that it means the same whenever it is made again.

    They differ from those that the changes `elsewhere`, in other scenarios, have given.
    """
    if isinstance(change, edits.UnholdEdit):
        order = named(shop.orders, change.order, "order")
        if not (order.hold or order.hold_until):
            raise InputError.at("order", f"{quoted(order.name)} is not on hold")
    for key in ("centres", "operations"):
        if names := getattr(change, key, None):
            change = change.model_copy(update={key: list(dict.fromkeys(names))})
    if isinstance(change, edits.RushEdit):
        taken = {order.name for order in shop.orders}
        if change.name in taken:
            raise InputError.at("name", f"duplicate name: another order is called {quoted(change.name)}")
        taken |= {other["name"] for other in elsewhere if other["kind"] == "rush"}
        name = change.name or next(name for n in count(1) if (name := f"RUSH-{n}") not in taken)
        return change.model_copy(update={"name": name})
    if isinstance(change, edits.ReworkEdit) and not change.round:
        names = [step.name for step in named(shop.orders, change.order, "order").operations]
        names += [
            _repeat_name("", c["round"]) for c in elsewhere if c["kind"] == "rework" and c["order"] == change.order
        ]
        free = next(n for n in count(1) if not any(name.endswith(_repeat_name("", n)) for name in names))
        return change.model_copy(update={"round": free})
    return change


def changed_shop(shop: Shop, change: edits.ShopChange) -> Shop:
    """A new shop that shares what is unchanged. Raises InputError."""
    if isinstance(change, edits.BreakdownEdit):
        check_machine(named(shop.centres, change.centre, "centre"), change.machine)
        return _with_span(shop, [change.centre], "downtime", change.as_json())
    if isinstance(change, edits.OvertimeEdit):
        return _with_span(shop, change.centres, "overtime", change.as_json())
    if isinstance(change, edits.RushEdit):
        return _with_rush_order(shop, change)
    if isinstance(change, edits.AssumeEdit):
        return _with_assumptions(shop, change)
    order = named(shop.orders, change.order, "order")
    fields: Json
    if isinstance(change, edits.PriorityEdit):
        fields = {"priority": change.priority}
    elif isinstance(change, edits.HoldEdit):
        fields = {"hold": change.reason, "hold_until": change.until}
    elif isinstance(change, edits.UnholdEdit):
        fields = {"hold": None, "hold_until": None}
    else:
        fields = {"operations": _reworked_route(order, change)}
    return _with_orders(shop, [order.as_json() | fields])


def _checked(shop: Shop, **lists: list[Json]) -> Shop:
    """The shop with these lists in place of its own, validated, and with faults placed by their key alone."""
    try:
        return parse_shop(shop.model_copy(update={"orders": []}).as_json() | lists)
    except InputError as error:
        problem = error.problems[0]
        raise InputError.at(str(problem.path[-1]), problem.message) from None


def _with_span(shop: Shop, names: Sequence[str], key: str, change: Json) -> Shop:
    span = {field: change[field] for field in ("from", "to", "machine") if field in change}
    wanted, centres = {named(shop.centres, name, "centre").name for name in names}, []
    for centre in shop.centres:
        fields = centre.as_json()
        is_new = centre.name in wanted and span not in fields.get(key, [])
        centres.append(fields | {key: [*fields.get(key, []), span]} if is_new else fields)
    return shop.model_copy(update={"centres": _checked(shop, centres=centres).centres})


def _with_assumptions(shop: Shop, change: edits.AssumeEdit) -> Shop:
    """Those about work that has left the shop, or that has been reported on since, are passed over."""
    assumed = {(entry.order, entry.operation): entry for entry in change.progress}
    changed = []
    for order in shop.orders:
        known = {entry.operation: entry.as_json() for entry in order.progress}
        own = {
            step.name: entry.model_dump(mode="json", exclude={"order"}, exclude_unset=True) | {"note": edits.ASSUMED}
            for step in order.operations
            if (entry := assumed.get((order.name, step.name))) and entry.centre in step.minutes
            if step.name not in known
            or (known[step.name].get("note") == edits.ASSUMED and "ended" not in known[step.name])
        }
        changed += [order.as_json() | {"progress": list((known | own).values())}] if own else []
    return _with_orders(shop, changed)


def _with_orders(shop: Shop, changed: list[Json]) -> Shop:
    orders = list({order.name: order for order in [*shop.orders, *_checked(shop, orders=changed).orders]}.values())
    if len(orders) > limits.MAX_ORDERS or sum(len(other.operations) for other in orders) > limits.MAX_OPERATIONS:
        most = f"{limits.MAX_ORDERS:,} orders or {limits.MAX_OPERATIONS:,} operations"
        raise InputError.at("the shop", f"would pass the limit of {most}")
    return shop.model_copy(update={"orders": orders})


def _with_rush_order(shop: Shop, rush: edits.RushEdit) -> Shop:
    if known := next((order for order in shop.orders if order.name == rush.name), None):
        if (known.product, known.quantity) != (rush.product, rush.quantity):
            raise InputError.at("name", f"duplicate name: another order is called {quoted(rush.name)}")
        return shop
    named(shop.products, rush.product, "product")
    fields = {key: value for key, value in rush.as_json().items() if key in Order.model_fields}
    return _with_orders(shop, [fields | {"priority": rush.priority}])


def _reworked_route(order: Order, rework: edits.ReworkEdit) -> list[Json]:
    steps, route = order.operations, [step.as_json() for step in order.operations]
    wanted = {named(steps, name, "operation").name for name in rework.operations}
    positions = [position for position in working_order(predecessors(steps)) if steps[position].name in wanted]
    repeats = [
        {key: value for key, value in route[position].items() if key != "after"}
        | {
            "name": _repeat_name(steps[position].name, rework.round or 1),
            "minutes": {at: math.ceil(time * rework.percent / 100) for at, time in steps[position].minutes.items()},
        }
        for position in positions
    ]
    if any(step.name == repeats[-1]["name"] for step in steps):
        return route
    last = positions[-1]
    for step in route:
        if "after" in step:
            step["after"] = [repeats[-1]["name"] if name == steps[last].name else name for name in step["after"]]
    return [*route[: last + 1], *repeats, *route[last + 1 :]]


def _repeat_name(name: str, round_: int) -> str:
    return f"{name[:_LONGEST_STEM]} (rework{'' if round_ == 1 else f' {round_}'})"
