"""The simulator's kernel: first come, first served, under a rule and a team that change from period to period.

When a server leaves, the latest to have arrived of those in service goes back to the head of the queue, and later
resumes where she left off. So whoever is in service always arrived before whoever waits.
"""

import math
from typing import NamedTuple

from dss.kernels import inlined, kernel
from queueing.documents._timetable import Floats, Integers

COMING, WAITING, SERVING, SERVED, ABANDONED, BLOCKED = range(6)
# What is summed over each period. The first four are integrals over time.
EMPTY, IN_SYSTEM, IN_QUEUE, EXTRA_ON, CALL_INS, LEFT_WAITING = range(6)


class Periods(NamedTuple):
    """The last one's team stays on until everybody has left."""

    end: Floats
    servers: Integers
    extra: Integers
    alarm_line: Integers
    action_line: Integers
    capacity: Integers
    totals: Floats


class Customers(NamedTuple):
    """In order of arrival, with one more who never comes."""

    arrival: Floats
    work: Floats  # what is left of it
    patience: Floats
    state: Integers
    first_start: Floats
    waited: Floats
    since: Floats
    due: Floats  # the end of her service or her patience
    soonest: Integers  # a tournament tree over `due`


@kernel
def run_events(periods: Periods, customers: Customers) -> None:
    period, last = 0, len(periods.end) - 1
    now, coming, head, present, serving, is_on = 0.0, 0, 0, 0, 0, False
    while period <= last or present:
        turn, next_out = periods.end[period] if period <= last else math.inf, customers.soonest[1]
        time = min(turn, customers.arrival[coming], customers.due[next_out])
        if period <= last:
            totals, span = periods.totals[period], time - now
            totals[EMPTY] += span * (present == 0)
            totals[IN_SYSTEM] += span * present
            totals[IN_QUEUE] += span * (present - serving)
            totals[EXTRA_ON] += span * is_on
            totals[LEFT_WAITING] = present - serving
        now = time
        if time == turn:
            period += 1
        elif time == customers.arrival[coming]:
            if present < periods.capacity[min(period, last)]:
                present += 1
                _enter(customers, coming, WAITING, now)
            else:
                customers.state[coming] = BLOCKED
            coming += 1
        else:
            was_served = customers.state[next_out] == SERVING
            present, serving = present - 1, serving - was_served
            _enter(customers, next_out, SERVED if was_served else ABANDONED, now)
        rule = min(period, last)
        if periods.extra[rule] and present >= periods.action_line[rule] and not is_on:
            is_on = True
            periods.totals[rule, CALL_INS] += 1
        elif present <= periods.alarm_line[rule]:
            is_on = False
        team = periods.servers[rule] + is_on * periods.extra[rule]
        while serving != min(team, present):
            step = 1 if serving < team else -1
            while customers.state[head] != (WAITING if step > 0 else SERVING):
                head += step
            _enter(customers, head, SERVING if step > 0 else WAITING, now)
            serving += step


@inlined
def _enter(customers: Customers, who: int, state: int, now: float) -> None:
    spent = now - customers.since[who]
    if customers.state[who] == WAITING:
        customers.waited[who] += spent
        customers.patience[who] = max(0.0, customers.patience[who] - spent)
    elif customers.state[who] == SERVING:
        customers.work[who] = max(0.0, customers.work[who] - spent)
    if state == SERVING:
        customers.first_start[who] = min(customers.first_start[who], now)
    left = customers.work[who] if state == SERVING else customers.patience[who] if state == WAITING else math.inf
    customers.state[who], customers.since[who] = state, now
    if customers.due[who] != now + left:
        customers.due[who] = now + left
        soonest, node = customers.soonest, len(customers.soonest) // 2 + who
        soonest[node] = who
        while node > 1:
            one, other = soonest[node], soonest[node ^ 1]
            node //= 2
            soonest[node] = one if customers.due[one] <= customers.due[other] else other
