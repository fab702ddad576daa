"""The mathematics of planning. It needs no Django, database or server."""

from planning.engine._load import daily_load
from planning.engine._planning import InvalidPlanError, check_plan, plan_shop

__all__ = ["InvalidPlanError", "check_plan", "daily_load", "plan_shop"]
