"""From rows to documents, in a few queries however large the shop."""

from collections.abc import Callable, Iterator
from typing import Any

from django.db.models import QuerySet

from dss.documents import Json
from planning import models
from planning.documents import Product
from planning.services.columns import documents_of

CENTRE_LISTS: dict[str, Any] = {
    "downtime": models.Downtime,
    "overtime": models.Overtime,
    "changeovers": models.Changeover,
}

Entries = dict[int, Json]  # by primary key, in the shop's order


def settings_of(shop: models.Shop) -> Json:
    return _set_only({"name": shop.name, "time_zone": shop.time_zone, "start": shop.start})


def load_entries(section: str, rows: QuerySet) -> Entries:
    """The documents of some calendars, centres, products or orders."""
    return _LOADERS[section](rows.order_by("position", "pk"))


def earlier_templates(shop: models.Shop) -> dict[str, list[Product]]:
    def product(name: str, old: Json) -> Product:
        renames = shop.renames_since(old["revision"])
        return Product.model_validate({"name": name, "operations": renames.applied_to(old["operations"])})

    rows = shop.products.exclude(earlier=None).values_list("name", "earlier")
    return {name: [product(name, old) for old in earlier or ()] for name, earlier in rows}


def _set_only(fields: Json) -> Json:
    return {key: value for key, value in fields.items() if value is not None and value != ""}


def _attach(owners: Entries, key: str, children: Iterator[tuple[int, Any]]) -> None:
    for owner_id, child in children:
        owners[owner_id].setdefault(key, []).append(child)


def _calendars(rows: QuerySet) -> Entries:
    calendars = dict(documents_of(rows, "pk"))
    shifts = models.Shift.objects.filter(calendar__in=rows).order_by("pk")
    _attach(calendars, "shifts", documents_of(shifts, "calendar"))
    holidays = models.Holiday.objects.filter(calendar__in=rows).order_by("pk").values_list("calendar", "day")
    _attach(calendars, "closed", ((owner, day.isoformat()) for owner, day in holidays))
    return calendars


def _centres(rows: QuerySet) -> Entries:
    centres = dict(documents_of(rows, "pk", calendar="calendar__name"))
    for key, model in CENTRE_LISTS.items():
        _attach(centres, key, documents_of(model.objects.filter(centre__in=rows).order_by("pk"), "centre"))
    return centres


def _routes(owners: Entries, steps: QuerySet, owner: str, times_key: str) -> Entries:
    """Give the owners their operations, which are returned with their times still to be filled in."""
    operations = dict(documents_of(steps.order_by(owner, "position"), "pk", **{owner: owner}))
    for operation in operations.values():
        operation[times_key] = {}
    _attach(owners, "operations", ((operation.pop(owner), operation) for operation in operations.values()))
    return operations


def _products(rows: QuerySet) -> Entries:
    products = dict(documents_of(rows, "pk"))
    operations = _routes(products, models.ProductOperation.objects.filter(product__in=rows), "product", "rates")
    rates = models.ProductRate.objects.filter(operation__product__in=rows).order_by("pk")
    for operation, rate in documents_of(rates, "operation", centre="centre__name"):
        operations[operation]["rates"][rate.pop("centre")] = rate
    return products


def _orders(rows: QuerySet) -> Entries:
    orders = dict(documents_of(rows, "pk"))
    operations = _routes(orders, models.Operation.objects.filter(order__in=rows), "order", "minutes")
    times = models.OperationTime.objects.filter(operation__order__in=rows).order_by("pk")
    for operation, centre, minutes in times.values_list("operation", "centre__name", "minutes"):
        operations[operation]["minutes"][centre] = minutes
    _attach(orders, "progress", load_progress(models.Progress.objects.filter(order__in=rows), "order"))
    return orders


def load_progress(rows: QuerySet, owner: str) -> Iterator[tuple[Any, Json]]:
    """Each row's document, after its value in the column `owner`."""
    return documents_of(rows.order_by("pk"), owner, centre="centre__name")


_LOADERS: dict[str, Callable[[QuerySet], Entries]] = {
    "calendars": _calendars,
    "centres": _centres,
    "products": _products,
    "orders": _orders,
}
