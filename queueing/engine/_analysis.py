"""Everything that is known of one queue in its steady state."""

import math

import numpy as np

from dss.documents import Json
from dss.errors import InputError
from queueing.documents import Queue
from queueing.documents._timetable import Floats
from queueing.engine._model import FULL, REGULAR, Model, model_of
from queueing.engine._passage import exits, peak_duration
from queueing.engine._steady import States, steady_states
from queueing.engine._waiting import Waiting, waiting_of

_POINTS_OF_A_CURVE = 61
_MOST_STATES_LISTED = 10_000
_UNLISTED = 1e-9


def analyse(queue: Queue) -> Json:
    model, target = model_of(queue), queue.wait_target or 0.0
    states = steady_states(model)
    waiting = waiting_of(states, 1.25 * target, to_the_end=True)
    times = np.linspace(0, max(waiting.horizon(), 1.25 * target), _POINTS_OF_A_CURVE)
    result = measures(states, waiting, target) | {"rule": rule_sentence(model)}
    result |= {"distribution": _distribution(states), "waiting": _curve(waiting, times)}
    if model.abandon_rate and waiting.is_complete:
        result |= _by_outcome(waiting, target)
    if model.extra:
        teams = [_fixed_team(model.with_policy(team), target, times) for team in (model.servers, model.full_team)]
        result |= _passages(model) | {"fixed_teams": teams}
    elif queue.extra_servers:
        result["notes"] = ["The extra servers are never called in, since the room is full below the action line."]
    return result


def measures(states: States, waiting: Waiting, target: float) -> Json:
    model, in_queue = states.model, states.mean_in_queue
    admitted_rate = model.arrival_rate * states.p_admitted
    found = {
        "p_empty": float(states.chances[:, 0].sum()),
        "p_wait": waiting.p_wait,
        "mean_in_system": states.mean_in_system,
        "mean_in_queue": in_queue,
        "variance_in_queue": max(0.0, _mean_square_in_queue(states) - in_queue**2),
        "mean_wait": in_queue / admitted_rate,
        "mean_time_in_system": states.mean_in_system / admitted_rate,
        "service_level": float(waiting.started_by(target)[0]),
        "occupancy": states.occupancy,
        "p_abandon": states.p_abandon,
        "p_block": states.p_block,
        "p_extra_on": states.p_extra_on,
        "switch_rate": states.switch_rate,
    }
    return found | (_finite(mean_peak_duration=peak_duration(model)) if model.extra else {})


def rule_sentence(model: Model) -> str:
    keep = f"Keep {model.servers:,} at work"
    if not model.extra:
        return f"{keep} at all times."
    waiting = model.action_line - model.servers
    present = "1 customer is" if model.action_line == 1 else f"{model.action_line:,} customers are"
    call = f"When {present} in{f' ({waiting:,} waiting)' * (waiting > 0)}, call in {model.extra:,} more"
    left = {0: "nobody is", 1: "only 1 customer is"}.get(model.alarm_line, f"only {model.alarm_line:,} customers are")
    return f"{keep}. {call}. Go back to {model.servers:,} when {left} left."


def _mean_square_in_queue(states: States) -> float:
    waiting = states.chances[REGULAR, states.model.servers :], states.chances[FULL, states.model.full_team :]
    listed = float(sum(chances @ np.arange(len(chances)) ** 2 for chances in waiting))
    ratio = states.tail_ratio
    return listed + states.mean_beyond_last * (2 * (len(waiting[FULL]) - 1) + (1 + ratio) / (1 - ratio))


def _by_outcome(waiting: Waiting, target: float) -> Json:
    served, abandoned = waiting.p_at_once + waiting.p_wait * waiting.started[-1], waiting.p_wait * waiting.abandoned[-1]
    with np.errstate(invalid="ignore"):
        return _finite(
            mean_wait_served=waiting.total_wait(waiting.started) / served,
            mean_wait_abandoned=waiting.total_wait(waiting.abandoned) / abandoned,
            within_target_served=waiting.started_by(target)[0] / served,
            within_target_abandoned=waiting.abandoned_by(target)[0] / abandoned,
        )


def _passages(model: Model) -> Json:
    if model.alarm_line == 0:  # there is no state below it
        return {}
    listed = [
        {"present": present, "extra_on": bool(team), **_finite(p_return=chance, mean_exit_time=time)}
        for team, found in enumerate(exits(model))
        for present, (chance, time) in enumerate(zip(*found, strict=True), model.alarm_line + team)
    ]
    return {key: listed[-1][key] for key in ("p_return", "mean_exit_time") if key in listed[-1]} | {"exits": listed}


def _distribution(states: States) -> Json:
    """The chances of `first` present and of each number after it, but for the very small ones."""
    chances, ratio = states.chances, states.tail_ratio
    if ratio:
        length = min(_MOST_STATES_LISTED, math.ceil(math.log(_UNLISTED) / math.log(ratio)))
        tail = np.outer(chances[:, -1] * (1 - ratio), ratio ** np.arange(length))
        chances = np.hstack([chances[:, :-1], tail])
    first, last = np.searchsorted(np.cumsum(chances.sum(axis=0)), [_UNLISTED, 1 - _UNLISTED]).tolist()
    listed = chances[:, first : min(last + 1, first + _MOST_STATES_LISTED)]
    regular, extra_on = (listed if states.model.extra else listed[::-1]).tolist()
    return {"first": first, "regular": regular, "extra_on": extra_on, "unlisted": max(0.0, 1 - float(listed.sum()))}


def _curve(waiting: Waiting, times: Floats) -> Json:
    return {"times": times.tolist(), "started": waiting.started_by(times).tolist()}


def _fixed_team(model: Model, target: float, times: Floats) -> Json:
    try:
        states = steady_states(model)
        waiting = waiting_of(states, times[-1])
    except InputError:
        return {"servers": model.servers, "overloaded": True}
    pictures = {"distribution": _distribution(states), "waiting": _curve(waiting, times)}
    return {"servers": model.servers, "overloaded": False} | measures(states, waiting, target) | pictures


def _finite(**values: float) -> Json:
    return {key: float(value) for key, value in values.items() if math.isfinite(value)}
