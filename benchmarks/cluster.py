"""Celery workers on a Redis and a PostgreSQL of their own, for the benchmarks of jobs."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

import psutil
import psycopg

from benchmarks.common import random_study
from tests.cluster.cluster import Cluster
from tests.services import PostgreSQL, Redis

_IDLE_PER_CENT = 10


class Timing(NamedTuple):
    seconds: float  # from the job's row being made to its result being stored
    result: dict[str, Any]
    attempts: list[dict[str, Any]]


@contextmanager
def running_cluster() -> Iterator[Any]:
    with (
        tempfile.TemporaryDirectory() as folder,
        PostgreSQL(durable=True) as postgresql,
        Redis() as redis,
        Cluster(Path(folder), redis.url, postgresql.url) as cluster,
    ):
        yield cluster


def staff(cluster: Any, workers: int) -> None:
    """With their kernels loaded, and the cores quiet again."""
    cluster.staff(workers)
    for function, method in (("gaussian", "promethee"), ("linear", "electre3")):
        timed_run(cluster, stored(cluster, random_study(1500, 40, function)), {"method": method})
    while psutil.cpu_percent(0.5) > _IDLE_PER_CENT:
        pass


def stored(cluster: Any, study: dict[str, Any]) -> int:
    return int(cluster.post("studies/", study | {"performances": study["performances"].tolist()})["id"])


def timed_run(cluster: Any, study: int, options: dict[str, Any]) -> Timing:
    """It watches the database, since asking the server again and again would take a share of the two cores."""
    number = cluster.post(f"studies/{study}/runs/", options)["id"]
    with psycopg.connect(cluster.environment["DATABASE_URL"], autocommit=True) as database:
        while database.execute("SELECT 1 FROM jobs_job WHERE id = %s AND finished IS NULL", [number]).fetchone():
            time.sleep(0.05)
    job = cluster.finished(number)
    if job["state"] != "done":
        raise SystemExit(job["error"])
    seconds = (datetime.fromisoformat(job["finished"]) - datetime.fromisoformat(job["created"])).total_seconds()
    return Timing(seconds, job["result"], cluster.attempts(number))
