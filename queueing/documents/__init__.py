"""A queue, and the options of a run."""

from queueing.documents._options import QueueOptions
from queueing.documents._parsing import parse_queue
from queueing.documents._queue import Costs, Design, Dimension, Quality, Queue, ServiceTimes
from queueing.documents._staffing import Break, Interval, ShiftPattern, Staffing

__all__ = [
    "Break",
    "Costs",
    "Design",
    "Dimension",
    "Interval",
    "Quality",
    "Queue",
    "QueueOptions",
    "ServiceTimes",
    "ShiftPattern",
    "Staffing",
    "parse_queue",
]
