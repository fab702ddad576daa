"""Planning as a job. A heuristic is one part."""

from dss.documents import Json
from dss.jobs.kinds import JobKind, Report, register
from planning.documents import PlanOptions, Shop
from planning.engine import plan_shop
from planning.engine._planning import warm_up
from planning.services.plans import JOB_KIND, store_plan


def _split(payload: Json) -> list[Json]:
    return [{}]


def _run_part(payload: Json, part: Json, report: Report) -> Json:
    # Stored shops were checked on their way in, so only the fields are read.
    shop, options = Shop.model_validate(payload["document"]), PlanOptions.model_validate(payload["options"])
    return plan_shop(shop, options, report=report).as_json()


def _merge(payload: Json, outputs: list[Json]) -> Json:
    return min(outputs, key=lambda plan: plan["cost"])


register(JobKind(JOB_KIND, _split, _run_part, _merge, store_plan, warm_up))
