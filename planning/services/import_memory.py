"""What a merge compares with: what earlier imports said, or what the shop was when it was exported."""

from collections.abc import Mapping
from dataclasses import replace

from dss.documents import Json
from dss.tables import Reading
from planning.documents._fingerprint import ExportedEntry, Fingerprint
from planning.documents._merging import Memory
from planning.documents._reimport import Key
from planning.documents._renaming import Renames
from planning.documents._shop import SECTIONS
from planning.formats._shop_tables import document_workbook, fingerprint_in
from planning.models import Shop
from planning.services.shops import entries_of, load_document
from planning.services.storing import MODELS


def with_memories(shop: Shop) -> tuple[Json, dict[Key, Memory]]:
    return load_document(shop), {
        (section, name): Memory.from_json(stored)
        for section in SECTIONS
        for name, stored in entries_of(shop, section).exclude(imported=None).values_list("name", "imported")
    }


def store_memories(shop: Shop, memories: Mapping[Key, Json | None]) -> None:
    for section in SECTIONS:
        rows = [row for row in entries_of(shop, section).defer("imported") if (section, row.name) in memories]
        for row in rows:
            row.imported = memories[section, row.name]
        MODELS[section].objects.bulk_create(
            rows, update_conflicts=True, unique_fields=["pk"], update_fields=["imported"]
        )


def workbook_of(shop: Shop) -> bytes:
    document = load_document(shop)
    return document_workbook(document, Fingerprint.of(_identity(shop), shop.revision, document))


def own_export(shop: Shop | None, read: Reading) -> Fingerprint | None:
    found = fingerprint_in(read.sheets_read)
    return found if shop and found and found.shop == _identity(shop) else None


def exported_entries(
    shop: Shop | None, base: Json, read: Reading, renamed: Mapping[str, str]
) -> dict[Key, ExportedEntry]:
    """By their names as they now are, those that were in the shop when it gave these files."""
    if not (shop and (fingerprint := own_export(shop, read))):
        return {}
    names = shop.renames_since(fingerprint.revision).in_use()
    then = {(section, now): old for section, own in names.items() for old, now in own.items()}
    then |= {("orders", new): then.get(("orders", old), old) for old, new in renamed.items()}
    keys = ((section, entry["name"]) for section in SECTIONS for entry in base.get(section, []))
    return {key: own for key in keys if (own := fingerprint.entry(key[0], then.get(key, key[1])))}


def names_since_imports(base: Json, memories: Mapping[Key, Memory]) -> dict[str, dict[str, str]]:
    """By section, for the names that files know and the shop has since changed."""
    taken = {(section, entry["name"]) for section in SECTIONS for entry in base.get(section, [])}
    names: dict[str, dict[str, str]] = {}
    for (section, name), memory in memories.items():
        if (section, memory.name) not in taken:
            names.setdefault(section, {})[memory.name] = name
    return names


def with_centres_renamed(memories: dict[Key, Memory], names: Mapping[str, Mapping[str, str]]) -> dict[Key, Memory]:
    renames = renames_of({"centres": names.get("centres", {})})
    return {
        key: replace(own, fields={path: renames.applied_to(value, path[-1]) for path, value in own.fields.items()})
        for key, own in memories.items()
    }


def renames_of(names: Mapping[str, Mapping[str, str]]) -> Renames:
    return Renames({"section": key, "old": old, "new": new} for key, own in names.items() for old, new in own.items())


def _identity(shop: Shop) -> str:
    return f"{shop.pk}-{shop.created:%Y%m%d%H%M%S}"
