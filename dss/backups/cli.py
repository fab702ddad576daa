"""The commands `backup` and `restore`."""

from datetime import datetime
from pathlib import Path

import click

from dss.commands import FILE


@click.command()
@click.argument("file", type=FILE, required=False)
def backup(file: Path | None) -> None:
    """Save every workspace and account in FILE, by default named after the time. The server may go on serving."""
    from dss.server.bootstrap import database_in_words, open_database

    open_database(migrate=False)
    from dss.backups.saving import save_backup

    file = file or Path(f"makeready-{datetime.now():%Y-%m-%d-%H%M%S}.zip")
    rows = save_backup(file)
    click.echo(f"Saved {rows:,} rows of {database_in_words()} in {file}")


@click.command()
@click.argument("file", type=FILE)
@click.option("--replace", is_flag=True, help="Even if there are data already. They are backed up first.")
def restore(file: Path, replace: bool) -> None:
    """Put the backup in FILE into this install's database, whether SQLite or PostgreSQL: all of it, or nothing."""
    from dss.server.bootstrap import database_in_words, open_database

    open_database()
    from dss.backups.restoring import restore_backup

    rows, earlier = restore_backup(file, replace)
    click.echo(f"Restored {rows:,} rows into {database_in_words()}")
    if earlier:
        click.echo(f"What was there before is saved in {earlier}")
