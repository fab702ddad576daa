"""Writing a backup from one moment of the database, while others go on writing to it."""

import tempfile
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile, is_zipfile

from django.utils import timezone
from pydantic_core import to_json

from dss import __version__
from dss.backups.manifest import FORMAT_VERSION, MANIFEST, Manifest, TableFacts, member_for
from dss.backups.tables import applied_migrations, converter, is_bulky, known_migrations, tables_after
from dss.errors import InputError
from dss.server.bootstrap import database_in_words
from dss.server.snapshots import snapshot


def save_backup(path: Path) -> int:
    """The file appears only once it is whole, and only its owner can read it. Returns the number of rows."""
    if path.exists() and not _is_a_backup(path):
        raise InputError.at(str(path), "is there already, and is no backup; choose another name")
    try:
        with tempfile.NamedTemporaryFile(dir=path.parent, prefix=".makeready-", delete=False) as draft:
            try:
                with snapshot():
                    rows = _write(draft)
                draft.close()
                Path(draft.name).replace(path)
            finally:
                Path(draft.name).unlink(missing_ok=True)
    except OSError as error:
        raise InputError.at(str(path), f"cannot be written: {error.strerror}") from None
    return rows


def _is_a_backup(path: Path) -> bool:
    if not is_zipfile(path):
        return False
    with ZipFile(path) as archive:
        return MANIFEST in archive.namelist()


def _write(file: IO[bytes]) -> int:
    migrations = applied_migrations()
    if not migrations or migrations - known_migrations():
        cause = "was last used by a later release; back it up with that" if migrations else "holds nothing yet"
        raise InputError.at(database_in_words(), cause)
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        tables = {label: _write_table(archive, label, model) for label, model in tables_after(migrations).items()}
        about = {"format_version": FORMAT_VERSION, "release": __version__, "created": timezone.now().isoformat()}
        archive.writestr(MANIFEST, Manifest(**about, migrations=migrations, tables=tables).model_dump_json(indent=1))
    return sum(table.rows for table in tables.values())


def _write_table(archive: ZipFile, label: str, model: Any) -> TableFacts:
    facts = TableFacts(columns=[field.attname for field in model._meta.concrete_fields], rows=0)
    convert, rows = (
        converter(model, facts.columns, to_json=True),
        model.objects.order_by("pk").values_list(*facts.columns),
    )
    with archive.open(member_for(label), "w", force_zip64=True) as member:
        for row in rows.iterator(20 if is_bulky(model) else 5_000):
            member.write(to_json(convert(row)) + b"\n")
            facts.rows += 1
    return facts
