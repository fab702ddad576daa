"""The `worker` command."""

import os
import socket
import sys

import click

from dss.errors import InputError


@click.command()
@click.option(
    "-c",
    "--concurrency",
    default=1,
    show_default=True,
    type=click.IntRange(1, 256),
    help="Parts at once, each on a core of its own.",
)
@click.option("--check", is_flag=True, help="Start nothing, and exit with 1 unless a worker is alive on this host.")
def worker(concurrency: int, check: bool) -> None:
    """Run the server's jobs as a Celery worker.

    It needs the server's REDIS_URL and DATABASE_URL. With SQLite it needs the server's host and MAKEREADY_HOME.
    """
    from dss.server.bootstrap import database_in_words, open_database

    if not os.environ.get("REDIS_URL"):
        raise InputError.at("REDIS_URL", "is not set. Without Redis, `makeready serve` runs the jobs itself.")
    open_database(migrate=not check)
    if check:
        from dss.jobs.models import Worker

        names = Worker.objects.alive().filter(host=socket.gethostname()).values_list("name", flat=True)
        click.echo(f"Alive: {', '.join(names)}" if names else "No worker is alive on this host.")
        sys.exit(0 if names else 1)
    from dss.jobs.celery_worker import run_worker

    run_worker(concurrency, lambda name: click.echo(f"Worker {name} is ready for the jobs in {database_in_words()}"))
