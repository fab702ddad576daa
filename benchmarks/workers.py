"""Celery workers against bare processes on the same parts, and what a part costs"""

import multiprocessing
import time
from statistics import median
from typing import Any

from benchmarks.cluster import Timing, running_cluster, staff, stored, timed_run
from benchmarks.common import heading, random_study, row
from dss.documents import Json
from dss.progress import ignore_progress
from mcda.documents import RankOptions, parse_study
from mcda.engine._run import Run
from mcda.engine._running import warm_up

_CASES = {
    "Gaussian PROMETHEE II": (11_500, 10, "gaussian", "promethee"),
    "ELECTRE III": (5_000, 170, "linear", "electre3"),
    "ELECTRE III, no veto": (5_000, 300, "linear", "electre3"),  # so every pair's credibility must travel
}
_ROUNDS = 5
_PREDICTED = (16, 64)

_run: Run


def _run_part(part: Json) -> Json:
    return _run.run_part(part, ignore_progress)


def _on_bare_processes(study: Json, method: str, processes: int) -> tuple[float, Json]:
    """Forked with the study and the kernels in memory, so that they pay for nothing but a pipe."""
    global _run
    _run = Run(parse_study(study), RankOptions.model_validate({"method": method}))
    with multiprocessing.get_context("fork").Pool(processes) as pool:
        began = time.perf_counter()
        result = _run.merge(pool.map(_run_part, _run.parts(), chunksize=1), ignore_progress).as_json()
        return time.perf_counter() - began, result


def main() -> None:
    warm_up()
    studies = {name: random_study(*case[:3]) for name, case in _CASES.items()}
    for criterion in studies["ELECTRE III, no veto"]["criteria"]:
        del criterion["v"]
    bare: dict[Any, list[float]] = {(name, count): [] for name in _CASES for count in (1, 2)}
    celery: dict[Any, list[Timing]] = {key: [] for key in bare}
    with running_cluster() as cluster:
        ids = {name: stored(cluster, study) for name, study in studies.items()}
        for count in (1, 2) * _ROUNDS:  # in turns, so that a slow spell of the machine's falls on all alike
            staff(cluster, count)
            for name, (*_, method) in _CASES.items():
                seconds, result = _on_bare_processes(studies[name], method, count)
                bare[name, count].append(seconds)
                celery[name, count].append(timed_run(cluster, ids[name], {"method": method}))
                if celery[name, count][-1].result != result:
                    raise SystemExit(f"{name} gives another result on {count} Celery workers")
    heading("Method", "Size", "Bare, 1 and 2 (s)", "Speed-up", "Celery, 1 and 2 (s)", "Speed-up", "Share of bare")
    for name, (count, width, *_) in _CASES.items():
        b1, b2 = (median(bare[name, n]) for n in (1, 2))
        c1, c2 = (median(timing.seconds for timing in celery[name, n]) for n in (1, 2))
        figures = f"{b1:.2f}, {b2:.2f}", f"{b1 / b2:.2f}", f"{c1:.2f}, {c2:.2f}", f"{c1 / c2:.2f}"
        row(name, f"{count:,} × {width}", *figures, f"{c1 / c2 / (b1 / b2):.0%}")
    print()
    predictions = (f"Predicted speed-up on {count}" for count in (2, *_PREDICTED))
    heading("Method", "Parts", "Work a part (ms)", "Cost a part (ms)", "Start (s)", "Merge (s)", *predictions)
    for name in _CASES:
        _print_costs(name, celery[name, 1])


def _print_costs(name: str, timings: list[Timing]) -> None:
    """From the runs on one worker. A part's cost is its whole turn, less the processor time of its work."""
    parts = len(timings[0].attempts)
    middles = [(one, after) for t in timings for one, after in zip(t.attempts[1:-1], t.attempts[2:], strict=True)]
    work = sum(one["processor_seconds"] for one, _ in middles) / len(middles)
    cost = median(after["start"] - one["start"] - one["processor_seconds"] for one, after in middles)
    merge = median(t.attempts[-1]["end"] - t.attempts[-1]["merge_start"] for t in timings)
    start = median(
        t.seconds - t.attempts[-1]["end"] + t.attempts[1]["start"] - t.attempts[0]["processor_seconds"] - cost
        for t in timings
    )

    def speed_up(workers: int, locked: float) -> float:
        """Parts run in rounds, and `locked` seconds of each are spent while the others wait for the job's lock."""
        rounds = -(-parts // workers) * (work + cost) + (min(parts, workers) - 1) * locked
        return float((start + parts * (work + cost) + merge) / (start + max(rounds, parts * locked) + merge))

    speed_ups = (f"{speed_up(workers, cost):.1f} to {speed_up(workers, 0):.1f}" for workers in (2, *_PREDICTED))
    row(name, parts, f"{1000 * work:.0f}", f"{1000 * cost:.0f}", f"{start:.2f}", f"{merge:.2f}", *speed_ups)
