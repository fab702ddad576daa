"""The mathematics of planning. It needs no Django, database or server."""

from planning.engine._load import daily_load
from planning.engine._planning import InvalidPlanError, check_plan, plan_shop
from planning.engine._sequencing import generate_job_list, sequence_jobs

__all__ = ["InvalidPlanError", "check_plan", "daily_load", "generate_job_list", "plan_shop", "sequence_jobs"]
