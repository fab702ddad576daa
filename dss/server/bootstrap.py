"""Brings Django up for a command."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.conf import settings
from django.core.management import call_command
from django.db import OperationalError, connection
from filelock import FileLock

from dss.errors import InputError
from dss.memory import collect_seldom

_MIGRATION_LOCK = 1996  # any number that other users of the database do not lock


def open_database(migrate: bool = True) -> None:
    """Set Django up and apply any migrations."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "dss.settings"
    collect_seldom()
    try:
        django.setup()
        with _turn_to_migrate():
            if migrate:
                call_command("migrate", verbosity=0, interactive=False)
    except OSError as error:
        raise InputError.at(str(error.filename), f"cannot be used as MAKEREADY_HOME: {error.strerror}") from None
    except OperationalError as error:
        raise InputError.at("the database", f"cannot be opened: {error}") from None


def database_in_words() -> str:
    database = connection.settings_dict
    if connection.vendor == "sqlite":
        return str(database["NAME"])
    return f"the PostgreSQL database {database['NAME']} on {database['HOST'] or 'this host'}"


@contextmanager
def _turn_to_migrate() -> Iterator[None]:
    """A server and its workers may all start at once."""
    if connection.vendor == "sqlite":
        with FileLock(settings.HOME / "migrating.lock"):
            yield
        return
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
        yield
    finally:
        connection.close()  # and with it the lock
