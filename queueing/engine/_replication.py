"""One simulated run through periods: drawing its customers, and counting what became of them."""

import math
from collections.abc import Sequence

import numpy as np

from queueing.documents import ServiceTimes
from queueing.documents._timetable import Floats
from queueing.engine import _events as events
from queueing.engine._model import Model

# The columns of a run's totals: the kernel's, in its order, and then sums over each period's arrivals.
_OVER_TIME = ("empty", "in_system", "in_queue", "extra_on", "call_ins", "left_waiting")
TOTALS = (*_OVER_TIME, "time", "runs", "arrivals", "admitted", "delayed", "in_time", "waited", "abandoned", "blocked")


class Shapes:
    """Service times with a mean of 1."""

    def __init__(self, times: ServiceTimes) -> None:
        self.times, self.observed = times, np.array(times.observed)

    def draw(self, chance: np.random.Generator, count: int) -> Floats:
        square = self.times.variation**2
        match self.times.distribution:
            case "constant":
                return np.ones(count)
            case "gamma":
                return chance.gamma(1 / square, square, count)
            case "lognormal":
                return chance.lognormal(-math.log1p(square) / 2, math.sqrt(math.log1p(square)), count)
            case "observed":
                return chance.choice(self.observed / self.observed.mean(), count)
        return chance.exponential(1, count)


def replicate(
    models: Sequence[Model],
    lengths: Floats,
    shapes: Shapes,
    target: float,
    chance: np.random.Generator,
    present: int = 0,
) -> tuple[Floats, Floats]:
    """TOTALS for each period; and of each customer her period, and her wait to start, which may be infinite."""
    rates, service_rates, abandon_rates = np.array([(m.arrival_rate, m.service_rate, m.abandon_rate) for m in models]).T
    ends, counts = np.cumsum(lengths), chance.poisson(rates * lengths)
    period = np.repeat(np.arange(len(models)), counts)
    arrival = np.concatenate([np.zeros(present), np.sort(ends[period] - lengths[period] * chance.random(len(period)))])
    period = np.concatenate([np.zeros(present, int), period])
    count = len(period)
    with np.errstate(divide="ignore"):
        patience = (chance.exponential(1, count) + 1e-300) / abandon_rates[period]
    drawn = [
        np.append(values, np.inf) for values in (arrival, shapes.draw(chance, count) / service_rates[period], patience)
    ]
    first_start, due = np.full((2, count + 1), np.inf)
    state, (waited, since) = np.zeros(count + 1, np.int64), np.zeros((2, count + 1))
    tree = np.full(2 << count.bit_length(), count)
    customers = events.Customers(drawn[0], drawn[1], drawn[2], state, first_start, waited, since, due, tree)
    rules = np.array([(m.servers, m.extra, m.alarm_line, m.action_line, m.capacity) for m in models]).T.copy()
    over_time = np.zeros((len(models), len(_OVER_TIME)))
    events.run_events(events.Periods(ends, rules[0], rules[1], rules[2], rules[3], rules[4], over_time), customers)
    delay, blocked = first_start[:-1] - arrival, state[:-1] == events.BLOCKED
    of_each = [np.ones(count), ~blocked, (delay > 0) & ~blocked, delay <= target, waited[:-1]]
    of_each += [state[:-1] == events.ABANDONED, blocked]
    sums = [np.bincount(period, values, len(models)) for values in of_each]
    return np.column_stack([over_time, lengths, np.ones(len(models)), *sums]), np.array([period, delay])
