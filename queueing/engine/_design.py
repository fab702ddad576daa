"""The cheapest policy that meets a service target, and the frontier of cost and service.

Every policy of a grid is priced. They are then taken from the cheapest up, and the exact service level is worked out
only for those whose bound on it could raise the frontier.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import count, product
from typing import NamedTuple

import numpy as np

from dss.documents import Json
from dss.errors import InputError
from dss.progress import Report
from queueing.documents import Costs, Queue
from queueing.documents._limits import MAX_SERVERS
from queueing.documents._parsing import costs_of
from queueing.engine._analysis import measures, rule_sentence
from queueing.engine._model import OverloadError, model_of
from queueing.engine._policies import POLICY, PRICED, cost_shares, price_policies
from queueing.engine._steady import States, steady_states
from queueing.engine._teams import least_enough
from queueing.engine._waiting import service_level, waiting_of

_MOST_IN_A_GRID = 400_000
_MOST_TEAMS_IN_A_GRID = 1_500
_MOST_REFINEMENTS = 60
_STEPS_AROUND_THE_BEST = 3
_FINEST_GAIN = 0.001  # of service, between neighbours on the frontier
_TEAMS_AROUND = 30


class _Grid(NamedTuple):
    """Its lines count from the regular team. An action line that nobody queues at is never better than the next."""

    servers: range
    extra: range
    alarm_line: range
    action_line: range


class _Point(NamedTuple):
    cost: float
    service: float
    policy: tuple[int, ...]  # as POLICY


def design(queue: Queue, report: Report) -> Json:
    return _Search(queue, costs_of(queue), report).result()


class _Search:
    def __init__(self, queue: Queue, costs: Costs, report: Report) -> None:
        self.model, self.costs, self.limits, self.report = model_of(queue), costs, queue.design, report
        self.wait_target, self.share = queue.wait_target or 0.0, queue._service_target
        self.spread = math.sqrt(self.model.load)
        self.most_servers = self.limits.max_servers or MAX_SERVERS
        self.services: dict[tuple[int, ...], float] = {}
        self.priced = np.empty(0, PRICED)

    def result(self) -> Json:
        teams = self._fixed_teams()
        best_fixed = self._choice([team for team in teams if team.policy[0] >= self.limits.min_servers])
        allowed = [team for team in teams if self.limits.min_servers <= team.policy[0] <= self.most_servers]
        self._add([np.array([(*team.policy, team.cost, 0, team.service) for team in allowed], PRICED)])
        whole = self._whole_grid(best_fixed.policy[0], teams[-1].policy[0])
        step = next(step for step in count(1) if _fits(_thinned(whole, step)))
        self._add(self._price(_thinned(whole, step)))
        frontier = self._refined(whole, step)
        best = self._choice(frontier)
        return {
            "best": self._described(best),
            "best_fixed": self._described(best_fixed),
            **({"saving": best_fixed.cost - best.cost} if best.service >= self.share else {}),
            "meets_target": best.service >= self.share,
            "service_target": self.share,
            "wait_target": self.wait_target,
            "arrival_rate": self.model.arrival_rate,
            "service_rate": self.model.service_rate,
            "policies": len(self.priced),
            "exhaustive": step == 1,
            "frontier": [self._brief(point) | self._side_effects(point) for point in frontier],
            "fixed_teams": [self._brief(team) for team in teams],
        }

    def _fixed_teams(self) -> list[_Point]:
        """Round the cheapest that meets the target, up to one that could hardly serve better; and at the limits."""

        def is_enough(servers: int) -> bool:
            self.report(0)
            team, larger = self._fixed(servers), self._fixed(servers + 1)
            return bool(team and larger and team.service >= self.share and larger.cost >= team.cost)

        largest = self._fixed(self.model.capacity) if self.model.capacity <= MAX_SERVERS else None
        if largest and largest.service < self.share:
            cause = f"the room is too small for the target: with any team, {1 - largest.service:.1%} find no room"
            raise InputError.at("capacity", cause)
        best, teams = least_enough(is_enough, self.model.least_that_copes), set[_Point | None]()
        for servers in range(max(1, best - _TEAMS_AROUND), best + _TEAMS_AROUND + math.ceil(4 * self.spread)):
            teams.add(team := self._fixed(servers))
            if servers > best and team and team.service > (largest.service if largest else 1) - _FINEST_GAIN:
                break
        teams |= {
            self._fixed(limit) for limit in (self.limits.min_servers, self.most_servers) if 1 < limit < MAX_SERVERS
        }
        return sorted(filter(None, teams), key=lambda team: team.policy)

    def _fixed(self, servers: int) -> _Point | None:
        policy = (servers, 0, -1, 0)
        try:
            states = steady_states(self.model.with_policy(*policy))
        except OverloadError:
            return None
        if policy not in self.services:
            self.services[policy] = service_level(states, self.wait_target)
        return _Point(sum(self._cost_shares(states).values()), self.services[policy], policy)

    def _whole_grid(self, fixed: int, largest: int) -> _Grid:
        """Where the user sets no limit, a few standard deviations of the number present."""
        reach = self.limits.max_waiting or max(24, math.ceil(4 * self.spread))
        extra = self.limits.max_extra_servers
        extra = max(8, math.ceil(4 * self.spread)) if extra is None else extra
        most = max(self.limits.min_servers, min(self.most_servers, largest, fixed + max(8, math.ceil(self.spread))))
        fewest = max(self.limits.min_servers, min(most, fixed - max(extra, 8, math.ceil(3 * self.spread))))
        below = max(12, math.ceil(2 * self.spread))
        return _Grid(range(fewest, most + 1), range(1, extra + 1), range(-below, reach), range(1, reach + 1))

    def _refined(self, whole: _Grid, step: int) -> list[_Point]:
        """Look ever more closely round the best, and beyond the grid's edge if the best lies there."""
        frontier = self._frontier()
        reach = self.limits.max_waiting or 100 * whole.action_line.stop
        servers = range(self.limits.min_servers, self.most_servers + 1)
        allowed = _Grid(servers, whole.extra, range(-reach - whole.servers.stop, reach), range(1, reach + 1))
        for _ in range(_MOST_REFINEMENTS):
            best = self._choice(frontier)
            team, extra, alarm, action = best.policy
            centre = (team, extra, alarm - team, action - team) if extra else (team, 1, 0, 1)
            self._add(self._price(_Grid(*(_around(*axis, step) for axis in zip(centre, allowed, strict=True)))))
            frontier = self._frontier()
            if self._choice(frontier).cost >= best.cost * (1 - 1e-9):
                if step == 1:
                    break
                step = (step + 1) // 2
        return frontier

    def _price(self, grid: _Grid) -> Iterator[np.ndarray]:
        for servers, extra in product(grid.servers, grid.extra):
            self.report(0.1)
            alarms, actions = servers + np.array(grid.alarm_line), servers + np.array(grid.action_line)
            actions = actions[actions <= self.model.capacity]
            alarms = alarms[(alarms >= 0) & (alarms < actions.max(initial=0))]
            alarms = alarms if self.limits.interrupt else alarms[alarms <= servers]
            if len(alarms):
                try:
                    model = self.model._replace(servers=servers, extra=extra)
                    yield price_policies(model, self.costs, self.wait_target, alarms, actions)
                except OverloadError:
                    continue

    def _add(self, more: Iterable[np.ndarray]) -> None:
        priced = np.concatenate([self.priced, *more])
        priced = priced[np.lexsort([priced[key] for key in reversed(POLICY)])]
        self.priced = np.delete(priced, 1 + np.flatnonzero(priced[POLICY][1:] == priced[POLICY][:-1]))

    def _frontier(self) -> list[_Point]:
        cap = self.limits.max_switch_rate
        priced = self.priced[self.priced["switch_rate"] <= (math.inf if cap is None else cap)]
        priced = priced[np.argsort(priced["cost"], kind="stable")]
        frontier: list[_Point] = []
        wanted = -math.inf
        for at, bound in enumerate((priced["best_service"] + 1e-9).tolist()):
            if bound >= wanted:
                *policy, cost, _, _ = priced[at].tolist()
                if (service := self._service(tuple(policy))) >= wanted:
                    frontier.append(_Point(cost, service, tuple(policy)))
                    wanted = min(service + _FINEST_GAIN, self.share if service < self.share else math.inf)
                self.report(0.1 + 0.8 * max(0, min(1, wanted)))
        if not frontier:
            cause = f"the limits allow no policy that copes, which takes {self.model.least_that_copes:,} servers in all"
            raise InputError.at("design", cause + (", or more call-ins" if len(self.priced) else ""))
        return frontier

    def _service(self, policy: tuple[int, ...]) -> float:
        if policy not in self.services:
            self.services[policy] = service_level(steady_states(self.model.with_policy(*policy)), self.wait_target)
        return self.services[policy]

    def _choice(self, points: list[_Point]) -> _Point:
        """The cheapest that meets the target, or failing that the one that comes nearest."""
        return min(points, key=lambda point: (max(0, self.share - point.service), point.cost))

    def _cost_shares(self, states: States) -> dict[str, float]:
        amounts = np.array([states.p_extra_on, states.switch_rate, states.mean_in_queue, states.p_block])
        return {key: float(cost) for key, cost in cost_shares(states.model, self.costs, *amounts).items()}

    def _brief(self, point: _Point) -> Json:
        model = self.model.with_policy(*point.policy)
        rule = {"extra_servers": model.extra, "alarm_line": model.alarm_line, "action_line": model.action_line}
        policy = {"servers": model.servers} | (rule if model.extra else {})
        return policy | {"cost": point.cost, "service_level": point.service, "rule": rule_sentence(model)}

    def _side_effects(self, point: _Point) -> Json:
        states = steady_states(self.model.with_policy(*point.policy))
        mean_wait = states.mean_in_queue / (states.model.arrival_rate * states.p_admitted)
        return {
            "mean_wait": float(mean_wait),
            "p_extra_on": float(states.p_extra_on),
            "switch_rate": float(states.switch_rate),
        }

    def _described(self, point: _Point) -> Json:
        states = steady_states(self.model.with_policy(*point.policy))
        found = measures(states, waiting_of(states, self.wait_target), self.wait_target)
        return found | self._brief(point) | {"costs": self._cost_shares(states)}


def _thinned(grid: _Grid, step: int) -> _Grid:
    """It keeps the top of each range, so that the largest team is among those tried."""
    return _Grid(*(axis[::-step][::-1] for axis in grid))


def _fits(grid: _Grid) -> bool:
    teams, lines = len(grid.servers) * len(grid.extra), np.searchsorted(grid.alarm_line, grid.action_line).sum()
    return bool(teams <= _MOST_TEAMS_IN_A_GRID and teams * lines <= _MOST_IN_A_GRID)


def _around(centre: int, allowed: range, step: int) -> range:
    below = min(_STEPS_AROUND_THE_BEST, max(0, centre - allowed.start) // step)
    return range(
        max(allowed.start, centre - below * step), min(allowed.stop, centre + _STEPS_AROUND_THE_BEST * step + 1), step
    )
