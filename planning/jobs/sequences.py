"""Sequencing one machine as a job. Each run of a method is a part."""

from dss.documents import Json
from dss.jobs.kinds import JobKind, Piece, register
from dss.jobs.pool import pool
from dss.progress import Report
from planning.documents import JobList, SequenceOptions
from planning.engine._sequencing import Outcome, conclude, ends_the_run, run_once, runs_of, warm_up
from planning.services.job_lists import JOB_KIND, store_run

_SECONDS_AN_ITERATION = 1e-4  # roughly


def _options(payload: Json) -> SequenceOptions:
    return SequenceOptions.model_validate(payload["options"])


def _split(payload: Json) -> list[Piece]:
    options = _options(payload)
    seconds = options.time_limit or max(1.0, (options.iterations or 0) * _SECONDS_AN_ITERATION)
    return [
        Piece({"method": method, "stream": stream}, f"{method.capitalize()}, run {stream + 1}", seconds)
        for method, stream in runs_of(options, pool.size)
    ]


def _run_part(payload: Json, part: Json, report: Report) -> Json:
    job_list = JobList.model_validate(payload["document"])
    return run_once(job_list, _options(payload), part["method"], part["stream"], report).as_json()


def _merge(payload: Json, outputs: list[Json], report: Report) -> Json:
    return conclude(_options(payload), [Outcome.model_validate(output) for output in outputs]).as_json()


def _is_final(payload: Json, output: Json) -> bool:
    return ends_the_run(_options(payload), Outcome.model_validate(output))


register(
    JobKind(JOB_KIND, _split, _run_part, _merge, store_run, precompile=warm_up, is_final=_is_final, is_search=True)
)
