"""Sends Celery's messages from a thread, so that a Redis that is down or frozen holds nobody up."""

import logging
import threading
from contextlib import suppress

from kombu import Connection

from dss.celery import TAKE_PARTS, app

_SECONDS_BETWEEN_PINGS = 1

logger = logging.getLogger(__name__)


class Caller:
    def __init__(self) -> None:
        self.is_cut_off = False
        self._owed, self._changed = 0, threading.Condition()
        self._thread = threading.Thread(target=self._keep_in_touch, daemon=True)

    def call(self, workers: int) -> None:
        with self._changed:
            self._owed = max(self._owed, workers)
            self._changed.notify()
            if not self._thread.ident:
                self._thread.start()

    def _keep_in_touch(self) -> None:
        while True:
            redis = app.connection_for_write()
            try:
                redis.ensure_connection(max_retries=0)
                while True:
                    self._speak(redis)
            except Exception as error:
                if not self.is_cut_off:
                    logger.warning("Jobs wait for Redis at %s: %s", redis.as_uri(), error)
                self.is_cut_off = True
                with suppress(Exception):
                    redis.collect()
                with self._changed:
                    self._changed.wait(_SECONDS_BETWEEN_PINGS)

    def _speak(self, redis: Connection) -> None:
        redis.default_channel.client.ping()
        if self.is_cut_off:
            logger.warning("Redis is back")
        self.is_cut_off = False
        with self._changed:
            owed, self._owed = self._changed.wait_for(lambda: self._owed, _SECONDS_BETWEEN_PINGS), 0
        for _ in range(owed):
            app.send_task(TAKE_PARTS, connection=redis, retry=False)
