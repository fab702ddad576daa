"""Starting a planning job, and keeping its result."""

from dss.accounts.models import User
from dss.documents import Json
from dss.errors import InputError
from dss.history.models import Change
from dss.history.undoing import discard
from dss.jobs import services as jobs
from dss.jobs.models import Job
from dss.versions import check_version
from planning import documents
from planning.documents import PlanOptions
from planning.documents._plan import METHODS
from planning.engine import compare_plans
from planning.engine._planning import check_request
from planning.models import Plan, Shop
from planning.services.history import Step, check_editable, record_of, record_step
from planning.services.shops import locked
from planning.services.starting import StartOptions, decisions_of, starting_point

JOB_KIND = "plan"


class RunOptions(StartOptions, PlanOptions):
    """How to plan a stored shop."""


def start_plan(shop: Shop, user: User, options: PlanOptions) -> Job:
    """The job plans the shop as it is now, whatever changes while it waits."""
    options = options if isinstance(options, RunOptions) else RunOptions.model_validate(options.as_json())
    payload = starting_point(shop, options, shop.published_plan if options.move_penalty else None)
    payload["options"] = options.as_json()
    if options.method != "optimise" and payload["changes"] and not payload["imposed"]:
        payload["earlier"] = []
    check_request(len(payload["document"]["orders"]), options, bool(payload["earlier"]), bool(payload["imposed"]))
    return jobs.submit(shop.workspace, user, JOB_KIND, _title(shop, options), payload)


def start_optimising(plan: Plan, user: User, options: PlanOptions, version: str | None) -> Job:
    """Optimise a plan as it stands, keeping all that is imposed. The result becomes its next step."""
    plan.reload()
    check_editable(plan, version)
    if options.method != "optimise":
        raise InputError.at("method", "must be optimise; start a run of the shop to use another")
    options = options.model_copy(update={"objective": options.objective or plan.result["objective"]})
    payload = {"shop": plan.shop_id, "revision": plan.shop_revision, "document": plan.document, "changes": plan.changes}
    payload |= decisions_of(plan.result) | {
        "options": options.as_json(),
        "into": {"plan": plan.pk, "version": plan.version},
    }
    return jobs.submit(plan.shop.workspace, user, JOB_KIND, f"Optimise the rest of {plan}", payload)


def _title(shop: Shop, options: PlanOptions) -> str:
    return f"Optimise {shop}" if options.method == "optimise" else f"Plan {shop} ({METHODS[options.method][0].lower()})"


def store_plan(job: Job) -> None:
    payload, result = job.payload or {}, job.result or {}
    notes = [*payload.get("notes", []), *result.get("notes", [])]
    if into := payload.get("into"):
        unchanged = Plan.objects.within(job.workspace).filter(pk=into["plan"], version=into["version"])
        if plan := unchanged.select_for_update(of=["self"]).first():
            before, after = map(documents.Plan.model_validate, (plan.result, result))
            record_step(plan, job.user, Step("Optimised the rest", compare_plans(before, after), result))
            job.result_url = f"{plan.get_absolute_url()}?panel=changes"
            return
        notes.append("The plan was changed while it was being optimised, so the result was saved as this new one.")
    plan = create_plan(job, payload["options"], result | ({"notes": notes} if notes else {}), job=job)
    job.result_url = plan.get_absolute_url()


def create_plan(made_by: Job, options: Json, result: Json, **fields: object) -> Plan:
    payload = made_by.payload or {}
    shop = Shop.objects.within(made_by.workspace).filter(pk=payload["shop"]).first()
    if shop is None:
        raise InputError.at("the shop", "was deleted while it was being planned")
    options = options | payload.get("origin", {})
    plan = Plan(shop=shop, shop_revision=payload["revision"], user_id=made_by.user_id, options=options, **fields)
    plan.changes = payload.get("changes", [])
    plan.set_contents(payload["document"], result)
    plan.save()
    if not plan.is_trial:
        record_of(plan, "added", plan.method_label, made_by.user)
    return plan


def delete_plan(plan: Plan, version: str | None = None) -> Change:
    with locked(plan.shop):
        check_version(str(plan), plan.version, version)
        if plan == plan.shop.published_plan:
            raise InputError.at(str(plan), "is the published plan, and can be deleted only once another is published")
        return discard(plan.shop.workspace_id, plan, "plan")
