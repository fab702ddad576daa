"""Running the parts of a task side by side on this machine."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from dss.progress import Report

Outcome = TypeVar("Outcome")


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
