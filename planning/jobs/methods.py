"""Comparing the methods as a job. Each method is a part."""

from dss.documents import Json
from dss.jobs.kinds import JobKind, Piece, register
from dss.progress import Report
from planning.documents import Imposed, PlannedOperation, PlanOptions, Shop
from planning.engine._book import Book
from planning.engine._planning import expected_seconds, plan_restart
from planning.services.comparisons import JOB_KIND, name_of, store_comparison


def _split(payload: Json) -> list[Piece]:
    document = payload["document"]
    return [Piece(run, name_of(run), expected_seconds(document, PlanOptions(**run))) for run in payload["runs"]]


def _run_part(payload: Json, run: Json, report: Report) -> Json:
    book = Book(Shop.model_validate(payload["document"]))
    earlier = [PlannedOperation.model_validate(operation) for operation in payload.get("earlier", [])]
    imposed = Imposed.model_validate(payload.get("imposed", {}))
    return plan_restart(book, PlanOptions.model_validate(run), earlier, imposed, 0, report).as_json()


def _merge(payload: Json, outputs: list[Json], report: Report) -> Json:
    return {"plans": outputs}


register(JobKind(JOB_KIND, _split, _run_part, _merge, store_comparison, is_search=True))
