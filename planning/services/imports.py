"""Importing files into a new or an existing shop: all of them, or nothing. An import can be taken back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from django.db import transaction

from dss.accounts.models import Workspace
from dss.documents import Json
from dss.errors import InputError, quoted
from dss.history.undoing import restores
from dss.tables import File, Reading
from planning import documents
from planning.documents._merging import Memory
from planning.documents._reimport import EntryDifference, Key, marked_finished, merge_shop, missing_orders, undone
from planning.documents._renaming import Renames
from planning.documents._shop import SECTIONS
from planning.documents._times import moment_text
from planning.formats._importing import files_over
from planning.formats._merge_words import line_of
from planning.models import Shop
from planning.services.entries import load_entry, save_entry
from planning.services.shops import create_shop, entries_of, load_document, locked, replace_document
from planning.services.storing import MODELS

MISSING, RENAMED = "missing:", "now:"  # before an order's name: in the key of an answer, and in its value

_SETTINGS = ("name", "time_zone", "start")


class Change(NamedTuple):
    section: str
    added: list[str]
    updated: list[str]
    unchanged: int


@dataclass
class Preview:
    """What an import would do."""

    shop: documents.Shop
    changes: list[Change]
    settings: Json  # those of name, time zone and start that it would set
    revision: int | None  # of the shop that it was laid over
    differences: list[EntryDifference] = field(default_factory=list)  # in a merge
    missing: list[str] = field(default_factory=list)  # the open orders that the files no longer list
    renamed: dict[str, str] = field(default_factory=dict)  # of those, the ones that have a new name in the files
    memories: dict[Key, Memory] = field(default_factory=dict)


def preview_import(
    shop: Shop | None,
    files: Sequence[File],
    read: Reading,
    settings: Json | None = None,
    answers: Mapping[str, str] | None = None,
) -> Preview:
    """A new shop gets `settings` and the first file's name, unless the files say otherwise. Raises InputError.

    With `answers`, even none, it is a merge, which keeps what was changed here.
    """
    base, memories = _with_memories(shop) if shop else ({}, {})
    renamed = _renamed(base, answers or {})
    base = _renames({"orders": renamed}).applied_to(base)
    memories = {
        (key[0], renamed.get(key[1], key[1])) if key[0] == "orders" else key: own for key, own in memories.items()
    }
    defaults = {key: own for key, own in [("name", files[0].title), *(settings or {}).items()] if own}
    names_now = _names_now(base, memories) if answers is not None else {}
    document, topics = files_over(files, read, base or defaults, names_now)
    merge = merge_shop(base, document.as_json(), topics, _with_centres_renamed(memories, names_now), answers)
    missing = missing_orders(base, topics, memories)
    if shop and answers is not None:
        fates = {name: answers.get(MISSING + name) for name in missing}
        merge.document["orders"] = [
            marked_finished(order, moment_text(shop.now)) if fates.get(order["name"]) == "finish" else order
            for order in merge.document["orders"]
            if fates.get(order["name"]) != "cancel"
        ]
        document = documents.parse_shop(merge.document)
    after = document.as_json()
    return Preview(
        document,
        [_change(section, base.get(section, []), after.get(section, [])) for section in SECTIONS],
        {key: after.get(key, "") for key in _SETTINGS if after.get(key) != base.get(key)},
        shop.revision if shop else None,
        merge.differences,
        [*missing, *renamed],
        renamed,
        merge.memories,
    )


@transaction.atomic
def apply_import(workspace: Workspace, shop: Shop | None, preview: Preview) -> Shop:
    """Raises InputError, and stores nothing, if the shop has changed since the preview."""
    memories = {key: own.as_json() for key, own in preview.memories.items()}
    if shop is None:
        _store_memories(shop := create_shop(workspace, preview.shop), memories)
        return shop
    with locked(shop):
        if shop.revision != preview.revision:
            raise InputError.at("the shop", "was changed while the files were being read; import them again")
        _rename_orders(shop, preview.renamed)
        lines = [str(line_of(own)) for own in preview.differences if own.difference.outcome == "taken"]
        replace_document(shop, preview.shop, lines, _undoing(shop, preview))
        _store_memories(shop, memories)
    return shop


@restores("import")
def _take_back(workspace: Workspace, undo: Json) -> str:
    if not (shop := Shop.objects.within(workspace).filter(pk=undo["shop"]).first()):
        raise InputError.at("its shop", "has been deleted; bring that back first")
    with locked(shop):
        document = load_document(shop)
        document |= {key: old for key, (old, new) in undo["settings"].items() if document.get(key, "") == new}
        entries = {section: {own["name"]: own for own in document.get(section, [])} for section in SECTIONS}
        for section, name, before, after in undo["entries"]:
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
        _store_memories(shop, {(section, name): own for section, name, own in undo["memories"]})
        _rename_orders(shop, {new: old for old, new in undo["renamed"].items()})
    return shop.get_absolute_url()


def _undoing(shop: Shop, preview: Preview) -> Json:
    (before, memories), after, entries = _with_memories(shop), preview.shop.as_json(), []
    for section in SECTIONS:
        old, new = ({entry["name"]: entry for entry in own.get(section, [])} for own in (before, after))
        entries += [[section, key, old.get(key), new.get(key)] for key in old | new if old.get(key) != new.get(key)]
    touched = {*preview.memories, *((section, name) for section, name, _, new in entries if not new)}
    return {
        "way": "import",
        "shop": shop.pk,
        "settings": {key: [before.get(key), own] for key, own in preview.settings.items()},
        "entries": entries,
        "memories": [[*key, memories[key].as_json() if key in memories else None] for key in touched],
        "renamed": preview.renamed,
    }


def _with_memories(shop: Shop) -> tuple[Json, dict[Key, Memory]]:
    return load_document(shop), {
        (section, name): Memory.from_json(stored)
        for section in SECTIONS
        for name, stored in entries_of(shop, section).exclude(imported=None).values_list("name", "imported")
    }


def _store_memories(shop: Shop, memories: Mapping[Key, Json | None]) -> None:
    for section in SECTIONS:
        rows = [row for row in entries_of(shop, section).defer("imported") if (section, row.name) in memories]
        for row in rows:
            row.imported = memories[section, row.name]
        MODELS[section].objects.bulk_create(
            rows, update_conflicts=True, unique_fields=["pk"], update_fields=["imported"]
        )


def _renamed(base: Json, answers: Mapping[str, str]) -> dict[str, str]:
    names, renamed = {order["name"] for order in base.get("orders", [])}, dict[str, str]()
    for key, value in answers.items():
        old, new = key.removeprefix(MISSING), value.removeprefix(RENAMED)
        if value.startswith(RENAMED) and old in names and new not in names and new not in renamed.values():
            renamed[old] = new
    return renamed


def _rename_orders(shop: Shop, names: Mapping[str, str]) -> None:
    for order in shop.orders.filter(name__in=names):
        save_entry(shop, "orders", load_entry("orders", order) | {"name": names[order.name]}, order)


def _renames(names: Mapping[str, Mapping[str, str]]) -> Renames:
    return Renames({"section": key, "old": old, "new": new} for key, own in names.items() for old, new in own.items())


def _names_now(base: Json, memories: Mapping[Key, Memory]) -> dict[str, dict[str, str]]:
    """By section, for the names that files know and the shop has since changed."""
    taken = {(section, entry["name"]) for section in SECTIONS for entry in base.get(section, [])}
    names: dict[str, dict[str, str]] = {}
    for (section, name), memory in memories.items():
        if (section, memory.name) not in taken:
            names.setdefault(section, {})[memory.name] = name
    return names


def _with_centres_renamed(memories: dict[Key, Memory], names: Mapping[str, Mapping[str, str]]) -> dict[Key, Memory]:
    renames = _renames({"centres": names.get("centres", {})})
    return {
        key: replace(own, fields={path: renames.applied_to(value, path[-1]) for path, value in own.fields.items()})
        for key, own in memories.items()
    }


def _change(section: str, before: list[Json], after: list[Json]) -> Change:
    known = {entry["name"]: entry for entry in before}
    added = [entry["name"] for entry in after if entry["name"] not in known]
    updated = [entry["name"] for entry in after if entry != known.get(entry["name"], entry)]
    return Change(section, added, updated, len(after) - len(added) - len(updated))
