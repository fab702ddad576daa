"""Threads that look after the jobs."""

import logging
import threading
from collections.abc import Callable

from django.db import connection

from dss.jobs.running import DATABASE_TROUBLE

logger = logging.getLogger(__name__)


def repeat(
    chore: Callable[[], None], seconds: float, until: threading.Event, stays_connected: bool = True
) -> threading.Thread:
    """Do it with pauses between, whatever goes wrong. A fault that lasts is logged once."""

    def keep_at_it() -> None:
        is_failing = False
        while not until.wait(seconds):
            try:
                chore()
                is_failing = False
            except Exception as error:
                if not is_failing:
                    log_fault(error)
                is_failing = True
            if is_failing or not stays_connected:
                connection.close()
        connection.close()

    thread = threading.Thread(target=keep_at_it, daemon=True)
    thread.start()
    return thread


def log_fault(error: Exception) -> None:
    if isinstance(error, DATABASE_TROUBLE):
        logger.warning("Jobs wait for the database: %s", str(error).partition("\n")[0])
    else:
        logger.error("Looking after the jobs failed, and will be tried again", exc_info=error)
