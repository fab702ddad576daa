"""A backup is a ZIP file of this manifest and, for each table, a line of JSON for each row."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import BadZipFile, ZipFile
from zlib import error as ZlibError  # noqa: N812

from pydantic import BaseModel

from dss.backups.tables import Migration, known_migrations
from dss.documents import load_json
from dss.errors import InputError

FORMAT_VERSION = 1
MANIFEST = "manifest.json"


class TableFacts(BaseModel):
    columns: list[str]
    rows: int


class Manifest(BaseModel):
    format_version: int
    release: str
    created: str
    migrations: set[Migration]
    tables: dict[str, TableFacts]


def member_for(label: str) -> str:
    return f"tables/{label}.jsonl"


@contextmanager
def opened_backup(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    """Damage that is met while it is open becomes an InputError too."""
    try:
        with ZipFile(path) as archive:
            given = load_json(archive.read(MANIFEST))
            if given["format_version"] > FORMAT_VERSION or {*map(tuple, given["migrations"])} - known_migrations():
                raise InputError.at(
                    str(path), f"was made by a later release, {given['release']}; upgrade Makeready first"
                )
            yield archive, Manifest.model_validate(given)
    except InputError:
        raise
    except OSError as error:
        raise InputError.at(str(path), f"cannot be read: {error.strerror}") from None
    except (BadZipFile, ZlibError, EOFError, KeyError, TypeError, ValueError):
        raise InputError.at(str(path), "is damaged, or is no backup of Makeready's") from None
