"""The distribution of the wait until service first starts, for a customer who arrives to given states."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dss.errors import InputError
from queueing.documents._timetable import Floats
from queueing.engine._model import FULL, REGULAR, Model
from queueing.engine._steady import States
from queueing.engine._tagged import Chain, Effort, follow, mix

_MOST_STEPS = 5_000_000
_MOST_CELLS = 30_000_000
_MOST_WORK = 1_000_000_000  # some seconds
_AMPLE_STEPS, _AMPLE_WORK = 20_000, 10_000_000  # for a curve beyond the target
_NEGLIGIBLE = 1e-17
_TOO_LONG = "the queue is too long for its waits to be worked out that far; shorten it, or bring the lines closer"


@dataclass(frozen=True)
class Waiting:
    """`started` and `abandoned` are shares of those who wait, by each of the steps that come at `rate`."""

    p_at_once: float
    p_wait: float
    started: Floats
    abandoned: Floats
    rate: float

    @property
    def is_complete(self) -> bool:
        return not self.p_wait or self.started[-1] + self.abandoned[-1] > 1 - 1e-9

    def started_by(self, times: ArrayLike) -> Floats:
        """As a share of all arrivals."""
        return np.minimum(1, self.p_at_once + self.p_wait * self._mixed(self.started, times))

    def abandoned_by(self, times: ArrayLike) -> Floats:
        return self.p_wait * self._mixed(self.abandoned, times)

    def total_wait(self, ending: Floats) -> float:
        """The mean over all arrivals of the waits that end so: in `started`, or in `abandoned`."""
        return self.p_wait * float(np.diff(ending) @ np.arange(1, len(ending))) / self.rate

    def horizon(self) -> float:
        """By when nearly all have stopped waiting, or else as far as was worked out."""
        steps = int(np.searchsorted(self.started + self.abandoned, 0.99))
        known = len(self.started) - 6 * math.sqrt(len(self.started))
        return max(1.0, steps + math.sqrt(steps) if self.is_complete else min(steps, known)) / self.rate

    def _mixed(self, by_step: Floats, times: ArrayLike) -> Floats:
        means = np.atleast_1d(times) * self.rate
        mix(by_step, means, mixed := np.empty(len(means)))
        return mixed


def service_level(states: States, target: float) -> float:
    return float(waiting_of(states, target).started_by(target)[0])


def waiting_of(states: States, until: float, to_the_end: bool = False) -> Waiting:
    """Exact until that time; and if asked, as far beyond as a little work allows."""
    model = states.model
    found = states.chances[:, : model.capacity].copy()
    if 0 < model.action_line <= found.shape[1]:  # she calls the extra servers in herself
        found[FULL, model.action_line - 1] += found[REGULAR, model.action_line - 1]
        found[REGULAR, model.action_line - 1] = 0
    at_once = float(found[REGULAR, : model.servers].sum() + found[FULL, : model.full_team].sum())
    found[FULL, : model.full_team] = 0
    queued = found[:, model.servers :]
    if not (p_wait := float(queued.sum())):
        return Waiting(at_once, 0.0, np.zeros(1), np.zeros(1), model.full_team * model.service_rate)
    rows = int(np.flatnonzero(queued.sum(axis=0) / p_wait > _NEGLIGIBLE)[-1]) + 1
    width, most_behind = _room_behind(model, rows, until)
    arrival_rate = model.arrival_rate if width > 1 else 0.0
    rate = arrival_rate + model.full_team * model.service_rate + (rows + width) * model.abandon_rate
    least_steps = math.ceil(min(1e15, rate * until + 9 * math.sqrt(rate * until) + 20))
    ample_steps = min(_AMPLE_STEPS, _AMPLE_WORK // rows) if to_the_end else 0
    steps = min(_MOST_STEPS, max(least_steps + 1, ample_steps))
    if rows * (width := min(width, steps + 1)) > _MOST_CELLS:
        raise InputError.at("wait_target", _TOO_LONG)
    chances = np.zeros((2, 2, rows, width))
    chances[0, :, :, 0] = queued[:, :rows] / p_wait
    tail_row = queued.shape[1] - 1 if states.tail_ratio else -1
    started, abandoned = np.zeros(steps + 1), np.zeros(steps + 1)
    chain = Chain(chances, started, abandoned, rate, arrival_rate, min(most_behind, width - 1), tail_row)
    if (made := follow(model, chain, Effort(least_steps, 1e-12, _AMPLE_WORK, _MOST_WORK))) < 0:
        raise InputError.at("wait_target", _TOO_LONG)
    return Waiting(at_once, min(1.0, p_wait), started[: made + 1], abandoned[: made + 1], rate)


def _room_behind(model: Model, rows: int, until: float) -> tuple[int, int]:
    """How many different numbers behind her can matter, and the greatest that can with the full team."""
    to_call_in = max(1, model.action_line - model.servers)
    to_keep = max(0, model.alarm_line - model.full_team + 1)  # with so many behind, the extra servers stay for her
    if not model.abandon_rate:
        return to_call_in, to_keep
    # Those behind may give up too, so no number is safe; but they are few beyond what the queue ever holds.
    surplus = max(0, model.arrival_rate - model.servers * model.service_rate)
    by_length = rows + surplus * until + 6 * math.sqrt(model.arrival_rate * until)
    patient = model.arrival_rate / model.abandon_rate
    width = math.ceil(min(by_length, patient + 9 * math.sqrt(patient))) + 20
    return (width, width - 1) if to_keep else (min(width, to_call_in), 0)
