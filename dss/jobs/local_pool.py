"""The pool that runs parts beside the web server."""

import socket
import threading

from dss.jobs.crew import Crew
from dss.threads import cores


class LocalPool:
    size = max(2, min(8, cores()))

    def __init__(self) -> None:
        self._crew: Crew | None = None
        self._lock, self._calls = threading.Lock(), threading.Semaphore(0)

    def start(self) -> None:
        """Start the first process, and take up what the last server left unfinished."""
        with self._lock:
            if self._crew is None:
                self._calls = threading.Semaphore(0)
                self._crew = Crew(f"{socket.gethostname()}:server", self.size, 1, self._calls.release)
                self._crew.start()
                for _ in range(self.size):
                    threading.Thread(target=self._answer, args=(self._crew, self._calls), daemon=True).start()

    def precompile(self) -> None:
        if self._crew:
            self._crew.processes.precompile()

    def wake(self, workers: int) -> None:
        self.start()  # `manage.py runserver` has not
        self._calls.release(min(workers, self.size))

    def troubles(self) -> list[str]:
        return []

    def stop(self) -> None:
        with self._lock:
            crew, self._crew = self._crew, None
            if crew:
                crew.stop()
                self._calls.release(self.size)

    def _answer(self, crew: Crew, calls: threading.Semaphore) -> None:
        while calls.acquire() and self._crew is crew:
            crew.work()
