"""A job that makes different good plans for a shop, and opens them as a study."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from dss.accounts.models import User
from dss.documents import MAX_NAME_LENGTH, NUMBERS_ONLY
from dss.history.recording import acting
from dss.jobs import services as jobs
from dss.jobs.models import Job
from mcda.documents import parse_study
from mcda.models import Study
from mcda.services.studies import create_study
from planning.documents import PlanOptions
from planning.engine._compromises import recipes
from planning.engine._planning import check_request
from planning.models import Plan, Shop
from planning.services.plans import create_plan
from planning.services.starting import StartOptions, starting_point

JOB_KIND = "compromise"


class CompromiseOptions(StartOptions):
    """How to make the plans to choose among."""

    time_limit: Annotated[float, Field(gt=0, le=600), NUMBERS_ONLY] = Field(
        default=2, description="Seconds, for each of up to ten searches."
    )


def start_compromise(shop: Shop, user: User, options: CompromiseOptions) -> Job:
    """Every plan keeps what is imposed on the plan that it starts from, or else on the published one."""
    payload = starting_point(shop, options)
    check_request(len(payload["document"]["orders"]), PlanOptions(), False, False)
    published = shop.published_plan
    runs = recipes(options.time_limit, published is not None)
    payload |= {
        "name": f"Plans for {shop}"[:MAX_NAME_LENGTH],
        "runs": [{"name": name, "options": own.as_json()} for name, own in runs.items()],
        "published": published and published.renames.applied_to(published.result),
    }
    return jobs.submit(shop.workspace, user, JOB_KIND, f"Find the best compromise for {shop}", payload)


def store_compromise(job: Job) -> None:
    payload, result = job.payload or {}, job.result or {}
    with acting(job.user.username if job.user else ""):
        study = create_study(job.workspace, parse_study(result["study"]))
    options, names = {run["name"]: run["options"] for run in payload["runs"]}, result["study"]["alternatives"]
    notes = {"notes": payload["notes"]} if payload["notes"] else {}
    plans = [
        create_plan(job, options[name], notes | plan, is_trial=True, name=name, study=study, alternative=name)
        for name, plan in zip(names, result["plans"], strict=True)
    ]
    job.result = {
        "study": study.pk,
        "plans": [{"id": plan.pk, "name": plan.name, "measures": plan.measures} for plan in plans],
        "dominated": [name for name in options if name not in names],
    }
    job.result_url = study.get_absolute_url()


def follow_renaming(study: Study, names: Mapping[str, str], **signal: Any) -> None:
    for pk, old in Plan.objects.filter(study=study).values_list("pk", "alternative"):
        Plan.objects.filter(pk=pk).update(alternative=names.get(old, ""))
