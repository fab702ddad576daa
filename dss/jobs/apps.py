from django.apps import AppConfig
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.signals import connection_created
from django.utils.module_loading import autodiscover_modules


class JobsConfig(AppConfig):
    name = "dss.jobs"

    def ready(self) -> None:
        autodiscover_modules("jobs")  # each area registers its kinds of job
        connection_created.connect(_limit_abandoned_locks)


def _limit_abandoned_locks(connection: BaseDatabaseWrapper, **signal: object) -> None:
    """A host that vanishes in mid-transaction would keep its job's lock for hours, until TCP gave up on it."""
    if connection.vendor == "postgresql":
        connection.connection.execute(
            "SET tcp_keepalives_idle = 5; SET tcp_keepalives_interval = 2; SET tcp_keepalives_count = 3;"
            "SET idle_in_transaction_session_timeout = '2min'"
        )
