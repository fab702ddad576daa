"""The mathematics of planning. It needs no Django, database or server."""

from planning.engine._consequences import compare_plans
from planning.engine._editing import edit_plan, least_changeover, quote_rush, suggest_sequence
from planning.engine._explaining import explain_order
from planning.engine._load import daily_load
from planning.engine._planning import InvalidPlanError, check_plan, plan_shop
from planning.engine._run_times import estimate_run_time
from planning.engine._sequencing import generate_job_list, sequence_jobs

__all__ = [
    "InvalidPlanError",
    "check_plan",
    "compare_plans",
    "daily_load",
    "edit_plan",
    "estimate_run_time",
    "explain_order",
    "generate_job_list",
    "least_changeover",
    "plan_shop",
    "quote_rush",
    "sequence_jobs",
    "suggest_sequence",
]
