"""From rows to documents, in a few queries however large the shop."""

from collections.abc import Callable, Iterator
from typing import Any

from django.db.models import QuerySet

from dss.documents import Json
from planning import models

Entries = dict[int, Json]  # by primary key, in the shop's order


def settings_of(shop: models.Shop) -> Json:
    return _set_only({"name": shop.name, "time_zone": shop.time_zone, "start": shop.start})


def load_entries(section: str, rows: QuerySet) -> Entries:
    """The documents of some calendars, centres, products or orders."""
    return _LOADERS[section](rows.order_by("position", "pk"))


def _set_only(fields: Json) -> Json:
    return {key: value for key, value in fields.items() if value is not None and value != ""}


def _read(rows: QuerySet, **columns: str) -> Iterator[tuple[Any, Json]]:
    """Each row's first column, and the others under their keys in the document."""
    _, *keys = (key.removesuffix("_") for key in columns)
    for first, *values in rows.values_list(*columns.values()):
        yield first, {key: value for key, value in zip(keys, values, strict=True) if value is not None and value != ""}


def _attach(owners: Entries, key: str, children: Iterator[tuple[int, Any]]) -> None:
    for owner_id, child in children:
        owners[owner_id].setdefault(key, []).append(child)


def _calendars(rows: QuerySet) -> Entries:
    calendars = dict(_read(rows, id="pk", name="name"))
    shifts = models.Shift.objects.filter(calendar__in=rows).order_by("pk")
    _attach(calendars, "shifts", _read(shifts, owner="calendar", days="days", from_="begins", to="ends"))
    holidays = models.Holiday.objects.filter(calendar__in=rows).order_by("pk").values_list("calendar", "day")
    _attach(calendars, "closed", ((owner, day.isoformat()) for owner, day in holidays))
    return calendars


def _centres(rows: QuerySet) -> Entries:
    centres = dict(_read(rows, id="pk", name="name", sector="sector", calendar="calendar__name", machines="machines"))
    stops = models.Downtime.objects.filter(centre__in=rows).order_by("pk")
    _attach(centres, "downtime", _read(stops, owner="centre", from_="begins", to="ends", machine="machine"))
    shifts = models.Overtime.objects.filter(centre__in=rows).order_by("pk")
    _attach(centres, "overtime", _read(shifts, owner="centre", from_="begins", to="ends"))
    changeovers = models.Changeover.objects.filter(centre__in=rows).order_by("pk")
    columns = {"owner": "centre", "from_": "from_family", "to": "to_family", "minutes": "minutes"}
    _attach(centres, "changeovers", _read(changeovers, **columns))
    return centres


def _routes(owners: Entries, steps: QuerySet, owner: str, times_key: str) -> Entries:
    """Give the owners their operations, which are returned with their times still to be filled in."""
    columns = {key: key for key in (owner, "name", "family", "wait_after", "after")}
    operations = dict(_read(steps.order_by(owner, "position"), id="pk", **columns))
    for operation in operations.values():
        operation[times_key] = {}
    _attach(owners, "operations", ((operation.pop(owner), operation) for operation in operations.values()))
    return operations


def _products(rows: QuerySet) -> Entries:
    products = dict(_read(rows, id="pk", name="name"))
    operations = _routes(products, models.ProductOperation.objects.filter(product__in=rows), "product", "rates")
    rates = models.ProductRate.objects.filter(operation__product__in=rows).order_by("pk")
    for operation, rate in _read(rates, owner="operation", centre="centre__name", setup="setup", per_hour="per_hour"):
        operations[operation]["rates"][rate.pop("centre")] = rate
    return products


def _orders(rows: QuerySet) -> Entries:
    keys = ("name", "customer", "product", "quantity", "priority", "weight", "release", "due", "hold", "hold_until")
    orders = dict(_read(rows, id="pk", **{key: key for key in keys}))
    operations = _routes(orders, models.Operation.objects.filter(order__in=rows), "order", "minutes")
    times = models.OperationTime.objects.filter(operation__order__in=rows).order_by("pk")
    for operation, centre, minutes in times.values_list("operation", "centre__name", "minutes"):
        operations[operation]["minutes"][centre] = minutes
    _attach(orders, "progress", load_progress(models.Progress.objects.filter(order__in=rows), "order"))
    return orders


def load_progress(rows: QuerySet, owner: str) -> Iterator[tuple[Any, Json]]:
    """Each row's document, after its value in the column `owner`."""
    keys = ("machine", "started", "ended", "percent", "reported", "paused", "resumed", "note")
    columns = {"operation": "operation", "centre": "centre__name"} | {key: key for key in keys}
    return _read(rows.order_by("pk"), owner=owner, **columns)


_LOADERS: dict[str, Callable[[QuerySet], Entries]] = {
    "calendars": _calendars,
    "centres": _centres,
    "products": _products,
    "orders": _orders,
}
