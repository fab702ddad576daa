"""Importing files into a new or an existing shop: all of them, or nothing."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from dss.accounts.models import Workspace
from dss.documents import Json
from dss.errors import InputError
from dss.tables import File, Reading
from planning import documents
from planning.documents._shop import SECTIONS
from planning.formats._importing import shop_from
from planning.models import Shop
from planning.services.shops import create_shop, load_document, locked, replace_document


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


def preview_import(shop: Shop | None, files: Sequence[File], reading: Reading, settings: Json | None = None) -> Preview:
    """A new shop gets `settings` and the first file's name, unless the files say otherwise. Raises InputError."""
    base = load_document(shop) if shop else {}
    defaults = {"name": files[0].title} | {key: own for key, own in (settings or {}).items() if own}
    document = shop_from(files, reading, base or {key: value for key, value in defaults.items() if value})
    after = document.as_json()
    changes = [_change(section, base.get(section, []), after.get(section, [])) for section in SECTIONS]
    changed = {key: after.get(key, "") for key in ("name", "time_zone", "start") if after.get(key) != base.get(key)}
    return Preview(document, changes, changed, shop.revision if shop else None)


def _change(section: str, before: list[Json], after: list[Json]) -> Change:
    known = {entry["name"]: entry for entry in before}
    added = [entry["name"] for entry in after if entry["name"] not in known]
    updated = [entry["name"] for entry in after if entry != known.get(entry["name"], entry)]
    return Change(section, added, updated, len(after) - len(added) - len(updated))


def apply_import(workspace: Workspace, shop: Shop | None, preview: Preview) -> Shop:
    """Raises InputError, and stores nothing, if the shop has changed since the preview."""
    if shop is None:
        return create_shop(workspace, preview.shop)
    with locked(shop):
        if shop.revision != preview.revision:
            raise InputError.at("the shop", "was changed while the files were being read; import them again")
        replace_document(shop, preview.shop)
    return shop
