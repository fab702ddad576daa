"""The local process pool, which runs parts beside the web server."""

import multiprocessing
import os
import threading
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import partial

from django.conf import settings
from django.db import connection

from dss.jobs import worker
from dss.jobs.models import UNFINISHED, Part, State
from dss.jobs.running import end_job

MOST_ATTEMPTS = 3
# One worker's death breaks the whole pool, so a part may be sent again without ever having run.
_MOST_DISPATCHES = 10
_MOST_WORKERS = 8


class LocalPool:
    """Workers are started as they are needed."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._executor: ProcessPoolExecutor | None = None
        self._stopping = False

    def start(self) -> None:
        """Have one worker compile the kernels now, and take up what the last server left unfinished."""
        self._stopping = False
        self._submit(0)
        Part.objects.filter(state=State.RUNNING).update(state=State.QUEUED)
        for part_id in Part.objects.filter(state=State.QUEUED).order_by("pk").values_list("pk", flat=True):
            self.dispatch(part_id)

    def stop(self) -> None:
        """End the workers at once. Their parts stay unfinished, for the next start."""
        self._stopping = True
        with self._lock:
            executor, self._executor = self._executor, None
        if executor:
            for process in multiprocessing.active_children():
                process.terminate()
            executor.shutdown(cancel_futures=True)

    def dispatch(self, part_id: int, count: int = 1) -> None:
        self._submit(part_id).add_done_callback(partial(self._check_outcome, part_id, count))

    def _submit(self, part_id: int) -> Future[None]:
        with self._lock:
            if self._executor:
                try:
                    return self._executor.submit(worker.work, part_id)
                except BrokenProcessPool:
                    pass
            # Spawned, since a fork would share the server's threads and database connections.
            self._executor = ProcessPoolExecutor(
                min(_MOST_WORKERS, os.cpu_count() or 1),
                multiprocessing.get_context("spawn"),
                initializer=worker.begin,
                initargs=(settings.DATABASES,),
            )
            return self._executor.submit(worker.work, part_id)

    def _check_outcome(self, part_id: int, count: int, future: Future[None]) -> None:
        if not self._stopping and not future.cancelled() and future.exception():
            # Not in this thread, which belongs to the broken pool and may hold its lock.
            threading.Thread(target=self._retry, args=(part_id, count), daemon=True).start()

    def _retry(self, part_id: int, count: int) -> None:
        try:
            part = Part.objects.filter(pk=part_id, state__in=UNFINISHED).first()
            if part and (part.attempts >= MOST_ATTEMPTS or count >= _MOST_DISPATCHES):
                end_job(part.job_id, State.FAILED, "The worker process kept dying, perhaps for lack of memory.")
            elif part and not self._stopping:
                Part.objects.filter(pk=part_id, state=State.RUNNING).update(state=State.QUEUED)
                self.dispatch(part_id, count + 1)
        finally:
            connection.close()


pool = LocalPool()
