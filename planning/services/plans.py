"""Starting a planning job, and keeping its result."""

from dss.accounts.models import User
from dss.errors import InputError
from dss.jobs import services as jobs
from dss.jobs.models import Job
from planning.documents import PlanOptions
from planning.models import Plan, Shop
from planning.services.shops import load_document

JOB_KIND = "plan"


def start_plan(shop: Shop, user: User, options: PlanOptions) -> Job:
    """The job plans the shop as it is now, whatever changes while it waits."""
    document = load_document(shop)
    if not document["orders"]:
        raise InputError.at("orders", "the shop has no orders to plan")
    payload = {"shop": shop.pk, "revision": shop.revision, "document": document, "options": options.as_json()}
    return jobs.submit(shop.workspace, user, JOB_KIND, f"Plan {shop} ({options.method})", payload)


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
