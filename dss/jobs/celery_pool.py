"""The server's side of Celery."""

import threading

from django.db.models import Sum

from dss.jobs.caller import Caller
from dss.jobs.models import Worker
from dss.jobs.processes import Processes
from dss.jobs.sweeping import Sweeper

_NO_WORKER = 'No worker is running. Jobs wait, and lose nothing, until one is started with "makeready worker".'
_NO_REDIS = "Redis does not answer. New jobs wait, and lose nothing, until it is back."
_NONE_HEARS = "Redis does not answer any worker. Jobs wait, and lose nothing; the workers' logs have the cause."


class CeleryPool:
    def __init__(self) -> None:
        self._caller, self._processes, self._stopping = Caller(), Processes(kept=0), threading.Event()

    @property
    def size(self) -> int:
        return Worker.objects.alive().aggregate(lanes=Sum("concurrency"))["lanes"] or 1

    def start(self) -> None:
        self._caller.call(0)
        Sweeper().start(self._stopping)  # for when the last worker has died

    def precompile(self) -> None:
        """The desk and the sliders need kernels here too."""
        self._processes.precompile()

    def wake(self, workers: int) -> None:
        self._caller.call(min(workers, self.size))

    def troubles(self) -> list[str]:
        cut_off = list(Worker.objects.alive().values_list("is_cut_off", flat=True))
        if self._caller.is_cut_off:
            return [_NO_REDIS] if cut_off else [_NO_REDIS, _NO_WORKER]
        if not cut_off:
            return [_NO_WORKER]
        return [_NONE_HEARS] if all(cut_off) else []

    def stop(self) -> None:
        self._stopping.set()
        self._processes.stop()
