"""How long a run may go on."""

import time

from dss.progress import Report
from fitting.documents import FitOptions


class Budget:
    def __init__(self, options: FitOptions, report: Report) -> None:
        self.iterations = 0
        self._most, self._seconds, self._report = options.iterations, options.time_limit, report
        self._began, self._is_stopped = time.monotonic(), False

    def spent(self, best: float | None = None) -> str | None:
        """Why to stop now, if so."""
        elapsed = (time.monotonic() - self._began) / self._seconds
        self._is_stopped |= bool(self._report(min(1, max(elapsed, self.iterations / self._most)), best))
        if self._is_stopped:
            return "it was told to"
        if elapsed >= 1:
            return f"its {self._seconds:g} seconds were up"
        return f"it had used its {self._most:,} iterations" if self.iterations >= self._most else None
