"""From valid documents to rows, in bulk. Callers hold the shop's lock."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from dss.documents import Json
from planning import models
from planning.documents._details import details_text
from planning.services.columns import column_values
from planning.services.loading import CENTRE_LISTS, load_entries

_MOST_EARLIER_ROUTES = 20

MODELS: dict[str, Any] = {
    "calendars": models.Calendar,
    "centres": models.Centre,
    "products": models.Product,
    "orders": models.Order,
}


class Placed(NamedTuple):
    """An entry's document, its place in its list, and the row it replaces, if any."""

    document: Json
    position: int
    pk: int | None


def store_entries(shop: models.Shop, section: str, entries: Sequence[Placed]) -> list[Any]:
    """Create or update the rows. Updated ones keep their primary keys, and get their children anew."""
    return _STORERS[section](shop, entries) if entries else []


def _upsert(model: Any, shop: models.Shop, entries: Sequence[Placed], fields: Callable[[Json], Json]) -> list[Any]:
    rows = [model(pk=pk, shop=shop, position=place, **fields(entry)) for entry, place, pk in entries]
    existing = [row for row in rows if row.pk]
    model.objects.bulk_create([row for row in rows if not row.pk])
    columns = ["position", *fields(entries[0].document)]
    model.objects.bulk_create(existing, update_conflicts=True, unique_fields=["pk"], update_fields=columns)
    return rows


def _children(rows: list[Any], entries: Sequence[Placed], key: str) -> list[tuple[int, Any]]:
    return [(row.pk, child) for row, entry in zip(rows, entries, strict=True) for child in entry.document.get(key, [])]


def _replace(model: Any, owner: str, entries: Sequence[Placed], children: list[Any]) -> None:
    model.objects.filter(**{f"{owner}__in": [entry.pk for entry in entries if entry.pk]}).delete()
    model.objects.bulk_create(children, batch_size=5000)


def _calendars(shop: models.Shop, entries: Sequence[Placed]) -> list[Any]:
    rows = _upsert(models.Calendar, shop, entries, lambda own: column_values(models.Calendar, own, "shifts", "closed"))
    shifts = [
        models.Shift(calendar_id=owner, **column_values(models.Shift, shift))
        for owner, shift in _children(rows, entries, "shifts")
    ]
    _replace(models.Shift, "calendar", entries, shifts)
    holidays = [models.Holiday(calendar_id=owner, day=day) for owner, day in _children(rows, entries, "closed")]
    _replace(models.Holiday, "calendar", entries, holidays)
    return rows


def _centres(shop: models.Shop, entries: Sequence[Placed]) -> list[Any]:
    calendars = dict(shop.calendars.values_list("name", "pk"))

    def fields(entry: Json) -> Json:
        calendar = calendars.get(entry.get("calendar", ""))
        return column_values(models.Centre, entry, "calendar", *CENTRE_LISTS) | {"calendar_id": calendar}

    rows = _upsert(models.Centre, shop, entries, fields)
    for key, model in CENTRE_LISTS.items():
        children = [model(centre_id=owner, **column_values(model, own)) for owner, own in _children(rows, entries, key)]
        _replace(model, "centre", entries, children)
    return rows


def _routes(model: Any, owner: str, rows: list[Any], entries: Sequence[Placed]) -> list[tuple[int, Json]]:
    """Store the operations, and return each one's primary key with its document."""
    steps = [
        model(position=position, **column_values(model, step, "minutes", "rates"), **{f"{owner}_id": row.pk})
        for row, entry in zip(rows, entries, strict=True)
        for position, step in enumerate(entry.document["operations"])
    ]
    _replace(model, owner, entries, steps)
    return [(row.pk, step) for row, (_, step) in zip(steps, _children(rows, entries, "operations"), strict=True)]


def _products(shop: models.Shop, entries: Sequence[Placed]) -> list[Any]:
    centres = dict(shop.centres.values_list("name", "pk"))
    changed = shop.products.filter(pk__in=[entry.pk for entry in entries if entry.pk])
    kept = dict(changed.values_list("pk", "earlier"))
    for pk, old in load_entries("products", changed).items():
        earlier = [{"revision": shop.revision, "operations": old["operations"]}, *(kept[pk] or ())]
        changed.filter(pk=pk).update(earlier=earlier[:_MOST_EARLIER_ROUTES])
    rows = _upsert(models.Product, shop, entries, lambda own: column_values(models.Product, own, "operations"))
    models.ProductRate.objects.bulk_create(
        models.ProductRate(operation_id=operation, centre_id=centres[centre], **rate)
        for operation, step in _routes(models.ProductOperation, "product", rows, entries)
        for centre, rate in step["rates"].items()
    )
    return rows


def _orders(shop: models.Shop, entries: Sequence[Placed]) -> list[Any]:
    def fields(entry: Json) -> Json:
        return column_values(models.Order, entry, "operations", "progress") | {"searched_details": details_text(entry)}

    centres = dict(shop.centres.values_list("name", "pk"))
    rows = _upsert(models.Order, shop, entries, fields)
    times = (
        models.OperationTime(operation_id=operation, centre_id=centres[centre], minutes=minutes)
        for operation, step in _routes(models.Operation, "order", rows, entries)
        for centre, minutes in step["minutes"].items()
    )
    models.OperationTime.objects.bulk_create(times, batch_size=5000)
    progress = [
        models.Progress(
            order_id=owner, centre_id=centres[known["centre"]], **column_values(models.Progress, known, "centre")
        )
        for owner, known in _children(rows, entries, "progress")
    ]
    _replace(models.Progress, "order", entries, progress)
    return rows


_STORERS: dict[str, Callable[[models.Shop, Sequence[Placed]], list[Any]]] = {
    "calendars": _calendars,
    "centres": _centres,
    "products": _products,
    "orders": _orders,
}
