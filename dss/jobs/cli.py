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
@click.option("--check", is_flag=True, help="Start nothing, and exit with 1 unless a worker here is healthy.")
def worker(concurrency: int, check: bool) -> None:
    """Run the server's jobs as a Celery worker.

    It needs the server's REDIS_URL and DATABASE_URL. With SQLite it needs the server's host and MAKEREADY_HOME.
    """
    from dss.server.bootstrap import database_in_words, open_database

    if not os.environ.get("REDIS_URL"):
        raise InputError.at("REDIS_URL", "is not set. Without Redis, `makeready serve` runs the jobs itself.")
    open_database(migrate=not check)
    if check:
        names = _healthy_workers_here()
        click.echo(f"Healthy: {', '.join(names)}" if names else "No worker on this host is alive and reaches Redis.")
        sys.exit(0 if names else 1)
    from dss.jobs.celery_worker import run_worker

    run_worker(concurrency, lambda name: click.echo(f"Worker {name} is ready for the jobs in {database_in_words()}"))


def _healthy_workers_here() -> list[str]:
    from django.db import connection

    from dss.jobs.models import Worker

    if Worker._meta.db_table not in connection.introspection.table_names():
        return []
    here = Worker.objects.alive().filter(host=socket.gethostname(), is_cut_off=False)
    return list(here.values_list("name", flat=True))
