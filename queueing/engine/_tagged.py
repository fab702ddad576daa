"""Kernels that follow one waiting customer, by uniformisation.

Her state is the team, the number ahead of her and the number behind, since those behind can call the extra servers in
or keep them from leaving.
"""

import math
from typing import NamedTuple

from dss.kernels import inlined, kernel
from queueing.documents._timetable import Floats
from queueing.engine._model import FULL, REGULAR, Model

_NEGLIGIBLE = 1e-18


class Chain(NamedTuple):
    chances: Floats  # [parity of the step, team, ahead less the regular servers, behind]
    started: Floats  # by each step
    abandoned: Floats
    rate: float  # of steps
    arrival_rate: float  # 0 where later arrivals cannot matter
    most_behind: int  # with the full team; more would make no difference
    tail_row: int  # which stands for a geometric number ahead, or -1


class Effort(NamedTuple):
    least_steps: int
    left_over: float  # after those, stop when the chance that she still waits is this small,
    ample_work: int  # or after so many visits to states
    most_work: int


@kernel
def follow(model: Model, chain: Chain, effort: Effort) -> int:
    """The steps made, or -1 if those needed would take too long."""
    chances = chain.chances
    rows, width, work = chances.shape[2], 1, 0
    for step in range(len(chain.started) - 1):
        now, then = step & 1, 1 - (step & 1)
        started, waiting, last_row, last_behind = 0.0, 0.0, 0, 0
        for team in (REGULAR, FULL):
            servers = model.servers + team * model.extra
            top = rows if team == FULL else min(rows, model.action_line - 1 - model.servers)
            for row in range(team * model.extra, top):
                ahead = model.servers + row
                advancing = servers * model.service_rate + (ahead - servers) * model.abandon_rate
                if row == chain.tail_row:
                    advancing -= model.arrival_rate
                columns = min(width, chain.most_behind + 1 if team == FULL else model.action_line - 1 - ahead)
                work += columns
                for behind in range(columns):
                    chance = chances[now, team, row, behind]
                    chances[now, team, row, behind] = 0.0
                    if chance < _NEGLIGIBLE:
                        continue
                    waiting, last_row, last_behind = waiting + chance, max(last_row, row), max(last_behind, behind)
                    joining = chain.arrival_rate if ahead + 1 + behind < model.capacity else 0.0
                    thinning, share = behind * model.abandon_rate, chance / chain.rate
                    staying = chain.rate - advancing - joining - thinning - model.abandon_rate
                    chances[then, team, row, behind] += share * staying
                    started += _move(model, chain, then, team, ahead - 1, behind, share * advancing)
                    if joining:
                        started += _move(model, chain, then, team, ahead, behind + 1, share * joining)
                    if thinning:
                        started += _move(model, chain, then, team, ahead, behind - 1, share * thinning)
        chain.started[step + 1] = chain.started[step] + started
        chain.abandoned[step + 1] = chain.abandoned[step] + waiting * model.abandon_rate / chain.rate
        rows, width = last_row + 1, min(last_behind + 2, chances.shape[3])
        has_enough = step >= effort.least_steps and (waiting < effort.left_over or work > effort.ample_work)
        if has_enough or waiting < 1e-15:
            return step + 1
        if work > effort.most_work:
            return -1
    return len(chain.started) - 1 if len(chain.started) > effort.least_steps else -1


@inlined
def _move(model: Model, chain: Chain, parity: int, team: int, ahead: int, behind: int, chance: float) -> float:
    """Apply the rule. The chance is returned if her service starts."""
    if ahead + 1 + behind >= model.action_line:
        team = FULL
    elif ahead + 1 + behind <= model.alarm_line:
        team = REGULAR
    if ahead < model.servers + team * model.extra:
        return chance
    behind = min(behind, chain.most_behind if team == FULL else chain.chances.shape[3] - 1)
    chain.chances[parity, team, ahead - model.servers, behind] += chance
    return 0.0


@kernel
def mix(by_step: Floats, means: Floats, mixed: Floats) -> None:
    """The value after a Poisson number of steps, for each mean. Beyond its end, `by_step` stays as it is."""
    last = len(by_step) - 1
    for at in range(len(means)):
        mean = means[at]
        if mean == 0 or mean - 9 * math.sqrt(mean) > last:
            mixed[at] = by_step[last if mean else 0]
            continue
        total, weights = 0.0, 0.0
        step, weight = int(mean), 1.0
        while weight > _NEGLIGIBLE:
            total, weights = total + weight * by_step[min(step, last)], weights + weight
            weight, step = weight * step / mean, step - 1
        step = int(mean) + 1
        weight = mean / step
        while weight > _NEGLIGIBLE:
            total, weights = total + weight * by_step[min(step, last)], weights + weight
            weight, step = weight * mean / (step + 1), step + 1
        mixed[at] = total / weights
