"""Run by `restore` on an empty database: loads an old backup as it was, migrates it, and saves it again."""

import sys
from pathlib import Path

from dss.errors import InputError
from dss.server.bootstrap import open_database


def upgrade(old: Path, new: Path) -> None:
    open_database(migrate=False)
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor

    from dss.backups.manifest import opened_backup
    from dss.backups.restoring import load
    from dss.backups.saving import save_backup

    with opened_backup(old) as (_, manifest):
        last_of_each_app = dict(sorted(manifest.migrations))
    MigrationExecutor(connection).migrate(list(last_of_each_app.items()))
    load(old)
    open_database()
    save_backup(new)


if __name__ == "__main__":
    try:
        upgrade(*map(Path, sys.argv[1:]))
    except InputError as error:
        sys.exit(error.problems[0].message)
