"""The queue as a Markov chain, after Ramalhoto and Syski.

A state is the number of customers present and the team at work: the regular one, below the action line, or the full
one, above the alarm line. A team without extra servers is always full.
"""

import math
from typing import NamedTuple

import numpy as np

from dss.errors import InputError
from queueing.documents import Queue
from queueing.documents._timetable import Floats, Integers

REGULAR, FULL = 0, 1
UNLIMITED = 2**62
_ROUNDED_UP = 1 + 1e-12  # 0.3 / 0.1 is a little under 3


class OverloadError(InputError):
    """The queue has no steady state that can be worked out."""


class Model(NamedTuple):
    arrival_rate: float
    service_rate: float
    servers: int
    extra: int = 0
    alarm_line: int = -1
    action_line: int = 0
    abandon_rate: float = 0.0
    capacity: int = UNLIMITED

    @property
    def full_team(self) -> int:
        return self.servers + self.extra

    @property
    def load(self) -> float:
        return self.arrival_rate / self.service_rate

    @property
    def loses_nobody(self) -> bool:
        return not self.abandon_rate and self.capacity == UNLIMITED

    @property
    def least_that_copes(self) -> int:
        return math.floor(self.load * _ROUNDED_UP) + 1

    @property
    def is_overloaded(self) -> bool:
        return self.loses_nobody and self.full_team < self.least_that_copes

    def with_policy(self, servers: int, extra: int = 0, alarm_line: int = -1, action_line: int = 0) -> "Model":
        if not extra or action_line > self.capacity:
            extra, alarm_line, action_line = 0, -1, 0
        return self._replace(servers=servers, extra=extra, alarm_line=alarm_line, action_line=action_line)

    def with_team(self, servers: int) -> "Model":
        """The lines and the room move with the team, so that they stand for as many customers waiting."""
        more = servers - self.servers
        capacity = UNLIMITED if self.capacity == UNLIMITED else max(servers, self.capacity + more)
        alarm_line = max(0, self.alarm_line + more)
        action_line = max(alarm_line + 1, self.action_line + more)
        return self._replace(capacity=capacity).with_policy(servers, self.extra, alarm_line, action_line)

    def leaving_rates(self, team: int, present: Integers) -> Floats:
        serving = np.minimum(present, team)
        return serving * self.service_rate + (present - serving) * self.abandon_rate


def least_team_for(loads: Floats) -> Integers:
    return np.floor(loads * _ROUNDED_UP).astype(np.int64) + 1


def model_of(queue: Queue) -> Model:
    """Rates and a team that it leaves to its demand are 1."""
    rates = float(queue.arrival_rate or 1), float(queue.service_rate or 1)
    model = Model(*rates, 1, abandon_rate=1 / (queue.patience or math.inf), capacity=queue.capacity or UNLIMITED)
    return model.with_policy(queue.servers or 1, queue.extra_servers, queue.alarm_line or 0, queue.action_line or 0)
