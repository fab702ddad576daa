"""Making plans to choose among, as a job. Each plan is a part."""

from dss.documents import Json
from dss.jobs.kinds import JobKind, Piece, register
from dss.progress import Report
from planning.documents import Imposed, Plan, PlannedOperation, PlanOptions, Shop
from planning.engine._book import Book
from planning.engine._compromises import compromise_study
from planning.engine._planning import expected_seconds, plan_restart
from planning.services.compromises import JOB_KIND, store_compromise


def _published(payload: Json) -> Plan | None:
    return Plan.model_validate(payload["published"]) if payload["published"] else None


def _split(payload: Json) -> list[Piece]:
    document = payload["document"]
    return [
        Piece(run, run["name"], expected_seconds(document, PlanOptions(**run["options"]))) for run in payload["runs"]
    ]


def _run_part(payload: Json, run: Json, report: Report) -> Json:
    book, options = Book(Shop.model_validate(payload["document"])), PlanOptions(**run["options"])
    published = _published(payload)
    imposed = published.imposed if published else None
    earlier = published.operations if published and (imposed or options.move_penalty) else ()
    if payload.get("earlier"):  # it starts from a plan of the planner's choice
        imposed = Imposed.model_validate(payload["imposed"])
        own = [PlannedOperation.model_validate(operation) for operation in payload["earlier"]] if imposed else []
        earlier = own or (earlier if options.move_penalty else ())
    # Their costs are in different units, so none is reported as the job's best so far.
    plan = plan_restart(book, options, earlier, imposed, 0, lambda done, *_: report(done))
    return {"name": run["name"], "plan": plan.as_json()}


def _merge(payload: Json, outputs: list[Json], report: Report) -> Json:
    plans = {output["name"]: Plan.model_validate(output["plan"]) for output in outputs}
    study = compromise_study(payload["name"], plans, _published(payload))
    return {"study": study, "plans": [plans[name].as_json() for name in study["alternatives"]]}


register(JobKind(JOB_KIND, _split, _run_part, _merge, store_compromise, is_search=True))
