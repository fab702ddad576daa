"""The order in which each heuristic places the orders."""

import numpy as np

from dss.kernels import kernel
from planning.documents._plan import Method
from planning.engine._arrays import NO_DUE_DATE, OFFICE, Centres, Orders, timeline_at
from planning.engine._working_time import Integers


def placing_sequence(orders: Orders, centres: Centres, method: Method) -> Integers:
    """Higher priority first, then the method's rule, then as listed. Orders without a due date close their priority."""
    slack = np.where(orders.due == NO_DUE_DATE, np.inf, _slack(orders, centres))
    if method == "manual":
        rule = [slack]
    elif method == "edd":
        rule = [slack, orders.due]
    else:
        rule = [slack / np.diff(orders.first_operation)]
    return np.lexsort([*rule, -orders.priority]).astype(np.int64)


def _slack(orders: Orders, centres: Centres) -> Integers:
    """Working minutes from release to due date, less the longest path of shortest durations and waits."""
    finish = np.minimum.reduceat(orders.minutes, orders.first_option[:-1])
    _add_longest_lead(orders, finish)
    office = timeline_at(centres, OFFICE)
    longest_path = np.maximum.reduceat(finish, orders.first_operation[:-1])
    return np.asarray(office.worked_by(orders.due) - office.worked_by(orders.release) - longest_path)


@kernel
def _add_longest_lead(orders: Orders, finish: Integers) -> None:
    for operation in range(len(finish)):
        lead = 0
        for link in range(orders.first_predecessor[operation], orders.first_predecessor[operation + 1]):
            earlier = orders.predecessor[link]
            lead = max(lead, finish[earlier] + orders.wait_after[earlier])
        finish[operation] += lead
