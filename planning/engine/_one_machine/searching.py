"""Runs a method, and tells the outcome in the job list's names."""

from dss.progress import Report
from planning.documents import JobList, JobSequence, SequencedJob, SequenceOptions
from planning.engine._one_machine import paper
from planning.engine._one_machine.block_annealing import block_annealing
from planning.engine._one_machine.dynasearch import iterated_dynasearch
from planning.engine._one_machine.machine import ROUNDING, TARDINESS, line_of, machine_of
from planning.engine._one_machine.run import Run

_SECONDS_FOR_BEST, _SECONDS_FOR_THE_OTHERS = 1.0, 60.0
_FEW_JOBS, _ITERATIONS_FOR_FEW = 9, 300


def search(job_list: JobList, options: SequenceOptions, stream: int, report: Report) -> Run:
    run = Run(machine_of(job_list, options.objective), options, stream, report)
    if not options.time_limit and not options.iterations:
        run.budget.seconds = _SECONDS_FOR_BEST if options.method == "best" else _SECONDS_FOR_THE_OTHERS
    _METHODS[options.method](run)
    return run


def _best(run: Run) -> None:
    machine, budget = run.machine, run.budget
    if not budget.iterations and run.size <= _FEW_JOBS:
        budget.iterations = _ITERATIONS_FOR_FEW
    is_bare = not (machine.release.any() or machine.changeover.any() or len(machine.predecessor))
    (iterated_dynasearch if is_bare and machine.objective == TARDINESS else block_annealing)(run)


_METHODS = {
    "best": _best,
    "descent": paper.descent,
    "restarts": paper.restarts,
    "annealing": paper.annealing,
    "tabu": paper.tabu,
}


def describe(job_list: JobList, run: Run) -> JobSequence:
    machine, line = run.machine, line_of(run.machine, run.best_jobs)
    families = machine.family[line.jobs]
    changeovers = machine.changeover[[0, *families[:-1]], families]
    jobs = []
    for index, end, changeover in zip(line.jobs, line.time_before[1:], changeovers, strict=True):
        job = job_list.jobs[index]
        lateness = end - job.due if abs(end - job.due) > ROUNDING else 0
        jobs.append(
            SequencedJob(name=job.name, changeover=changeover, start=end - job.duration, end=end, lateness=lateness)
        )
    return JobSequence(
        sequence=[job.name for job in jobs],
        cost=line.cost,
        method=run.options.method,
        objective=run.options.objective,
        optimal=run.is_proven,
        jobs=jobs,
    )
