"""What a new plan starts from: a time, and the changes and decisions of an earlier plan."""

from datetime import datetime
from typing import Annotated

from pydantic import Field

from dss.documents import NUMBERS_ONLY, Document, Json
from dss.errors import InputError
from planning.documents._times import Moment, epoch_minute
from planning.models import Plan, Shop
from planning.services.changes import later_start, scenario_of


class StartOptions(Document):
    from_plan: Annotated[int, Field(ge=1, lt=2**63), NUMBERS_ONLY] | None = Field(
        default=None,
        description="The id of a plan of this shop, whose changes and decisions are kept, and which the optimiser "
        "starts from. With a move penalty, by default the published plan.",
    )
    start: Moment | None = Field(default=None, description="In place of the shop's own start.")


def plan_of(shop: Shop, plan_id: int | None) -> Plan | None:
    return shop.plans.kept().without_data().filter(pk=plan_id).first() if plan_id else None


def present_of(shop: Shop, source: Plan | None) -> datetime:
    """Now, unless the shop or the plan on the screen starts later."""
    return later_start(shop, shop.now, *([source.document["start"]] if source else []))


def starting_point(shop: Shop, options: StartOptions, otherwise: Plan | None = None) -> Json:
    """The part of a job's payload that every way of planning shares. `otherwise` stands in for `from_plan`."""
    if not (source := plan_of(shop, options.from_plan)) and options.from_plan:
        raise InputError.at("from_plan", "the shop has no such plan")
    own_changes, earlier, start = [], {}, options.start
    if source := source or otherwise:
        own_changes, earlier = source.renames.applied_to([source.own_changes, source.result])
        if not start and (source.step or source.name):  # an edited plan, or a copy, may have been moved to a later day
            start = later_start(shop, source.document["start"])
    document, changes, notes = scenario_of(shop, own_changes, start)
    origin = {key: value for key, value in options.as_json().items() if key in StartOptions.model_fields}
    payload = {"shop": shop.pk, "revision": shop.revision, "document": document, "changes": changes, "notes": notes}
    return payload | {"origin": origin} | decisions_of(earlier)


def decisions_of(result: Json) -> Json:
    return {"earlier": result.get("operations", []), "imposed": result.get("imposed", {})}


def has_begun(plan: Plan) -> bool:
    start = datetime.fromisoformat(plan.document["start"])
    return epoch_minute(start, plan.zone) < epoch_minute(plan.shop.now, plan.zone)
