"""Whole shops."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from django.db import connection, transaction
from django.db.models import QuerySet

from dss.accounts.models import Workspace
from dss.documents import Json
from dss.history.models import Change
from dss.history.recording import differences, record
from dss.history.undoing import discard
from dss.server.snapshots import snapshot
from dss.versions import check_version, version_of
from planning import documents
from planning.documents._progress import keeping_progress
from planning.documents._shop import SECTIONS
from planning.models import Shop
from planning.services.loading import load_entries, settings_of
from planning.services.storing import Placed, store_entries

_MOST_NAMED = 3


@contextmanager
def locked(shop: Shop) -> Iterator[None]:
    """A transaction in which nobody else changes the shop, so that reads agree and no write is lost."""
    with transaction.atomic():
        shop.refresh_from_db(from_queryset=Shop.objects.select_for_update())
        yield


@contextmanager
def reading(shop: Shop) -> Iterator[None]:
    """For reads that must agree. Nobody waits for them, unless they are part of a transaction that may write."""
    if connection.in_atomic_block:
        with locked(shop):
            yield
    else:
        with snapshot():
            shop.refresh_from_db()
            yield


def mark_changed(shop: Shop) -> None:
    shop.revision += 1
    shop.save()


def _record(shop: Shop, detail: str, undo: Json | None = None) -> None:
    verb = "added" if shop.revision == 1 else "changed"
    record(shop.workspace_id, verb, "shop", str(shop), shop.get_absolute_url(), detail=detail, undo=undo)


def entries_of(shop: Shop, section: str) -> QuerySet:
    rows: QuerySet = getattr(shop, section).all()
    return rows


def load_document(shop: Shop, sections: Sequence[str] = SECTIONS) -> Json:
    """The shop's document, or as much of it as the sections named."""
    with reading(shop):
        lists = {section: list(load_entries(section, entries_of(shop, section)).values()) for section in sections}
    return settings_of(shop) | {
        section: lists.get(section, [])
        for section in SECTIONS
        if lists.get(section) or section in ("centres", "orders")
    }


@transaction.atomic
def create_shop(workspace: Workspace, document: documents.Shop) -> Shop:
    shop = Shop.objects.create(workspace=workspace, revision=0)
    replace_document(shop, document)
    return shop


def replace_document(shop: Shop, document: documents.Shop, told: Sequence[str] = (), undo: Json | None = None) -> None:
    """Make the rows match the document. Entries are matched by name, and only those that differ are written.

    `told` and `undo` are for the history.
    """
    data = document.as_json()
    with locked(shop):
        before = settings_of(shop)
        changed, obsolete = _set_settings(shop, data), []
        news = [differences(before, settings_of(shop))] if shop.revision else []
        for section in SECTIONS:
            stored = load_entries(section, entries_of(shop, section))
            known = {entry["name"]: (pk, entry) for pk, entry in stored.items()}
            positions = dict(entries_of(shop, section).values_list("pk", "position"))
            wanted, differing = data.get(section, []), []
            for position, entry in enumerate(wanted):
                pk, old = known.pop(entry["name"], (None, None))
                if entry != old:
                    differing.append(Placed(entry, position, pk))
                elif positions[pk] != position:
                    entries_of(shop, section).filter(pk=pk).update(position=position)
            store_entries(shop, section, differing)
            obsolete.append(entries_of(shop, section).filter(pk__in=[pk for pk, _ in known.values()]))
            news += [_counted(section, differing, list(known))]
            changed = changed or wanted != list(stored.values())
        for rows in reversed(obsolete):  # orders before the centres that they used
            rows.delete()
        if changed:
            mark_changed(shop)
            _record(shop, "; ".join(filter(None, [*news, *told])), undo)


def _counted(section: str, differing: list[Placed], removed: list[str]) -> str:
    added = [own.document["name"] for own in differing if own.pk is None]
    names = {"added": added, "changed": [own.document["name"] for own in differing if own.pk], "removed": removed}
    told = [
        f"{', '.join(own) if len(own) <= _MOST_NAMED else f'{len(own):,}'} {verb}" for verb, own in names.items() if own
    ]
    return f"{section.capitalize()}: {', '.join(told)}" if told else ""


def put_document(shop: Shop, data: object, version: str | None) -> None:
    """Replace the shop with a document from outside, if the shop's revision is still `version`."""
    with locked(shop):
        check_version("the shop", shop.revision, version)
        if isinstance(data, dict) and isinstance(data.get("orders"), list):
            stored = load_entries("orders", shop.orders.exclude(progress=None)).values()
            known = {order["name"]: order for order in stored}
            names = (str(order.get("name")) if isinstance(order, dict) else "" for order in data["orders"])
            data = data | {"orders": list(map(keeping_progress, data["orders"], map(known.get, names)))}
        replace_document(shop, documents.parse_shop(data))


def change_settings(shop: Shop, settings: Json, version: str | None = None) -> None:
    """Set the name, time zone and start, which the orders' dates must still suit."""
    with locked(shop):
        check_version("the shop", version_of(before := settings_of(shop)), version)
        if _set_settings(shop, documents.parse_shop(load_document(shop) | settings).as_json()):
            mark_changed(shop)
            _record(shop, differences(before, settings_of(shop)))


def _set_settings(shop: Shop, data: Json) -> bool:
    before = settings_of(shop)
    shop.name, shop.time_zone, shop.start = data.get("name", ""), data.get("time_zone", ""), data["start"]
    return settings_of(shop) != before


def delete_shop(shop: Shop, version: str | None = None) -> Change:
    with locked(shop):
        check_version("the shop", shop.revision, version)
        return discard(shop.workspace_id, shop, "shop")
