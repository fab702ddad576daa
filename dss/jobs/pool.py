"""Where the server's jobs run: beside it, or with REDIS_URL on Celery workers."""

from typing import Protocol

from django.conf import settings


class Pool(Protocol):
    @property
    def size(self) -> int:
        """How many parts can run at once."""

    def start(self) -> None: ...

    def precompile(self) -> None: ...

    def wake(self, workers: int) -> None:
        """Tell so many that parts are waiting. It never blocks or fails; a call that is lost is made up for."""

    def troubles(self) -> list[str]:
        """Why nothing can start, in sentences."""

    def stop(self) -> None: ...


def _chosen_pool() -> Pool:
    if settings.REDIS_URL:
        from dss.jobs.celery_pool import CeleryPool

        return CeleryPool()
    from dss.jobs.local_pool import LocalPool

    return LocalPool()


pool = _chosen_pool()
