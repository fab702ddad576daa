"""First passages: how long a peak lasts, and the paper's D and M."""

import math
from typing import NamedTuple

import numpy as np

from queueing.documents._timetable import Floats
from queueing.engine._model import FULL, Model
from queueing.engine._steady import States, full_team_weights, log_sums_from_the_end


class Exits(NamedTuple):
    """For each state from the alarm line to the action line."""

    p_return: list[float]  # D: of falling below the alarm line before rising above the action line
    mean_exit_time: list[float]  # M: until either


class _Ruin(NamedTuple):
    """For each state of a stretch: the chances of leaving it at the bottom and at the top, and the mean time."""

    below: list[float]
    above: list[float]
    time: list[float]


def peak_duration(model: Model) -> float:
    """From calling the extra servers in to letting them go. Infinite if it is too long for a float."""
    with np.errstate(over="ignore"):
        return float(_falling_times(model)[model.alarm_line : model.action_line].sum())


def wait_for_a_peak_to_end(states: States) -> float:
    """From a random moment, counting 0 if there is no peak."""
    model = states.model
    above = np.cumsum(states.chances[FULL, ::-1])[::-1][model.alarm_line + 1 :]
    spare_rate = model.full_team * model.service_rate - model.arrival_rate
    with np.errstate(over="ignore", invalid="ignore"):
        within = float(np.nansum(_falling_times(model)[model.alarm_line :] * above))
    return within + (states.mean_beyond_last / spare_rate if states.tail_ratio else 0)


def _falling_times(model: Model) -> Floats:
    """The mean time that the full team takes from n + 1 present to n, for each n."""
    weights, _ = full_team_weights(model)
    times: Floats = np.exp(log_sums_from_the_end(weights)[1:] - weights[:-1]) / model.arrival_rate
    return times


def exits(model: Model) -> tuple[Exits, Exits]:
    """With the regular team, from the alarm line up; and with the full team, from just above it."""
    regular = _ruin(model, model.servers, model.alarm_line, model.action_line - 1)
    full = _ruin(model, model.full_team, model.alarm_line + 1, model.action_line)
    # The two stretches form a loop: the top of the first leads to the top of the second, and its bottom back.
    escape = regular.below[0] + regular.above[0] * full.above[-1] or math.nan
    return_from_alarm = regular.below[0] / escape
    time_from_alarm = (regular.time[0] + regular.above[0] * full.time[-1]) / escape
    with_full = Exits(
        [below * return_from_alarm for below in full.below],
        [time + below * time_from_alarm for time, below in zip(full.time, full.below, strict=True)],
    )
    with_regular = Exits(
        [below + above * with_full.p_return[-1] for below, above in zip(regular.below, regular.above, strict=True)],
        [time + above * with_full.mean_exit_time[-1] for time, above in zip(regular.time, regular.above, strict=True)],
    )
    return with_regular, with_full


def _ruin(model: Model, team: int, lowest: int, highest: int) -> _Ruin:
    """The gambler's ruin, by an elimination that never subtracts."""
    steps, down, time = [], 1.0, 0.0  # from each state: is the next one up or the bottom reached first, and when
    for present, leaving in enumerate(model.leaving_rates(team, np.arange(lowest, highest + 1)).tolist(), lowest):
        arriving = model.arrival_rate if present < model.capacity else 0.0
        if rate := arriving + leaving * down:
            up, down, time = arriving / rate, leaving * down / rate, (1 + leaving * time) / rate
        else:
            up, down, time = 0.0, 1.0, math.inf
        steps.append((up, down, time))
    ruin = _Ruin([0.0], [1.0], [0.0])
    for up, down, time in reversed(steps):
        ruin.below.append(down + up * ruin.below[-1])
        ruin.above.append(up * ruin.above[-1])
        ruin.time.append(time + up * ruin.time[-1])
    return _Ruin(*(values[:0:-1] for values in ruin))
