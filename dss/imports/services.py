"""Keeping files while they are previewed, and importing them once."""

import hashlib
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from dss.accounts.middleware import MemberRequest
from dss.documents import Json, parse
from dss.imports.importer import Importer, importer_of_kind
from dss.imports.models import Upload, UploadedFile
from dss.imports.remembering import remember, remembered_options
from dss.tables import File, Reading, ReadOptions

FILES_KEPT = timedelta(days=1)
_ROWS_KEPT = timedelta(days=90)


def keep_upload(importer: Importer, files: Sequence[File], pasted: Sequence[File] = ()) -> Upload:
    workspace, digest = importer.workspace, hashlib.sha256(b"\0".join(sorted(own.data for own in [*files, *pasted])))
    options = remembered_options(workspace, importer.kind, [*files, *pasted])
    about = {"kind": importer.kind, "target": importer.target, "settings": importer.settings, "options": options}
    with transaction.atomic():
        earlier = Upload.objects.within(workspace)
        UploadedFile.objects.filter(upload__in=earlier.filter(created__lt=timezone.now() - FILES_KEPT)).delete()
        earlier.filter(created__lt=timezone.now() - _ROWS_KEPT).delete()
        upload = Upload.objects.create(
            workspace=workspace, is_remembered=bool(options), digest=digest.hexdigest(), **about
        )
        UploadedFile.objects.bulk_create(
            UploadedFile(
                upload=upload, name=file.name.replace("\0", "")[:255], data=file.data, is_pasted=file in pasted
            )
            for file in [*files, *pasted]
        )
    return upload


def importer_of(upload: Upload) -> Importer:
    return importer_of_kind(upload.kind)(upload.workspace, upload.target, upload.settings)


def files_of(upload: Upload) -> list[File]:
    return [File(file.name, bytes(file.data)) for file in upload.files.order_by("pk")]


def reading_of(upload: Upload) -> Reading:
    return Reading(parse(ReadOptions, upload.options))


def same_files_imported(upload: Upload) -> Upload | None:
    """The last time that they made something new, as they would again."""
    others = Upload.objects.within(upload.workspace).filter(kind=upload.kind, digest=upload.digest, target=None)
    return None if upload.target else others.exclude(imported=None).order_by("imported").last()


@transaction.atomic
def change_choices(
    upload: Upload, changes: Sequence[tuple[list[str], Any]], settings: Json, texts: dict[int, str]
) -> None:
    """Each change is a path in the options, and a value or None. Raises InputError, and then changes nothing."""
    upload.refresh_from_db(from_queryset=Upload.objects.select_for_update())
    for path, value in changes:
        upload.options = _changed(upload.options, path, value)
        upload.is_remembered &= bool(path)
    parse(ReadOptions, upload.options)
    upload.settings |= settings
    upload.save()
    for pk, text in texts.items():
        upload.files.filter(pk=pk, is_pasted=True).update(data=text.encode())


def _changed(options: Any, path: list[str], value: Any) -> Any:
    if not path:
        return value
    key, own = path[0], options if isinstance(options, dict) else {}
    # Another kind of table has other fields, and another encoding spells the headings otherwise.
    stale = {"table": ("columns", "units"), "encoding": ("sheets",)}.get(key, ()) if len(path) == 1 else ()
    kept = {name: said for name, said in own.items() if name != key and name not in stale}
    return kept if (changed := _changed(own.get(key), path[1:], value)) is None else kept | {key: changed}


def import_once(request: MemberRequest, upload: Upload, importer: Importer, document: Any, reading: Reading) -> None:
    """Whoever comes second finds it imported. Raises InputError."""
    with transaction.atomic():
        upload.refresh_from_db(from_queryset=Upload.objects.select_for_update())
        if upload.imported:
            return
        upload.result_url, upload.imported = importer.store(request, document), timezone.now()
        upload.save()
        upload.files.all().delete()
        remember(upload.workspace, upload.kind, reading)
    importer.stored()
