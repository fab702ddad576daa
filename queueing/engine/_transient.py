"""The Kolmogorov forward equations over one interval of constant rates, solved by uniformisation."""

import math
from typing import NamedTuple

import numpy as np

from dss.errors import InputError
from dss.kernels import kernel
from queueing.documents._limits import MAX_CUSTOMERS_PRESENT
from queueing.documents._timetable import Floats
from queueing.engine._model import FULL, REGULAR, Model
from queueing.engine._steady import States

_NEGLIGIBLE = 1e-19
_MOST_STEPS = 5_000_000

EMPTY = np.array([[1.0], [0.0]])


class Course(NamedTuple):
    mean: States  # over the interval, and so as its arrivals find it
    end: States


class _Flow(NamedTuple):
    """Arrays over [team, present + 1], so that every state has two neighbours."""

    from_below: Floats  # the chances of one step
    staying: Floats
    from_above: Floats
    chances: Floats  # twice, by the parity of the step
    mean: Floats
    end: Floats


def run_interval(model: Model, before: Floats, length: float) -> Course:
    """From the chances that the last interval left, whatever its team and lines were."""
    size = _states_in_reach(model, before.shape[1], length)
    present = np.arange(size)
    leaving = np.array([model.leaving_rates(team, present) for team in (model.servers, model.full_team)])
    arriving = model.arrival_rate * (present < min(model.capacity, size - 1))
    rate = model.arrival_rate + float(leaving.max())
    if size > MAX_CUSTOMERS_PRESENT or rate * length > _MOST_STEPS:
        raise InputError.at("backlog", "an interval has too many customers to follow; use shorter ones, or ignore it")
    from_below, staying, from_above, mean, end = np.zeros((5, 2, size + 2))
    flow = _Flow(from_below, staying, from_above, np.zeros((2, 2, size + 2)), mean, end)
    flow.from_below[:, 2:] = arriving / rate
    flow.staying[:, 1:-1] = np.maximum(0, 1 - (arriving + leaving) / rate)
    flow.from_above[:, :-2] = leaving / rate
    flow.chances[0, :, 1 : 1 + before.shape[1]] = before
    _apply_rule(model, flow.chances[0, :, 1:])
    at_end = _poisson(rate * length)
    on_the_way = np.append(np.cumsum(at_end[:0:-1])[::-1], 0)
    _step_through(model, flow, before.shape[1], at_end, on_the_way / on_the_way.sum())
    return Course(*(States(model, _trimmed(chances[:, 1:-1])) for chances in (flow.mean, flow.end)))


def _states_in_reach(model: Model, before: int, length: float) -> int:
    def at_most(mean: float) -> float:
        return mean + 9 * math.sqrt(mean) + 30

    reach = before + at_most(model.arrival_rate * length)
    if model.abandon_rate:  # which holds the queue down, and would otherwise make the steps needlessly small
        surplus = max(0.0, model.arrival_rate - model.full_team * model.service_rate) / model.abandon_rate
        spread = 9 * math.sqrt(model.arrival_rate / model.abandon_rate) + 30
        reach = min(reach, max(before, model.action_line, model.full_team + surplus) + spread)
    return max(before, min(math.ceil(min(reach, 2 * MAX_CUSTOMERS_PRESENT)), model.capacity + 1))


def _apply_rule(model: Model, chances: Floats) -> None:
    calm, busy = slice(model.alarm_line + 1), slice(model.action_line, None)
    for present, old, new in ((calm, FULL, REGULAR), (busy, REGULAR, FULL)):
        chances[new, present] += chances[old, present]
        chances[old, present] = 0


def _poisson(mean: float) -> Floats:
    steps = np.arange(1, math.ceil(mean + 9 * math.sqrt(mean)) + 20)
    logs = np.concatenate([[0], np.cumsum(np.log(mean / steps))])
    weights: Floats = np.exp(logs - np.logaddexp.reduce(logs))
    return weights


def _trimmed(chances: Floats) -> Floats:
    kept = chances[:, : np.flatnonzero(chances.sum(axis=0) > _NEGLIGIBLE)[-1] + 1]
    scaled: Floats = kept / kept.sum()
    return scaled


@kernel
def _step_through(model: Model, flow: _Flow, high: int, at_end: Floats, on_the_way: Floats) -> None:
    """Only the states from `low` to `high` have a chance worth carrying."""
    low, last = 1, flow.mean.shape[1] - 2
    for step in range(len(at_end)):
        now, then = flow.chances[step & 1], flow.chances[1 - (step & 1)]
        while low < high and now[REGULAR, low] + now[FULL, low] < _NEGLIGIBLE:
            now[REGULAR, low] = now[FULL, low] = then[REGULAR, low] = then[FULL, low] = 0
            low += 1
        while high > low and now[REGULAR, high] + now[FULL, high] < _NEGLIGIBLE:
            now[REGULAR, high] = now[FULL, high] = then[REGULAR, high] = then[FULL, high] = 0
            high -= 1
        low, high = max(1, low - 1), min(last, high + 1)
        end_weight, mean_weight = at_end[step] if at_end[step] > _NEGLIGIBLE else 0.0, on_the_way[step]
        for team in range(REGULAR if model.extra else FULL, FULL + 1):
            # Slices that all count from 0 let the compiler vectorise the loops.
            below, here, above = now[team, low - 1 :], now[team, low : high + 1], now[team, low + 1 :]
            up, staying, down = flow.from_below[team, low:], flow.staying[team, low:], flow.from_above[team, low:]
            after, mean, end = then[team, low:], flow.mean[team, low:], flow.end[team, low:]
            for at in range(len(here)):
                after[at] = up[at] * below[at] + staying[at] * here[at] + down[at] * above[at]
            for at in range(len(here)):
                mean[at] += mean_weight * here[at]
                end[at] += end_weight * here[at]
        if model.extra and model.action_line < last:
            then[FULL, model.action_line + 1] += then[REGULAR, model.action_line + 1]
            then[REGULAR, model.action_line + 1] = 0
        if model.extra and model.alarm_line < last:
            then[REGULAR, model.alarm_line + 1] += then[FULL, model.alarm_line + 1]
            then[FULL, model.alarm_line + 1] = 0
