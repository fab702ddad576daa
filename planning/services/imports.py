"""Importing files into a new or an existing shop: all of them, or nothing."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db import transaction

from dss.accounts.models import Workspace
from dss.documents import Json
from dss.errors import InputError
from dss.tables import File, Reading
from planning import documents
from planning.documents._merging import Memory
from planning.documents._reimport import EntryDifference, Key, marked_finished, merge_shop, missing_orders
from planning.documents._shop import SECTIONS
from planning.documents._times import moment_text
from planning.formats._importing import files_over
from planning.formats._merge_words import line_of
from planning.formats._respelling import NamesNow
from planning.models import Shop
from planning.services.import_memory import (
    exported_entries,
    names_since_imports,
    own_export,
    renames_of,
    store_memories,
    with_centres_renamed,
    with_memories,
)
from planning.services.import_undoing import rename_orders, undoing_of
from planning.services.loading import earlier_templates
from planning.services.shops import create_shop, locked, replace_document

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
    begun: Collection[str] = ()  # the orders that had actual times before it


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
    base, memories = with_memories(shop) if shop else ({}, {})
    renamed = _renamed(base, answers or {})
    base = renames_of({"orders": renamed}).applied_to(base)
    memories = {
        (key[0], renamed.get(key[1], key[1])) if key[0] == "orders" else key: own for key, own in memories.items()
    }
    defaults = {key: own for key, own in [("name", files[0].title), *(settings or {}).items()] if own}
    names_in_tables = names_since_imports(base, memories) if answers is not None else {}

    def names_now() -> NamesNow:
        own = own_export(shop, read) if answers is not None else None
        return shop.renames_since(own.revision).in_use() if shop and own else names_in_tables

    earlier = earlier_templates(shop) if shop else {}
    document, topics = files_over(files, read, base or defaults, names_now, earlier)
    exported = exported_entries(shop, base, read, renamed)
    merge = merge_shop(
        base, document.as_json(), topics, with_centres_renamed(memories, names_in_tables), answers, exported, earlier
    )
    missing = missing_orders(base, topics, exported or memories)
    for warning in merge.warnings:
        read.warn(warning)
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
        {order["name"] for order in base.get("orders", []) if order.get("progress")},
    )


@transaction.atomic
def apply_import(workspace: Workspace, shop: Shop | None, preview: Preview) -> Shop:
    """Raises InputError, and stores nothing, if the shop has changed since the preview."""
    memories = {key: own.as_json() for key, own in preview.memories.items()}
    if shop is None:
        store_memories(shop := create_shop(workspace, preview.shop), memories)
        return shop
    with locked(shop):
        if shop.revision != preview.revision:
            raise InputError.at("the shop", "was changed while the files were being read; import them again")
        rename_orders(shop, preview.renamed)
        undo = undoing_of(shop, preview.shop.as_json(), preview.settings, preview.memories, preview.renamed)
        lines = [str(line_of(own)) for own in preview.differences if own.difference.outcome == "taken"]
        replace_document(shop, preview.shop, lines, undo)
        store_memories(shop, memories)
    return shop


def _renamed(base: Json, answers: Mapping[str, str]) -> dict[str, str]:
    names, renamed = {order["name"] for order in base.get("orders", [])}, dict[str, str]()
    for key, value in answers.items():
        old, new = key.removeprefix(MISSING), value.removeprefix(RENAMED)
        if value.startswith(RENAMED) and old in names and new not in names and new not in renamed.values():
            renamed[old] = new
    return renamed


def _change(section: str, before: list[Json], after: list[Json]) -> Change:
    known = {entry["name"]: entry for entry in before}
    added = [entry["name"] for entry in after if entry["name"] not in known]
    updated = [entry["name"] for entry in after if entry != known.get(entry["name"], entry)]
    return Change(section, added, updated, len(after) - len(added) - len(updated))
