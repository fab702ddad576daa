"""Ranking as a job. Blocks of pairs, members, sliders and samples are its parts."""

from typing import TYPE_CHECKING

from dss.documents import Json
from dss.jobs.kinds import JobKind, register
from dss.progress import Report
from mcda.documents import RankOptions, parse_study
from mcda.engine._running import warm_up
from mcda.services.runs import JOB_KIND, store_run

if TYPE_CHECKING:
    from mcda.engine._run import Run


def _run(payload: Json) -> "Run":
    from mcda.engine._run import Run

    return Run(parse_study(payload["document"]), RankOptions.model_validate(payload["options"]))


def _run_part(payload: Json, part: Json, report: Report) -> Json:
    return part if part["kind"] == "whole" else _run(payload).run_part(part, report)


def _merge(payload: Json, outputs: list[Json], report: Report) -> Json:
    return _run(payload).merge(outputs, report).as_json()


register(JobKind(JOB_KIND, lambda payload: payload["parts"], _run_part, _merge, store_run, precompile=warm_up))
