"""The cost of many policies at once, by renewal and reward.

A cycle climbs from the alarm line to the action line with the regular team, and falls back with the full one. What
accrues on each step of one customer does not depend on the lines, so a policy's total is a sum over its steps.
"""

import numpy as np
from scipy import special

from queueing.documents import Costs
from queueing.documents._timetable import Floats, Integers
from queueing.engine._erlang import p_late
from queueing.engine._model import Model
from queueing.engine._steady import full_team_weights, log_sums_from_the_end, log_weights

POLICY = ["servers", "extra", "alarm_line", "action_line"]
PRICED = np.dtype([*((key, int) for key in POLICY), ("cost", float), ("switch_rate", float), ("best_service", float)])
_LOG_LONGEST = 600  # a step that takes longer is as good as never made


def cost_shares(
    model: Model, costs: Costs, p_extra_on: Floats, switch_rate: Floats, in_queue: Floats, p_block: Floats
) -> dict[str, Floats | float]:
    """For one unit of time."""
    extra_server = costs.server if costs.extra_server is None else costs.extra_server
    return {
        "servers": costs.server * model.servers,
        "extra_servers": extra_server * model.extra * p_extra_on,
        "call_ins": costs.call_in * switch_rate,
        "waiting": costs.waiting * in_queue,
        "lost_customers": costs.lost_customer * (model.abandon_rate * in_queue + model.arrival_rate * p_block),
    }


def price_policies(model: Model, costs: Costs, target: float, alarms: Integers, actions: Integers) -> np.ndarray:
    """Each pair of these lines for the model's teams, as PRICED. `best_service` bounds its service level from above."""
    first, last = int(alarms[0]), int(actions[-1])
    model = model._replace(alarm_line=first, action_line=last)
    rows, columns = np.nonzero(alarms < actions[:, None])
    in_cycle = np.arange(first, last) < actions[:, None]

    def over_a_cycle(by_step: Floats) -> Floats:
        from_each_alarm = np.cumsum((by_step * in_cycle)[:, ::-1], axis=1)[:, ::-1]
        totals: Floats = from_each_alarm[rows, alarms[columns] - first]
        return totals

    with np.errstate(divide="ignore"):
        climb_time, climb_queue, climb_late = _climbs(model, target, actions)
        fall_time, fall_queue, fall_late, fall_blocked = _falls(model, target)
    peak = over_a_cycle(fall_time)
    cycle = peak + over_a_cycle(climb_time)
    in_queue, p_block = over_a_cycle(climb_queue + fall_queue) / cycle, over_a_cycle(fall_blocked) / cycle
    priced = np.empty(len(rows), PRICED)
    priced["servers"], priced["extra"] = model.servers, model.extra
    priced["alarm_line"], priced["action_line"] = alarms[columns], actions[rows]
    priced["cost"] = sum(cost_shares(model, costs, peak / cycle, 1 / cycle, in_queue, p_block).values())
    priced["switch_rate"], priced["best_service"] = 1 / cycle, 1 - over_a_cycle(climb_late + fall_late) / cycle
    return priced


def _climbs(model: Model, target: float, actions: Integers) -> list[Floats]:
    """On each step up: the time, the queue's length over it, and for each action line a least chance of being late."""
    weights, present = log_weights(model, model.servers, model.action_line - 1), np.arange(model.action_line)
    start = min(model.alarm_line, model.servers)  # nobody waits below it
    queued = present[start:] - model.servers
    unhelped = p_late(queued, model.servers * model.service_rate, model.abandon_rate, target)
    helped = _p_late_at_best(model, present[start:], target)
    to_come = actions[:, None] - 2 - present[start:]  # if no more arrive in time, nobody is called in
    by_number = special.pdtr(np.arange(max(1, to_come.max() + 1)), model.arrival_rate * target)
    late = helped + np.where(to_come < 0, 0, by_number[np.maximum(to_come, 0)]) * np.maximum(unhelped - helped, 0)
    rewards = [np.maximum(queued, 0), late]
    sums = [np.logaddexp.accumulate(weights)[start:]]
    sums += [np.logaddexp.accumulate(np.log(reward) + weights[start:], axis=-1) for reward in rewards]
    return _on_each_step(model, [logs[..., model.alarm_line - start :] for logs in sums], weights)


def _falls(model: Model, target: float) -> list[Floats]:
    """On each step down, as on one up; and the time without room."""
    weights, tail_ratio = full_team_weights(model)
    present = np.arange(model.alarm_line + 1, len(weights))
    queued, is_full = np.maximum(present - model.full_team, 0.0), present >= model.capacity
    queued[-1] += tail_ratio / (1 - tail_ratio)
    rewards = [
        np.ones(len(present)),
        queued,
        np.maximum(_p_late_at_best(model, present, target), is_full),
        1.0 * is_full,
    ]
    sums = [log_sums_from_the_end(np.log(reward) + weights[model.alarm_line + 1 :]) for reward in rewards]
    return _on_each_step(model, [logs[: model.action_line - model.alarm_line] for logs in sums], weights)


def _on_each_step(model: Model, log_sums: list[Floats], weights: Floats) -> list[Floats]:
    """The first of the sums is of time."""
    log_times = log_sums[0] - weights[model.alarm_line : model.action_line] - np.log(model.arrival_rate)
    return [np.exp(logs - log_sums[0] + np.minimum(log_times, _LOG_LONGEST)) for logs in log_sums]


def _p_late_at_best(model: Model, present: Integers, target: float) -> Floats:
    # Those ahead may leave sooner by giving up than by being served.
    fastest = model.servers * model.service_rate + model.extra * max(model.service_rate, model.abandon_rate)
    return p_late(present - model.full_team, fastest, model.abandon_rate, target)
