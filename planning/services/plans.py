"""Starting a planning job, and keeping its result."""

from typing import Annotated

from pydantic import Field

from dss.accounts.models import User
from dss.documents import NUMBERS_ONLY, Json
from dss.errors import InputError
from dss.history.models import Change
from dss.history.undoing import discard
from dss.jobs import services as jobs
from dss.jobs.models import Job
from dss.versions import check_version
from planning import documents
from planning.documents import PlanOptions
from planning.documents._plan import METHODS
from planning.documents._times import Moment
from planning.engine import compare_plans
from planning.engine._planning import check_request
from planning.models import Plan, Shop
from planning.services.changes import later_start, scenario_of
from planning.services.history import Step, check_editable, record_of, record_step
from planning.services.shops import locked

JOB_KIND = "plan"


class RunOptions(PlanOptions):
    """How to plan a stored shop."""

    from_plan: Annotated[int, Field(ge=1, lt=2**63), NUMBERS_ONLY] | None = Field(
        default=None,
        description="The id of a plan of this shop, whose changes and decisions are kept, and which the optimiser "
        "starts from. With a move penalty, by default the published plan.",
    )
    start: Moment | None = Field(default=None, description="In place of the shop's own start.")


def start_plan(shop: Shop, user: User, options: PlanOptions) -> Job:
    """The job plans the shop as it is now, whatever changes while it waits."""
    options = options if isinstance(options, RunOptions) else RunOptions.model_validate(options.as_json())
    source = shop.published_plan if options.move_penalty else None
    if options.from_plan and not (source := shop.plans.kept().without_data().filter(pk=options.from_plan).first()):
        raise InputError.at("from_plan", "the shop has no such plan")
    own_changes, earlier, start = [], {}, options.start
    if source:
        own_changes, earlier = source.renames.applied_to([source.own_changes, source.result])
        if not start and (
            source.step or source.name
        ):  # an edited plan, or a copy, may have been moved on to a later day
            start = later_start(shop, source.document["start"])
    document, changes, notes = scenario_of(shop, own_changes, start)
    payload = {"shop": shop.pk, "revision": shop.revision, "document": document, "changes": changes, "notes": notes}
    payload |= _run_from(earlier, options)
    if options.method != "optimise" and own_changes and not payload["imposed"]:
        payload["earlier"] = []
    check_request(len(document["orders"]), options, bool(payload["earlier"]), bool(payload["imposed"]))
    return jobs.submit(shop.workspace, user, JOB_KIND, _title(shop, options), payload)


def start_optimising(plan: Plan, user: User, options: PlanOptions, version: str | None) -> Job:
    """Optimise a plan as it stands, keeping all that is imposed. The result becomes its next step."""
    plan.reload()
    check_editable(plan, version)
    if options.method != "optimise":
        raise InputError.at("method", "must be optimise; start a run of the shop to use another")
    options = options.model_copy(update={"objective": options.objective or plan.result["objective"]})
    payload = {"shop": plan.shop_id, "revision": plan.shop_revision, "document": plan.document, "changes": plan.changes}
    payload |= _run_from(plan.result, options) | {"into": {"plan": plan.pk, "version": plan.version}}
    return jobs.submit(plan.shop.workspace, user, JOB_KIND, f"Optimise the rest of {plan}", payload)


def _run_from(result: Json, options: PlanOptions) -> Json:
    return {"options": options.as_json(), "earlier": result.get("operations", []), "imposed": result.get("imposed", {})}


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
