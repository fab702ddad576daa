"""A fit as a job. Each method of minimising is a part."""

from dss.documents import Json
from dss.jobs.kinds import JobKind, Piece, register
from dss.progress import Report
from fitting.documents import Fit, FitOptions
from fitting.documents._fit import METHODS
from fitting.engine._run import merge, run_part
from fitting.services.runs import JOB_KIND, store_run

_SECONDS_A_CELL, _SECONDS_A_METHOD = 5e-7, 0.2


def _split(payload: Json) -> list[Piece]:
    if "columns" in payload:
        return [Piece({"method": ""}, "Least squares", _SECONDS_A_CELL * payload["columns"].size)]
    return [Piece({"method": method}, METHODS[method], _SECONDS_A_METHOD) for method in payload["parts"]]


def _prepare(payload: Json) -> tuple[Fit, FitOptions]:
    """The columns stay arrays, with NaN for an empty cell."""
    data = dict(zip(payload["names"], payload["columns"], strict=True)) if "columns" in payload else None
    return Fit.model_validate(payload["document"]).model_copy(update={"data": data}), FitOptions(**payload["options"])


def _run_part(run: tuple[Fit, FitOptions], part: Json, report: Report) -> Json:
    return run_part(*run, part["method"], report)


def _merge(run: tuple[Fit, FitOptions], outputs: list[Json], report: Report) -> Json:
    return merge(run[0], outputs)


register(JobKind(JOB_KIND, _split, _run_part, _merge, store_run, prepare=_prepare, is_search=True))
