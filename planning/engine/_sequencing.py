"""From a job list to its best sequence: by one method, or by several compared over repeated runs."""

import math
from collections.abc import Sequence
from functools import cache, partial

import numpy as np

from dss.documents import Document
from dss.progress import Report, ignore_progress
from dss.threads import cores, run_on_threads
from planning.documents import GeneratorOptions, JobList, JobSequence, MethodStatistics, SequenceOptions, parse_job_list
from planning.documents._job_list import SequenceMethod

_POINTS_ON_A_CURVE = 60


class Outcome(Document):
    """One run. Its timings are kept apart from its result, which must repeat exactly."""

    result: JobSequence
    seconds: float
    curve: list[tuple[float, float]]
    cut_short: bool


def sequence_jobs(
    job_list: JobList, options: SequenceOptions | None = None, *, report: Report = ignore_progress
) -> JobSequence:
    """The best sequence found for a list that `parse_job_list` gave."""
    options = options or SequenceOptions()
    tasks = [partial(run_once, job_list, options, *run) for run in runs_of(options, cores())]
    return conclude(options, run_on_threads(tasks, options.workers or cores(), report, partial(ends_the_run, options)))


def runs_of(options: SequenceOptions, workers: int) -> list[tuple[SequenceMethod, int]]:
    """Each run's method and stream of random numbers."""
    if options.compare:
        return [(method, stream) for method in dict.fromkeys(options.compare) for stream in range(options.runs)]
    count = 1 if options.method != "best" else 2 if options.iterations else min(options.workers or workers, workers)
    return [(options.method, stream) for stream in range(count)]


def run_once(
    job_list: JobList, options: SequenceOptions, method: SequenceMethod, stream: int, report: Report
) -> Outcome:
    from planning.engine._one_machine.searching import describe, search  # which needs Numba

    warm_up()
    run = search(job_list, options.model_copy(update={"method": method}), stream, report)
    result = describe(job_list, run)
    return Outcome(result=result, seconds=run.budget.elapsed, curve=run.curve, cut_short=run.budget.was_stopped)


def ends_the_run(options: SequenceOptions, outcome: Outcome) -> bool:
    is_enough = outcome.result.optimal or (options.target is not None and outcome.result.cost <= options.target)
    return is_enough and not options.compare and not options.iterations


def conclude(options: SequenceOptions, outcomes: Sequence[Outcome]) -> JobSequence:
    best = min((outcome.result for outcome in outcomes), key=lambda result: result.cost)
    if options.compare:
        whole = [outcome for outcome in outcomes if not outcome.cut_short]
        methods = dict.fromkeys(outcome.result.method for outcome in whole)
        best.comparison = [_statistics([o for o in whole if o.result.method == method]) for method in methods]
    return best


def _statistics(outcomes: Sequence[Outcome]) -> MethodStatistics:
    costs = [outcome.result.cost for outcome in outcomes]
    first, last = max(outcome.curve[0][0] for outcome in outcomes), max(outcome.seconds for outcome in outcomes)
    moments = np.geomspace(first, max(first, last), _POINTS_ON_A_CURVE).clip(min=first)
    curves = [np.array(outcome.curve) for outcome in outcomes]
    means = np.mean([curve[np.searchsorted(curve[:, 0], moments, side="right") - 1, 1] for curve in curves], axis=0)
    return MethodStatistics(
        method=outcomes[0].result.method,
        best=min(costs),
        worst=max(costs),
        mean=float(np.mean(costs)),
        mean_of_best_three_quarters=float(np.mean(sorted(costs)[: math.ceil(0.75 * len(costs))])),
        mean_seconds=float(np.mean([outcome.seconds for outcome in outcomes])),
        costs=costs,
        curve=list(zip(moments.tolist(), means.tolist(), strict=True)),
    )


def generate_job_list(options: GeneratorOptions | None = None) -> JobList:
    """Durations, weights and due dates drawn uniformly from 1 up to their limits."""
    options = options or GeneratorOptions()
    random, count = np.random.default_rng(options.seed), options.jobs
    durations = random.integers(1, options.longest, count, endpoint=True)
    weights = random.integers(1, options.heaviest, count, endpoint=True)
    dues = random.integers(1, max(1, int(options.alpha * durations.sum())), count, endpoint=True)
    rows = enumerate(zip(durations.tolist(), dues.tolist(), weights.tolist(), strict=True), start=1)
    jobs = [{"name": str(n), "duration": duration, "due": due, "weight": weight} for n, (duration, due, weight) in rows]
    return parse_job_list({"name": f"{count} random jobs, seed {options.seed}", "jobs": jobs})


@cache
def warm_up() -> None:
    """Compile the kernels, or load them from the cache, so that no time limit pays for it."""
    from planning.engine._one_machine.searching import search

    job_list = generate_job_list(GeneratorOptions(jobs=12, alpha=0.3))
    for choice in ({}, {"objective": "late-jobs"}, {"method": "annealing"}, {"method": "tabu"}):
        search(job_list, SequenceOptions.model_validate({"iterations": 1, **choice}), 0, ignore_progress)
