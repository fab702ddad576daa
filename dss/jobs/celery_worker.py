"""`makeready worker`: a crew that Celery wakes.

Celery's tasks run on threads, which hand each part to one of the crew's processes. Celery's own processes could not be
killed one by one on a cancel, nor say what a part died of, nor be lent to a short job while a search holds them all.
"""

import os
import socket
import warnings
from collections.abc import Callable

from celery import signals
from celery.exceptions import SecurityWarning
from celery.worker import state
from celery.worker.consumer import Consumer
from kombu import Connection

from dss.celery import TAKE_PARTS, app
from dss.jobs.caller import Caller
from dss.jobs.crew import Crew
from dss.memory import tune_memory


class _EagerConsumer(Consumer):  # type: ignore[misc]
    def ensure_connected(self, conn: Connection) -> Connection:
        """Try every second for ever. Celery would come to wait half a minute, and log each try."""
        conn.ensure_connection(interval_start=1, interval_step=0, interval_max=1, callback=state.maybe_shutdown)
        return conn


def run_worker(concurrency: int, announce: Callable[[str], None]) -> None:
    caller = Caller()
    crew = Crew(
        f"{socket.gethostname()}:{os.getpid()}", concurrency, concurrency, caller.call, lambda: caller.is_cut_off
    )

    def take_parts() -> None:
        crew.work()

    def give_parts_back(**signal: object) -> None:
        crew.begin_stopping()

    app.task(take_parts, name=TAKE_PARTS)
    signals.worker_shutting_down.connect(give_parts_back)
    signals.setup_logging.connect(lambda **_: None, weak=False)  # which leaves logging as Django set it
    warnings.filterwarnings("ignore", category=SecurityWarning)  # as root, it advises an option that is not ours
    worker = app.Worker(
        hostname=f"makeready@{crew.name}",
        pool_cls="threads",
        consumer_cls=_EagerConsumer,
        concurrency=concurrency,
        quiet=True,
        without_gossip=True,
        without_heartbeat=True,
        without_mingle=True,
    )
    tune_memory()
    try:
        crew.start()
        crew.processes.precompile()
        caller.call(concurrency)
        announce(crew.name)
        worker.start()
    finally:
        crew.stop()
