"""The sample shop, stored and planned."""

from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from dss.accounts.models import User, Workspace
from dss.jobs.models import Job
from dss.jobs.services import wait_for
from planning.documents import PlanOptions
from planning.documents._times import zone_or_utc
from planning.models import Shop
from planning.sample import sample_shop
from planning.services.plans import start_plan
from planning.services.shops import create_shop

_SECONDS_FOR_A_FIRST_PLAN = 45  # the kernels may still be compiling


def add_sample_shop(workspace: Workspace, user: User, time_zone: str) -> tuple[Shop, Job]:
    zone = zone_or_utc(time_zone)
    shop = create_shop(workspace, sample_shop(datetime.now(ZoneInfo(zone)).date(), zone))
    return shop, start_plan(shop, user, PlanOptions(method="iterative"))  # which needs the least compiling


def welcome_owner(workspace: Workspace, user: User, time_zone: str, **signal: Any) -> None:
    _, job = add_sample_shop(workspace, user, time_zone)
    wait_for(job, _SECONDS_FOR_A_FIRST_PLAN)
