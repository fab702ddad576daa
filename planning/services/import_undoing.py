"""Taking an import back."""

from collections.abc import Collection, Mapping

from django.urls import reverse

from dss.accounts.models import Workspace
from dss.documents import Json
from dss.errors import InputError, quoted
from dss.history.undoing import restores
from planning import documents
from planning.documents._reimport import Key, undone
from planning.documents._shop import SECTIONS
from planning.models import Shop
from planning.services.entries import load_entry, save_entry
from planning.services.import_memory import (
    store_memories,
    with_memories,
)
from planning.services.shops import load_document, locked, replace_document


def undoing_of(
    shop: Shop, after: Json, settings: Json, remembered: Collection[Key], renamed: Mapping[str, str]
) -> Json:
    """What it takes to go back from the document `after`, and from these new settings, memories and names."""
    (before, memories), entries = with_memories(shop), []
    for section in SECTIONS:
        old, new = ({entry["name"]: entry for entry in own.get(section, [])} for own in (before, after))
        entries += [[section, key, old.get(key), new.get(key)] for key in old | new if old.get(key) != new.get(key)]
    touched = {*remembered, *((section, name) for section, name, _, new in entries if not new)}
    return {
        "way": "import",
        "shop": shop.pk,
        "revision": shop.revision,
        "settings": {key: [before.get(key), own] for key, own in settings.items()},
        "entries": entries,
        "memories": [[*key, memories[key].as_json() if key in memories else None] for key in touched],
        "renamed": renamed,
    }


@restores("import")
def _take_back(workspace: Workspace, undo: Json) -> str:
    if not (shop := Shop.objects.within(workspace).filter(pk=undo["shop"]).first()):
        raise InputError.at("its shop", "has been deleted; bring that back first")
    with locked(shop):
        document = load_document(shop)
        document |= {key: old for key, (old, new) in undo["settings"].items() if document.get(key, "") == new}
        entries = {section: {own["name"]: own for own in document.get(section, [])} for section in SECTIONS}
        renames = shop.renames_since(undo["revision"])
        for section, name, *sides in undo["entries"]:
            name, before, after = renames.applied_to([name, *sides], section)
            now = entries[section].get(name)
            if now and not before and now.get("progress") != after.get("progress"):
                raise InputError.at(f"order {quoted(name)}", "came with this import, and work on it has been reported")
            if now and not before:
                del entries[section][name]
            elif now and after:
                entries[section][name] = before if now == after else undone(now, before, after)
            elif not (now or after):
                entries[section][name] = before
        document |= {section: list(own.values()) for section, own in entries.items()}
        replace_document(shop, documents.parse_shop({key: own for key, own in document.items() if own is not None}))
        store_memories(shop, {(key, renames.applied_to(name, key)): own for key, name, own in undo["memories"]})
        rename_orders(shop, {new: old for old, new in undo["renamed"].items()})
    return reverse("planning:entries", args=[shop.pk, "orders"])


def rename_orders(shop: Shop, names: Mapping[str, str]) -> None:
    for order in shop.orders.filter(name__in=names):
        save_entry(shop, "orders", load_entry("orders", order) | {"name": names[order.name]}, order)
