"""Importing files into a new or an existing shop: all of them, or nothing."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from pathlib import PurePath
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from dss.accounts.models import Workspace
from dss.documents import MAX_NAME_LENGTH, Json
from dss.errors import InputError
from dss.tables import File, ReadOptions
from planning.documents._shop import SECTIONS
from planning.formats import ShopImport, import_shop
from planning.models import Shop, Upload, UploadedFile
from planning.services.shops import create_shop, load_document, locked, replace_document

_UPLOAD_LIFETIME = timedelta(days=1)


class Change(NamedTuple):
    section: str
    added: int
    updated: int
    unchanged: int


@dataclass
class Preview:
    """What an import would do."""

    outcome: ShopImport
    changes: list[Change]
    settings: Json  # those of name, time zone and start that it would set
    revision: int | None  # of the shop that it was laid over


def preview_import(shop: Shop | None, files: Sequence[File], options: ReadOptions, time_zone: str = "") -> Preview:
    """A new shop is named after the first file and gets `time_zone`, unless the files say otherwise."""
    base = load_document(shop) if shop else {}
    defaults = {"name": PurePath(files[0].name).stem[:MAX_NAME_LENGTH], "time_zone": time_zone}
    outcome = import_shop(files, base=base or {key: value for key, value in defaults.items() if value}, options=options)
    after = outcome.shop.as_json() if outcome.shop else base
    changes = [_change(section, base.get(section, []), after.get(section, [])) for section in SECTIONS]
    settings = {key: after.get(key, "") for key in ("name", "time_zone", "start") if after.get(key) != base.get(key)}
    return Preview(outcome, changes, settings, shop.revision if shop else None)


def _change(section: str, before: list[Json], after: list[Json]) -> Change:
    known = {entry["name"]: entry for entry in before}
    added = sum(entry["name"] not in known for entry in after)
    unchanged = sum(entry == known.get(entry["name"]) for entry in after)
    return Change(section, added, len(after) - added - unchanged, unchanged)


def apply_import(workspace: Workspace, shop: Shop | None, preview: Preview) -> Shop:
    """Raises InputError, and stores nothing, if the files have any fault."""
    if preview.outcome.shop is None:
        raise InputError(preview.outcome.problems)
    if shop is None:
        return create_shop(workspace, preview.outcome.shop)
    with locked(shop):
        if shop.revision != preview.revision:
            raise InputError.at("the shop", "was changed while the files were being read; import them again")
        replace_document(shop, preview.outcome.shop)
    return shop


@transaction.atomic
def keep_upload(workspace: Workspace, shop: Shop | None, files: Sequence[File], time_zone: str) -> Upload:
    Upload.objects.within(workspace).filter(created__lt=timezone.now() - _UPLOAD_LIFETIME).delete()
    upload = Upload.objects.create(workspace=workspace, shop=shop, time_zone=time_zone)
    UploadedFile.objects.bulk_create(UploadedFile(upload=upload, name=name, data=data) for name, data in files)
    return upload


def files_of(upload: Upload) -> list[File]:
    return [File(file.name, bytes(file.data)) for file in upload.files.order_by("pk")]


def discard_upload(upload: Upload) -> None:
    upload.delete()
