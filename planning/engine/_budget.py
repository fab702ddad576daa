"""How long a search may go on."""

import time

from dss.progress import Report

_MOST_SECONDS = 3600


class Budget:
    """Seconds, iterations or both. With iterations the pace follows them alone, so that a seed repeats exactly."""

    def __init__(self, seconds: float | None, iterations: int | None, report: Report) -> None:
        self.seconds, self.iterations, self._report = seconds, iterations, report
        self.was_stopped = False
        self._began = time.perf_counter()

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._began

    def check_in(self, *_: object) -> None:
        """Give the caller a chance to abandon the work."""
        self._report(0.0)

    def spent(self, iterations: int, best_cost: float) -> float:
        """The share spent, which is 1 or more when the search must end."""
        of_time = self.elapsed / (self.seconds or _MOST_SECONDS)
        share = iterations / self.iterations if self.iterations else of_time
        self.was_stopped |= bool(self._report(min(1.0, max(share, of_time)), best_cost))
        return 1.0 if self.was_stopped or of_time >= 1 else share
