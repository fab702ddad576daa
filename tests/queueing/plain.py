"""The queue by its definition: explicit generator matrices, solved densely."""

import numpy as np
from scipy.linalg import expm


class PlainQueue:
    """An endless room is cut off at `most`."""

    def __init__(self, queue, most):
        self.arrivals, self.service, self.servers = queue["arrival_rate"], queue["service_rate"], queue["servers"]
        self.extra, self.giving_up = queue.get("extra_servers", 0), 1 / queue.get("patience", np.inf)
        self.alarm, self.action = (queue["alarm_line"], queue["action_line"]) if self.extra else (np.inf, np.inf)
        self.room = queue.get("capacity", most)
        self.states = [(n, on) for n in range(most + 1) for on in (False, True) if self.rule(n, on) == on]
        self.generator = generator(self.states, self.moves)

    def rule(self, present, on):
        return present >= self.action or (on and present > self.alarm)

    def team(self, on):
        return self.servers + self.extra * on

    def queued(self, present, on):
        return max(0, present - self.team(on))

    def moves(self, present, on):
        if present < self.room:
            yield (present + 1, self.rule(present + 1, on)), self.arrivals
        leaving = min(present, self.team(on)) * self.service + self.queued(present, on) * self.giving_up
        yield (present - 1, self.rule(present - 1, on)), leaving

    def steady(self):
        equations = np.vstack([self.generator.T[1:], np.ones(len(self.states))])
        return np.linalg.solve(equations, np.eye(len(self.states))[-1])

    def mean(self, chances, of):
        return sum(chance * of(*state) for chance, state in zip(chances, self.states, strict=True))

    def exits(self):
        """D and M for each state."""
        inside = [at for at, (present, _) in enumerate(self.states) if self.alarm <= present <= self.action]
        within = -self.generator[np.ix_(inside, inside)]
        falling = self.generator[inside, self.states.index((self.alarm - 1, False))]
        chances, times = np.linalg.solve(within, falling), np.linalg.solve(within, np.ones(len(inside)))
        return {self.states[at]: pair for at, *pair in zip(inside, chances, times, strict=True)}

    def started_by(self, chances, time):
        """Follows an arrival by her place and the number present."""

        def state(place, present, on):
            on = self.rule(present, on)
            return ("started",) if place <= self.team(on) else (place, present, on)

        def moves(place, present=0, on=False):
            if place not in ("started", "gone"):
                if present < self.room:
                    yield state(place, present + 1, on), self.arrivals
                ahead = self.team(on) * self.service + self.queued(place - 1, on) * self.giving_up
                yield state(place - 1, present - 1, on), ahead
                yield state(place, present - 1, on), (present - place) * self.giving_up
                yield ("gone",), self.giving_up

        waiting = [(place, n, on) for n, on in self.states for place in range(self.team(on) + 1, n + 1)]
        states = [("started",), ("gone",), *waiting]
        starting = dict(zip(states, expm(generator(states, moves) * time)[:, 0], strict=True))
        return self.mean(chances, lambda n, on: starting[state(n + 1, n + 1, on)] if n < self.room else 0)

    def run(self, chances, length):
        """The mean chances over so long, and those at its end."""
        size = len(self.states)
        block = expm(np.block([[self.generator, np.eye(size)], [np.zeros((size, 2 * size))]]) * length)
        return chances @ block[:size, size:] / length, chances @ block[:size, :size]

    def taking_over(self, chances):
        """From a dictionary of states under another rule."""
        mine = dict.fromkeys(self.states, 0.0)
        for (present, on), chance in chances.items():
            mine[present, self.rule(present, on)] += chance
        return np.array(list(mine.values()))


def generator(states, moves):
    index, matrix = {state: at for at, state in enumerate(states)}, np.zeros((len(states), len(states)))
    for state, at in index.items():
        for target, rate in moves(*state):
            if rate:
                matrix[at, index[target]] += rate
                matrix[at, at] -= rate
    return matrix


def erlang_c_service(team, load, target):
    """The textbook's sums; the target is in service times."""
    if team <= load:
        return 0
    terms = np.cumprod([1, *(load / n for n in range(1, team + 1))])
    waiting = terms[-1] * team / (team - load)
    return 1 - waiting / (terms[:-1].sum() + waiting) * np.exp((load - team) * target)
