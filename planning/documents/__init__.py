"""The shop document, the options of a run, and the plan that results."""

from planning.documents._parsing import parse_shop
from planning.documents._plan import (
    CentreDays,
    CentreLoad,
    DailyLoad,
    Measures,
    Plan,
    PlannedOperation,
    PlannedOrder,
    PlanOptions,
)
from planning.documents._shop import (
    Calendar,
    Centre,
    Changeover,
    Downtime,
    Operation,
    Order,
    Product,
    ProductOperation,
    Rate,
    Shift,
    Shop,
)

__all__ = [
    "Calendar",
    "Centre",
    "CentreDays",
    "CentreLoad",
    "Changeover",
    "DailyLoad",
    "Downtime",
    "Measures",
    "Operation",
    "Order",
    "Plan",
    "PlanOptions",
    "PlannedOperation",
    "PlannedOrder",
    "Product",
    "ProductOperation",
    "Rate",
    "Shift",
    "Shop",
    "parse_shop",
]
