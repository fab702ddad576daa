"""Closed forms for a fixed team, for many queues at once."""

import numpy as np
from scipy import special

from queueing.documents._timetable import Floats, Integers
from queueing.engine._model import least_team_for


def erlang_b(teams: Integers, loads: Floats) -> Floats:
    """For teams larger than their loads, where the Poisson distribution's ratio cannot underflow."""
    last = np.exp(special.xlogy(teams, loads) - loads - special.gammaln(teams + 1))
    blocked: Floats = last / special.pdtr(teams, loads)
    return blocked


def erlang_c(teams: Integers, loads: Floats, targets: Floats) -> tuple[Floats, Floats]:
    """The chance of waiting, and that of starting within a target given in service times. Overload gives 1 and 0."""
    copes = teams >= least_team_for(loads)
    loads = np.where(copes, loads, 0)
    blocked = erlang_b(teams, loads)
    p_wait = np.where(copes, blocked / (1 - loads * (1 - blocked) / np.maximum(teams, 1)), 1)
    return p_wait, np.where(copes, 1 - p_wait * np.exp((loads - teams) * targets), 0)


def least_teams(loads: Floats, targets: Floats, share: float, max_occupancy: float) -> Integers:
    """By Erlang C, stepping up all that still fall short with Erlang B's recursion."""
    teams = np.maximum(least_team_for(loads), np.ceil(loads / max_occupancy - 1e-9).astype(np.int64))
    short, blocked = np.arange(len(loads)), erlang_b(teams, loads)
    while len(short):
        team, load = teams[short], loads[short]
        late = team * blocked / (team - load * (1 - blocked)) * np.exp((load - team) * targets[short])
        misses = 1 - late < share
        short, blocked = short[misses], (load * blocked / (team + 1 + load * blocked))[misses]
        teams[short] += 1
    return teams


def p_late(queued: Integers, serving_rate: float, abandon_rate: float, target: float) -> Floats:
    """The chance of not starting in time, for one who finds so many queueing; a negative number is a free server."""
    ahead = np.maximum(queued, 0)
    if abandon_rate:
        stays = serving_rate / (serving_rate + (ahead + 1) * abandon_rate)
        reached = special.betainc(ahead + 1, serving_rate / abandon_rate + 1, -np.expm1(-abandon_rate * target))
        late = 1 - stays * reached
    else:
        late = special.pdtr(ahead, serving_rate * target)
    return np.where(queued < 0, 0.0, late)
