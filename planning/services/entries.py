"""One calendar, centre, product or order at a time."""

from django.db.models import Max, QuerySet
from django.urls import reverse

from dss.accounts.models import Workspace
from dss.documents import Json, problem_at
from dss.errors import InputError, StaleError, quoted
from dss.history.models import Change
from dss.history.recording import differences, record
from dss.history.undoing import restores
from dss.versions import check_version, version_of
from planning.documents import _limits as limits
from planning.documents import parse_shop
from planning.documents._progress import keeping_progress
from planning.documents._shop import SECTIONS
from planning.models import Calendar, Centre, Entry, Operation, Product, Shop
from planning.services.loading import load_entries
from planning.services.shops import entries_of, load_document, locked, mark_changed, reading
from planning.services.storing import Placed, store_entries

SEARCHED_FIELDS = {
    "calendars": ["name"],
    "centres": ["name", "sector", "calendar__name"],
    "products": ["name"],
    "orders": ["name", "customer", "product", "searched_details"],
}
_MOST_ENTRIES = {
    "calendars": limits.MAX_CALENDARS,
    "centres": limits.MAX_CENTRES,
    "products": limits.MAX_PRODUCTS,
    "orders": limits.MAX_ORDERS,
}


def context_for(shop: Shop, section: str, entry: object = None) -> Json:
    """As much of the shop's document as an entry of this section, or this very entry, can refer to."""
    has_a_route = isinstance(entry, dict) and bool(entry.get("operations"))
    earlier = SECTIONS[: SECTIONS.index(section)]
    return load_document(shop, [own for own in earlier if not (own == "products" and has_a_route)])


def load_entry(section: str, entry: Entry) -> Json:
    with reading(entry.shop):
        return load_entries(section, entries_of(entry.shop, section).filter(pk=entry.pk))[entry.pk]


def save_entry(
    shop: Shop, section: str, data: object, entry: Entry | None = None, version: str | None = None, why: str = ""
) -> Entry:
    """Add an entry, or replace `entry`, perhaps under a new name, if it is still at `version`. Raises InputError.

    `why` is for the history, in place of what differs.
    """
    with locked(shop):
        stored = _unchanged_entry(section, entry, version) if entry else None
        data = keeping_progress(data, stored)
        try:
            [document] = parse_shop(context_for(shop, section, data) | {section: [data]}).as_json()[section]
        except InputError as error:
            raise InputError(
                problem_at(data, problem.path[2:], problem.message) for problem in error.problems
            ) from None
        others = entries_of(shop, section).exclude(pk=entry.pk if entry else None)
        _check_room(section, document, others)
        if entry and document == stored:
            return entry
        if isinstance(entry, Product):
            shop.orders.filter(product=entry.name).update(product=document["name"])
        position = entry.position if entry else others.aggregate(last=Max("position", default=0))["last"] + 1
        saved: Entry = store_entries(shop, section, [Placed(document, position, entry.pk if entry else None)])[0]
        if entry and section in ("centres", "orders") and stored and stored["name"] != document["name"]:
            names = {"old": stored["name"], "new": document["name"]}
            shop.renames = [*shop.renames, {"section": section, "revision": shop.revision + 1, **names}]
        mark_changed(shop)
        verb, detail = ("changed", why or differences(stored, document)) if stored else ("added", f"To {shop}")
        record(shop.workspace_id, verb, section[:-1], saved.name, _url(section, saved), detail=detail)
        return saved


def _url(section: str, entry: Entry) -> str:
    return reverse("planning:entry", args=[entry.shop_id, section, entry.pk])


def _unchanged_entry(section: str, entry: Entry, version: str | None) -> Json:
    stored = load_entries(section, entries_of(entry.shop, section).filter(pk=entry.pk)).get(entry.pk)
    if stored is None:
        raise StaleError.at(quoted(entry.name), "has just been deleted by somebody else")
    check_version(quoted(entry.name), version_of(stored), version)
    return stored


def _check_room(section: str, document: Json, others: QuerySet) -> None:
    if others.filter(name=document["name"]).exists():
        message = f"duplicate name: another {section[:-1]} is called {quoted(document['name'])}"
        raise InputError([problem_at(document, ("name",), message)])
    if others.count() >= _MOST_ENTRIES[section]:
        raise InputError.at("the shop", f"has reached the limit of {_MOST_ENTRIES[section]:,} {section}")
    if section == "orders":
        operations = Operation.objects.filter(order__in=others).count() + len(document["operations"])
        if operations > limits.MAX_OPERATIONS:
            raise InputError.at("the shop", f"would pass the limit of {limits.MAX_OPERATIONS:,} operations")


def delete_entry(section: str, entry: Entry, version: str | None = None) -> Change:
    """Raises InputError if other entries need this one."""
    with locked(entry.shop):
        undo = {"way": "shop entry", "shop": entry.shop_id, "section": section, "position": entry.position}
        undo["entry"] = _unchanged_entry(section, entry, version)
        if users := _users_of(entry):
            listed = ", ".join(users[:5]) + (f" and {len(users) - 5:,} more" if len(users) > 5 else "")
            raise InputError.at(quoted(entry.name), f"cannot be deleted while it is used by {listed}")
        entry.delete()
        mark_changed(entry.shop)
        return record(
            entry.shop.workspace_id, "deleted", section[:-1], entry.name, detail=f"From {entry.shop}", undo=undo
        )


@restores("shop entry")
def _restore_entry(workspace: Workspace, undo: Json) -> str:
    if not (shop := Shop.objects.within(workspace).filter(pk=undo["shop"]).first()):
        raise InputError.at("its shop", "has been deleted too; bring that back first")
    entry = save_entry(shop, undo["section"], undo["entry"])
    entries_of(shop, undo["section"]).filter(pk=entry.pk).update(position=undo["position"])
    return _url(undo["section"], entry)


def _users_of(entry: Entry) -> list[str]:
    if isinstance(entry, Calendar):
        return list(entry.centres.order_by("position").values_list("name", flat=True))
    if isinstance(entry, Centre):
        products = entry.rates.values_list("operation__product__name", flat=True)
        orders = entry.times.values_list("operation__order__name", flat=True)
        return list(dict.fromkeys([*products, *orders, *entry.progress.values_list("order__name", flat=True)]))
    return []
