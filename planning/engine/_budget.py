"""How long a search may go on, and running several side by side."""

import os
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from dss.progress import Report

Outcome = TypeVar("Outcome")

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


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_on_threads(
    tasks: Sequence[Callable[[Report], Outcome]], workers: int, report: Report, is_final: Callable[[Outcome], bool]
) -> list[Outcome]:
    """The outcomes in order. Once one is final or fails, the others are told to stop. Kernels release the GIL."""
    shares, costs, stop, lock = [0.0] * len(tasks), list[float](), threading.Event(), threading.Lock()

    def run(index: int) -> Outcome:
        def report_all(done: float, cost: float | None = None) -> bool:
            with lock:
                shares[index] = done
                costs[:] = sorted([*costs, cost])[:1] if cost is not None else costs
                if report(sum(shares) / len(shares), min(costs, default=None)):
                    stop.set()
            return stop.is_set()

        try:
            outcome = tasks[index](report_all)
        except BaseException:
            stop.set()
            raise
        if is_final(outcome):
            stop.set()
        return outcome

    with ThreadPoolExecutor(workers) as threads:
        try:
            return list(threads.map(run, range(len(tasks))))
        finally:
            stop.set()
