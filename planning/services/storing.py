"""From valid documents to rows, in bulk. Callers hold the shop's lock."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from dss.documents import Json
from planning import models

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
    rows = [
        model(pk=pk, shop=shop, name=entry["name"], position=place, **fields(entry)) for entry, place, pk in entries
    ]
    existing = [row for row in rows if row.pk]
    model.objects.bulk_create([row for row in rows if not row.pk])
    columns = ["name", "position", *fields(entries[0].document)]
    model.objects.bulk_create(existing, update_conflicts=True, unique_fields=["pk"], update_fields=columns)
    return rows


def _children(rows: list[Any], entries: Sequence[Placed], key: str) -> list[tuple[int, Any]]:
    return [(row.pk, child) for row, entry in zip(rows, entries, strict=True) for child in entry.document.get(key, [])]


def _replace(model: Any, owner: str, entries: Sequence[Placed], children: list[Any]) -> None:
    model.objects.filter(**{f"{owner}__in": [entry.pk for entry in entries if entry.pk]}).delete()
    model.objects.bulk_create(children, batch_size=5000)


def _calendars(shop: models.Shop, entries: Sequence[Placed]) -> list[Any]:
    rows = _upsert(models.Calendar, shop, entries, lambda entry: {})
    shifts = [
        models.Shift(calendar_id=owner, days=shift["days"], begins=shift["from"], ends=shift["to"])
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
        return {"sector": entry.get("sector", ""), "calendar_id": calendar, "machines": entry.get("machines")}

    rows = _upsert(models.Centre, shop, entries, fields)
    stops = [
        models.Downtime(centre_id=owner, begins=stop["from"], ends=stop["to"], machine=stop.get("machine"))
        for owner, stop in _children(rows, entries, "downtime")
    ]
    _replace(models.Downtime, "centre", entries, stops)
    shifts = [
        models.Overtime(centre_id=owner, begins=shift["from"], ends=shift["to"])
        for owner, shift in _children(rows, entries, "overtime")
    ]
    _replace(models.Overtime, "centre", entries, shifts)
    changeovers = [
        models.Changeover(centre_id=owner, from_family=pair["from"], to_family=pair["to"], minutes=pair["minutes"])
        for owner, pair in _children(rows, entries, "changeovers")
    ]
    _replace(models.Changeover, "centre", entries, changeovers)
    return rows


def _routes(model: Any, owner: str, rows: list[Any], entries: Sequence[Placed]) -> list[tuple[int, Json]]:
    """Store the operations, and return each one's primary key with its document."""
    steps = [
        model(
            name=step["name"],
            position=position,
            family=step.get("family", ""),
            wait_after=step.get("wait_after"),
            after=step.get("after"),
            **{f"{owner}_id": row.pk},
        )
        for row, entry in zip(rows, entries, strict=True)
        for position, step in enumerate(entry.document["operations"])
    ]
    _replace(model, owner, entries, steps)
    return [(row.pk, step) for row, (_, step) in zip(steps, _children(rows, entries, "operations"), strict=True)]


def _products(shop: models.Shop, entries: Sequence[Placed]) -> list[Any]:
    centres = dict(shop.centres.values_list("name", "pk"))
    rows = _upsert(models.Product, shop, entries, lambda entry: {})
    models.ProductRate.objects.bulk_create(
        models.ProductRate(operation_id=operation, centre_id=centres[centre], **rate)
        for operation, step in _routes(models.ProductOperation, "product", rows, entries)
        for centre, rate in step["rates"].items()
    )
    return rows


def _orders(shop: models.Shop, entries: Sequence[Placed]) -> list[Any]:
    def fields(entry: Json) -> Json:
        texts = {key: entry.get(key, "") for key in ("customer", "product", "release", "due", "hold", "hold_until")}
        return texts | {key: entry.get(key) for key in ("quantity", "priority", "weight")}

    centres = dict(shop.centres.values_list("name", "pk"))
    rows = _upsert(models.Order, shop, entries, fields)
    times = (
        models.OperationTime(operation_id=operation, centre_id=centres[centre], minutes=minutes)
        for operation, step in _routes(models.Operation, "order", rows, entries)
        for centre, minutes in step["minutes"].items()
    )
    models.OperationTime.objects.bulk_create(times, batch_size=5000)
    progress = [
        models.Progress(order_id=owner, centre_id=centres[known["centre"]], **_without(known, "centre"))
        for owner, known in _children(rows, entries, "progress")
    ]
    _replace(models.Progress, "order", entries, progress)
    return rows


def _without(fields: Json, left_out: str) -> Json:
    return {key: value for key, value in fields.items() if key != left_out}


_STORERS: dict[str, Callable[[models.Shop, Sequence[Placed]], list[Any]]] = {
    "calendars": _calendars,
    "centres": _centres,
    "products": _products,
    "orders": _orders,
}
