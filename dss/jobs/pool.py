"""The local process pool, which runs parts beside the web server."""

import logging
import multiprocessing
import os
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from queue import Empty, SimpleQueue

from django.conf import settings
from django.db import connection

from dss.jobs import worker
from dss.jobs.models import Part, State
from dss.jobs.running import end_job

MOST_ATTEMPTS = 3
_SECONDS_A_SPARE_WORKER_STAYS = 600

logger = logging.getLogger(__name__)


def _new_worker() -> ProcessPoolExecutor:
    # Spawned, since a fork would share the server's threads and database connections.
    context = multiprocessing.get_context("spawn")
    return ProcessPoolExecutor(1, context, initializer=worker.begin, initargs=(settings.DATABASES,))


class LocalPool:
    """One worker is always ready. Others start when it is busy, and leave when they have long been idle.

    Each worker has an executor of its own, because a death breaks its whole executor.
    """

    size = max(2, min(8, os.cpu_count() or 1))

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._waiting: SimpleQueue[int | None] = SimpleQueue()
        self._idle: list[tuple[ProcessPoolExecutor, float]] = []  # with the time each fell idle, the latest last
        self._runners: list[threading.Thread] = []
        self._stopping = False

    def start(self) -> None:
        """Start the first worker, and take up what the last server left unfinished."""
        first = _new_worker()
        first.submit(int)
        self._idle.append((first, time.monotonic()))
        Part.objects.filter(state=State.RUNNING).update(state=State.QUEUED)
        for part_id in Part.objects.filter(state=State.QUEUED).order_by("pk").values_list("pk", flat=True):
            self.dispatch(part_id)

    def precompile(self) -> None:
        """Fill the cache of kernels, in a process of its own, since compiling takes memory that is never given back."""
        compiler = _new_worker()
        compiler.submit(worker.precompile)
        compiler.shutdown(wait=False)

    def dispatch(self, part_id: int) -> None:
        with self._lock:
            while len(self._runners) < self.size:
                self._runners.append(threading.Thread(target=self._serve, daemon=True))
                self._runners[-1].start()
        self._waiting.put(part_id)

    def stop(self) -> None:
        """End the workers at once. Their parts stay unfinished, for the next start."""
        self._stopping = True
        for _ in self._runners:
            self._waiting.put(None)
        while multiprocessing.active_children() or any(runner.is_alive() for runner in self._runners):
            for process in multiprocessing.active_children():
                process.terminate()
            time.sleep(0.01)
        self._idle, self._runners, self._stopping = [], [], False

    def _serve(self) -> None:
        while True:
            try:
                part_id = self._waiting.get(timeout=_SECONDS_A_SPARE_WORKER_STAYS / 4)
            except Empty:
                self._retire_spare_workers()
                continue
            if part_id is None:
                return
            try:
                self._run(part_id)
            except Exception:
                logger.exception("Part %s is left for the next start", part_id)
            finally:
                connection.close()

    def _run(self, part_id: int) -> None:
        for _ in range(MOST_ATTEMPTS):
            if self._stopping:
                return
            with self._lock:
                executor = self._idle.pop()[0] if self._idle else _new_worker()
            try:
                executor.submit(worker.work, part_id).result()
            except BrokenProcessPool:
                Part.objects.filter(pk=part_id, state=State.RUNNING).update(state=State.QUEUED)
            else:
                with self._lock:
                    self._idle.append((executor, time.monotonic()))
                return
        if not self._stopping:
            job_id = Part.objects.values_list("job", flat=True).get(pk=part_id)
            end_job(job_id, State.FAILED, "The worker process kept dying, perhaps for lack of memory.")

    def _retire_spare_workers(self) -> None:
        with self._lock:
            while len(self._idle) > 1 and time.monotonic() - self._idle[0][1] > _SECONDS_A_SPARE_WORKER_STAYS:
                self._idle.pop(0)[0].shutdown(wait=False)


pool = LocalPool()
