"""A shop's rows mirror its document. What the document leaves unset is null, or "" for text."""

from planning.models.capacity import Calendar, Centre, Changeover, Downtime, Holiday, Overtime, Shift
from planning.models.job_lists import JobList, SequenceRun
from planning.models.orders import Operation, OperationTime, Order, Product, ProductOperation, ProductRate, Progress
from planning.models.plans import Plan, PlanStep
from planning.models.shops import Entry, Shop

__all__ = [
    "Calendar",
    "Centre",
    "Changeover",
    "Downtime",
    "Entry",
    "Holiday",
    "JobList",
    "Operation",
    "OperationTime",
    "Order",
    "Overtime",
    "Plan",
    "PlanStep",
    "Product",
    "ProductOperation",
    "ProductRate",
    "Progress",
    "SequenceRun",
    "Shift",
    "Shop",
]
