"""The processes that run parts, as their parent sees them. Being apart, one can die or be killed alone."""

import multiprocessing
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from django.conf import settings

from dss.jobs import child
from dss.jobs.kinds import KINDS
from dss.kernel_cache import mark_of

_SECONDS_AN_EXTRA_ONE_STAYS = 600


class Process:
    def __init__(self, life: Callable[[Any, dict[str, Any]], None]) -> None:
        # Spawned, since a fork would share the parent's threads and database connections.
        context = multiprocessing.get_context("spawn")
        self._pipe, its_end = context.Pipe()
        self._process = context.Process(target=life, args=(its_end, settings.DATABASES), daemon=True)
        self._process.start()
        its_end.close()
        self.last_used = time.monotonic()

    @property
    def is_alive(self) -> bool:
        return self._process.is_alive()

    def begin(self, attempt_id: int) -> None:
        with suppress(OSError):  # it is dead, as `answer` will say
            self._pipe.send(attempt_id)

    def answer(self, seconds: float | None) -> str | None:
        """None while it is still at work. Then why the attempt was lost, which is nothing if it was not."""
        try:
            return str(self._pipe.recv()) if self._pipe.poll(seconds) else None
        except (EOFError, OSError):
            self._process.join(1)
            return _cause_of_death(self._process.exitcode)

    def kill(self) -> None:
        self._process.kill()
        self._process.join()


def _cause_of_death(code: int | None) -> str:
    if code is None or code >= 0:
        return f"its process ended with status {code}"
    if -code == getattr(signal, "SIGKILL", None):
        return "its process was killed (SIGKILL), as happens when memory runs out"
    return f"its process died of signal {-code} ({signal.strsignal(-code)})"


class Processes:
    """Some are ready from the start. Others start when those are busy, and leave when they have long been idle."""

    def __init__(self, kept: int) -> None:
        self._kept, self._lock = kept, threading.Lock()
        self._idle: list[Process] = []  # the latest used last
        self._compiler: Process | None = None

    def start(self) -> None:
        self._idle = [Process(partial(child.run_parts, is_early=True)) for _ in range(self._kept)]

    def precompile(self) -> None:
        mark = mark_of({kind.run_part.__module__.partition(".")[0] for kind in KINDS.values()})
        if not mark.exists():
            self._compiler = Process(partial(child.precompile, mark=mark))
            threading.Thread(target=self._compiler.answer, args=(None,), daemon=True).start()  # which reaps it

    def take(self) -> Process:
        with self._lock:
            self._idle = [process for process in self._idle if process.is_alive]
            return self._idle.pop() if self._idle else Process(child.run_parts)

    def put_back(self, process: Process) -> None:
        with self._lock:
            process.last_used = time.monotonic()
            self._idle.append(process)

    def retire_extra_ones(self) -> None:
        with self._lock:
            long_ago = time.monotonic() - _SECONDS_AN_EXTRA_ONE_STAYS
            while len(self._idle) > self._kept and self._idle[0].last_used < long_ago:
                self._idle.pop(0).kill()

    def stop(self) -> None:
        with self._lock:
            for process in filter(None, [*self._idle, self._compiler]):
                process.kill()
            self._idle, self._compiler = [], None
