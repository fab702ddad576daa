"""Putting a backup into the database, in one transaction."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from django.conf import settings
from django.contrib.sessions.models import Session
from django.db import DatabaseError, OperationalError, connection, transaction
from django.utils import timezone
from pydantic_core import from_json

from dss.accounts.models import User
from dss.backups.manifest import Manifest, TableFacts, member_for, opened_backup
from dss.backups.saving import save_backup
from dss.backups.tables import converter, known_migrations, tables_after
from dss.errors import InputError
from dss.server.bootstrap import database_in_words

_BYTES_AT_ONCE = 2_000_000
_TRIES = 5


def restore_backup(path: Path, replace: bool = False) -> tuple[int, Path | None]:
    """The number of rows, and where what was replaced has been saved."""
    with opened_backup(path) as (_, manifest):
        is_older = manifest.migrations != known_migrations()
    earlier = None
    if User.objects.exists():
        if not replace:
            raise InputError.at(database_in_words(), "has data already; add --replace to put the backup in their place")
        save_backup(earlier := settings.HOME / f"before-restore-{timezone.now():%Y-%m-%d-%H%M%S-%f}.zip")
    with tempfile.TemporaryDirectory(dir=settings.HOME) as folder:
        return load(_upgraded(path, Path(folder)) if is_older else path), earlier


def _upgraded(path: Path, folder: Path) -> Path:
    """In a database of its own, so that the one in use is never migrated backwards."""
    apart = os.environ | {"MAKEREADY_HOME": str(folder), "DATABASE_URL": "", "REDIS_URL": ""}
    command = [sys.executable, "-m", "dss.backups.upgrading", str(path), str(folder / "upgraded.zip")]
    if (done := subprocess.run(command, env=apart, capture_output=True, text=True, check=False)).returncode:
        raise InputError.at(str(path), f"could not be brought up to this release: {done.stderr.strip()[-500:]}")
    return folder / "upgraded.zip"


def load(path: Path) -> int:
    """Into a database that has just the backup's migrations."""
    with opened_backup(path) as (archive, manifest):
        for tries_left in reversed(range(_TRIES)):
            try:
                _load(archive, manifest)
                break
            except DatabaseError as error:
                if not (tries_left and isinstance(error, OperationalError)):  # such as a deadlock with a request
                    raise InputError.at(str(path), f"was not restored, and nothing has changed: {error}") from None
    return sum(table.rows for table in manifest.tables.values())


@transaction.atomic
def _load(archive: ZipFile, manifest: Manifest) -> None:
    """Foreign keys are checked at the end, so the order of the tables does not matter."""
    tables = tables_after(manifest.migrations)
    names = [connection.ops.quote_name(model._meta.db_table) for model in tables.values()]
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(f"LOCK TABLE {', '.join(names)} IN EXCLUSIVE MODE")
        for name in names:
            cursor.execute(f"DELETE FROM {name}")
        for label, model in tables.items():
            for batch in _batches(archive, label, model, manifest.tables[label]):
                model.objects.bulk_create(batch)
        for name in names if connection.vendor == "postgresql" else ():
            # Only ever forwards, since a server that is running may remember an id.
            ids = "pg_get_serial_sequence(%s, 'id')"
            cursor.execute(f"SELECT setval({ids}, greatest(nextval({ids}), max(id))) FROM {name}", [name, name])
    Session.objects.all().delete()


def _batches(archive: ZipFile, label: str, model: Any, facts: TableFacts) -> Iterator[list[Any]]:
    convert, count = converter(model, facts.columns, to_json=False), 0
    with archive.open(member_for(label)) as member:
        while lines := member.readlines(_BYTES_AT_ONCE):
            count += len(lines)
            yield [model(**dict(zip(facts.columns, convert(from_json(line)), strict=True))) for line in lines]
    if count != facts.rows:
        raise ValueError
