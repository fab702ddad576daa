"""Plans side by side, and a job that makes one by every method."""

from collections.abc import Sequence
from typing import Annotated

from django.http import Http404
from django.urls import reverse
from pydantic import Field

from dss.accounts.models import User, Workspace
from dss.documents import NUMBERS_ONLY, Json
from dss.errors import InputError
from dss.jobs import services as jobs
from dss.jobs.models import Job
from dss.web.queries import whole_number
from planning.documents import PlanOptions
from planning.documents._plan import DEFAULT_SECONDS, METHODS
from planning.engine._planning import check_request
from planning.formats._comparison import Comparison, side_by_side
from planning.models import Plan, Shop
from planning.services.plans import create_plan
from planning.services.starting import StartOptions, starting_point

JOB_KIND = "methods"
MOST_COMPARED = 8


class ComparisonOptions(StartOptions):
    """How to compare the methods."""

    time_limit: Annotated[float, Field(gt=0, le=3600), NUMBERS_ONLY] = Field(
        default=DEFAULT_SECONDS, description="Seconds, for the optimiser."
    )


def compare(workspace: Workspace, ids: Sequence[str]) -> Comparison:
    numbers = list(dict.fromkeys(whole_number("plan", text) for text in ids))
    if not 1 <= len(numbers) <= MOST_COMPARED:
        raise InputError.at("plan", f"choose up to {MOST_COMPARED} plans to compare")
    plans = Plan.objects.within(workspace).defer("document").in_bulk(numbers)
    if len(plans) < len(numbers):
        raise Http404
    return side_by_side([(number, str(plans[number]), plans[number].result) for number in numbers])


def start_comparison(shop: Shop, user: User, options: ComparisonOptions) -> Job:
    """The wall board comes first, since the paper measures the others against it."""
    payload = starting_point(shop, options)
    check_request(len(payload["document"]["orders"]), PlanOptions(), False, False)
    runs: list[Json] = [{"method": method} for method in ("manual", "edd", "forward", "iterative")]
    runs += [{"method": "iterative", "compact": True}, {"method": "optimise", "time_limit": options.time_limit}]
    payload |= {"runs": runs} | ({} if payload["imposed"] else {"earlier": []})
    return jobs.submit(shop.workspace, user, JOB_KIND, f"Compare all methods on {shop}", payload)


def name_of(run: Json) -> str:
    return METHODS[run["method"]][0] + (", compacted" if run.get("compact") else "")


def store_comparison(job: Job) -> None:
    notes = {"notes": own} if (own := (job.payload or {}).get("notes")) else {}
    plans = [
        create_plan(job, run, notes | result, is_trial=True, name=name_of(run))
        for run, result in zip((job.payload or {})["runs"], (job.result or {})["plans"], strict=True)
    ]
    job.result = {"plans": [{"id": plan.pk, "name": plan.name, "measures": plan.measures} for plan in plans]}
    job.result_url = reverse("planning:compare", query={"plan": [plan.pk for plan in plans]})
