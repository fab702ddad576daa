"""The steady state, from the balance of flows across each level. All terms are positive, and kept as logarithms."""

import math
from dataclasses import dataclass

import numpy as np

from queueing.documents._limits import MAX_CUSTOMERS_PRESENT
from queueing.documents._timetable import Floats
from queueing.engine._model import FULL, REGULAR, UNLIMITED, Model, OverloadError

_LOG_NEGLIGIBLE, _LOG_UNDERFLOW = -45, -700


@dataclass(frozen=True)
class States:
    """`chances[team, present]`. If `tail_ratio` is not 0, the last entry holds a whole geometric tail."""

    model: Model
    chances: Floats
    tail_ratio: float = 0.0

    @property
    def mean_beyond_last(self) -> float:
        return float(self.chances[FULL, -1]) * self.tail_ratio / (1 - self.tail_ratio)

    @property
    def mean_in_system(self) -> float:
        return float(self.chances.sum(axis=0) @ np.arange(self.chances.shape[1])) + self.mean_beyond_last

    @property
    def mean_in_queue(self) -> float:
        waiting = self.chances[REGULAR, self.model.servers :], self.chances[FULL, self.model.full_team :]
        return float(sum(chances @ np.arange(len(chances)) for chances in waiting)) + self.mean_beyond_last

    @property
    def p_extra_on(self) -> float:
        return min(1.0, float(self.chances[FULL].sum())) if self.model.extra else 0.0

    @property
    def switch_rate(self) -> float:
        last_calm = self.chances[REGULAR, self.model.action_line - 1 : self.model.action_line]
        return self.model.arrival_rate * float(last_calm.sum())

    @property
    def p_block(self) -> float:
        return min(1.0, float(self.chances[:, self.model.capacity :].sum()))

    @property
    def p_admitted(self) -> float:
        return float(self.chances[:, : self.model.capacity].sum())

    @property
    def p_abandon(self) -> float:
        return min(1.0, self.mean_in_queue * self.model.abandon_rate / self.model.arrival_rate)

    @property
    def occupancy(self) -> float:
        """Of the servers who are there."""
        teams = np.array([[self.model.servers], [self.model.full_team]])
        serving = np.minimum(np.arange(self.chances.shape[1]), teams)
        return float((self.chances * serving).sum() / (self.chances * teams).sum())


def steady_states(model: Model) -> States:
    """Raises OverloadError.

    With w a team's birth-and-death weights, a and b the lines and n present, the regular team's chance is in proportion
    to w(n) Σ 1/w(j) over max(n, a) ≤ j < b, and the full team's to w(n) Σ 1/w(j) over a ≤ j < min(n, b).
    """
    full, tail_ratio = full_team_weights(model)
    logs = np.full((2, len(full)), -np.inf)
    if model.extra:
        alarm, action = model.alarm_line, model.action_line
        regular = log_weights(model, model.servers, action - 1)
        upward, downward = log_sums_from_the_end(-regular[alarm:]), np.logaddexp.accumulate(-full[alarm:action])
        logs[REGULAR, :alarm] = regular[:alarm] + upward[0]
        logs[REGULAR, alarm:action] = regular[alarm:] + upward
        logs[FULL, alarm + 1 : action] = full[alarm + 1 : action] + downward[:-1]
        logs[FULL, action:] = full[action:] + downward[-1]
    else:
        logs[FULL] = full
    chances = np.exp(logs - logs.max())
    return States(model, chances / chances.sum(), tail_ratio)


def log_weights(model: Model, team: int, last: int) -> Floats:
    """Of 0 to `last` present, if the team never changed. They are summed outward from the greatest, for precision."""
    steps = np.log(model.arrival_rate / model.leaving_rates(team, np.arange(1, last + 1)))
    peak = np.count_nonzero(steps > 0)
    return np.concatenate([-np.cumsum(steps[:peak][::-1])[::-1], [0.0], np.cumsum(steps[peak:])])


def full_team_weights(model: Model) -> tuple[Floats, float]:
    """Logarithms as far as matters, the last with any tail; and that tail's ratio."""
    if model.is_overloaded:
        raise _overload(model, "the queue would grow without end")
    last = max(model.action_line, model.full_team)
    if not model.loses_nobody:
        return log_weights(model, model.full_team, _last_that_matters(model, last)), 0.0
    weights, ratio = log_weights(model, model.full_team, last), model.load / model.full_team
    weights[-1] -= math.log1p(-ratio)
    return weights, ratio


def log_sums_from_the_end(logs: Floats) -> Floats:
    sums: Floats = np.logaddexp.accumulate(logs[::-1])[::-1]
    return sums


def _last_that_matters(model: Model, least: int) -> int:
    # A chance of finding no room is given however small it is.
    floor, span = _LOG_NEGLIGIBLE if model.capacity == UNLIMITED else _LOG_UNDERFLOW, 64
    while least + span < model.capacity:
        rates = model.leaving_rates(model.full_team, np.arange(least + 1, least + span + 1))
        logs = np.cumsum(np.log(model.arrival_rate / rates))
        if (beyond := np.flatnonzero(logs - np.maximum.accumulate(np.maximum(logs, 0)) < floor)).size:
            return least + 1 + int(beyond[0])
        if span > MAX_CUSTOMERS_PRESENT:
            raise _overload(model, f"the queue would pass {MAX_CUSTOMERS_PRESENT:,} before enough of them gave up")
        span *= 4
    return model.capacity


def _overload(model: Model, consequence: str) -> OverloadError:
    team = f"{model.full_team:,}{' in all' * bool(model.extra)}"
    cause = (
        f"overloaded: the customers bring work for {round(model.load, 2):,.12g} servers."
        f" With {team}, {consequence}; it takes at least {model.least_that_copes:,} to cope"
    )
    return OverloadError.at("servers", cause)
