"""Starting a planning job, and keeping its result."""

from typing import Annotated

from pydantic import Field

from dss.accounts.models import User
from dss.documents import NUMBERS_ONLY
from dss.errors import InputError
from dss.jobs import services as jobs
from dss.jobs.models import Job
from planning.documents import PlanOptions
from planning.documents._plan import METHODS
from planning.engine._planning import check_request
from planning.models import Plan, Shop
from planning.services.shops import load_document

JOB_KIND = "plan"


class RunOptions(PlanOptions):
    """How to plan a stored shop."""

    from_plan: Annotated[int, Field(ge=1, lt=2**63), NUMBERS_ONLY] | None = Field(
        default=None, description="The id of a plan of this shop for the optimiser to start from."
    )


def start_plan(shop: Shop, user: User, options: PlanOptions) -> Job:
    """The job plans the shop as it is now, whatever changes while it waits."""
    document, earlier = load_document(shop), []
    if isinstance(options, RunOptions) and options.from_plan:
        if not (plan := shop.plans.defer("document").filter(pk=options.from_plan).first()):
            raise InputError.at("from_plan", "the shop has no such plan")
        earlier = plan.result["operations"]
    check_request(len(document["orders"]), options, bool(earlier), False)
    payload = {"shop": shop.pk, "revision": shop.revision, "document": document, "options": options.as_json()}
    return jobs.submit(shop.workspace, user, JOB_KIND, _title(shop, options), payload | {"earlier": earlier})


def _title(shop: Shop, options: PlanOptions) -> str:
    return f"Optimise {shop}" if options.method == "optimise" else f"Plan {shop} ({METHODS[options.method][0].lower()})"


def store_plan(job: Job) -> None:
    payload, result = job.payload or {}, job.result or {}
    shop = Shop.objects.within(job.workspace).filter(pk=payload["shop"]).first()
    if shop is None:
        raise InputError.at("the shop", "was deleted while it was being planned")
    plan = Plan.objects.create(
        shop=shop,
        shop_revision=payload["revision"],
        job=job,
        user_id=job.user_id,
        method=result["method"],
        options=payload["options"],
        document=payload["document"],
        result=result,
        time_zone=payload["document"].get("time_zone", "UTC"),
        measures=result["measures"],
        centres=result["centres"],
    )
    job.result_url = plan.get_absolute_url()


def delete_plan(plan: Plan) -> None:
    Job.objects.filter(plan=plan).update(result_url="")
    plan.delete()
