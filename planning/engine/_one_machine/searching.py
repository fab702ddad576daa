"""Runs a method, and tells the outcome in the job list's names."""

from dss.progress import Report
from planning.documents import JobList, JobSequence, SequencedJob, SequenceOptions
from planning.engine._one_machine import paper
from planning.engine._one_machine.block_annealing import block_annealing
from planning.engine._one_machine.dynasearch import iterated_dynasearch
from planning.engine._one_machine.machine import ROUNDING, TARDINESS, line_of, machine_of
from planning.engine._one_machine.run import Run

_DEFAULT_SECONDS = 1.0
_FEW_JOBS, _ITERATIONS_FOR_FEW = 9, 300


def search(
    job_list: JobList, options: SequenceOptions, stream: int, report: Report
) -> tuple[JobSequence, float, list[tuple[float, float]]]:
    """The result, the seconds that it took, and when each better cost was found."""
    run = Run(machine_of(job_list, options.objective), options, stream, report)
    (_best if options.method == "best" else getattr(paper, options.method))(run)
    return _describe(job_list, run), run.budget.elapsed, run.curve


def _best(run: Run) -> None:
    machine, budget = run.machine, run.budget
    if not budget.iterations:
        budget.seconds = budget.seconds or _DEFAULT_SECONDS
        budget.iterations = _ITERATIONS_FOR_FEW if run.size <= _FEW_JOBS else None
    is_bare = not (machine.release.any() or machine.changeover.any() or len(machine.predecessor))
    (iterated_dynasearch if is_bare and machine.objective == TARDINESS else block_annealing)(run)


def _describe(job_list: JobList, run: Run) -> JobSequence:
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
