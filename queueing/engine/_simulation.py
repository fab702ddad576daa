"""Simulating a steady queue or a staffed demand, with confidence intervals beside the exact values."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from scipy import special

from dss.documents import Json
from dss.errors import InputError
from dss.progress import Report, ignore_progress
from queueing.documents import Queue, QueueOptions
from queueing.documents import _limits as limits
from queueing.documents._timetable import Floats, Integers
from queueing.engine._analysis import analyse
from queueing.engine._backlog import follow_backlog
from queueing.engine._demand import stretches
from queueing.engine._model import model_of
from queueing.engine._replication import TOTALS, Shapes, replicate
from queueing.engine._staffing import interval_rows, need_of, summary, to_roster
from queueing.engine._steady import steady_states
from queueing.engine._workload import Workload

# Each measure is one total over another.
_RATIOS = {
    "service_level": ("in_time", "arrivals"),
    "p_wait": ("delayed", "arrivals"),
    "mean_wait": ("waited", "admitted"),
    "mean_in_queue": ("in_queue", "time"),
    "mean_in_system": ("in_system", "time"),
    "p_empty": ("empty", "time"),
    "p_extra_on": ("extra_on", "time"),
    "switch_rate": ("call_ins", "time"),
    "mean_peak_duration": ("extra_on", "call_ins"),
    "p_abandon": ("abandoned", "arrivals"),
    "p_block": ("blocked", "arrivals"),
    "backlog": ("left_waiting", "runs"),
}
_BY_INTERVAL = ("service_level", "p_wait", "mean_in_queue", "backlog", "p_extra_on")
_CONFIDENCE = 0.95
_WARM_UP = 0.1  # of a steady run, before it and after it


class SteadySimulation:
    """A replication starts from a number present drawn from the exact model, and is counted once it has warmed up."""

    def __init__(self, queue: Queue, options: QueueOptions) -> None:
        self.queue, self.model, self.shapes = queue, model_of(queue), Shapes(queue.service_times)
        self.chances = steady_states(self.model).chances.sum(axis=0)
        usual = min(limits.MAX_SIMULATED_AT_ONCE // 2, max(100_000, round(500 * self.model.load)))
        self.customers, self.replications = options.customers or usual, options.replications or 20
        _check_size(self.customers, self.customers, self.replications, 1)

    @cached_property
    def exact(self) -> Json:
        return analyse(self.queue)

    def replicate(self, chance: np.random.Generator) -> Floats:
        """The totals, and after them the number who started by each time of the exact curve."""
        lengths = np.array([_WARM_UP, 1, _WARM_UP]) * self.customers / self.model.arrival_rate
        present, target = int(chance.choice(len(self.chances), p=self.chances)), self.queue.wait_target or 0
        totals, (period, delay) = replicate([self.model] * 3, lengths, self.shapes, target, chance, present)
        started = np.searchsorted(np.sort(delay[period == 1]), self.exact["waiting"]["times"], "right")
        return np.concatenate([totals[1], started])

    def result(self, runs: Floats, report: Report) -> Json:
        estimates = _estimates(runs, [key for key in _RATIOS if key in self.exact])
        found = {key: _entry(*estimate) | {"exact": self.exact[key]} for key, estimate in estimates.items()}
        arrivals = runs[:, TOTALS.index("arrivals")]
        curve = _ratio(runs[:, len(TOTALS) :], arrivals[:, None])
        waiting = {"times": self.exact["waiting"]["times"], "exact": self.exact["waiting"]["started"]}
        waiting |= {key: values.tolist() for key, values in zip(("mean", "low", "high"), curve, strict=True)}
        result = _about(self.queue, runs) | {"measures": found, "waiting": waiting}
        seconds, observed = self.queue._seconds / self.model.service_rate, self.shapes.observed
        if self.queue.service_times.distribution == "observed" and abs(observed.mean() / seconds - 1) > 0.02:
            note = f"The observed times were scaled from a mean of {observed.mean():,.4g} s to {seconds:,.4g} s."
            result["notes"] = [note]
        return result


class StaffingSimulation:
    """Each interval has the team that staffing gives it."""

    def __init__(self, queue: Queue, workload: Workload, options: QueueOptions) -> None:
        self.queue, self.workload, self.shapes = queue, workload, Shapes(queue.service_times)
        calls = np.nan_to_num(workload.table.calls) * workload.is_open
        if not calls.any():
            raise InputError.at("demand", "has no calls while open, so there is nothing to simulate")
        self.customers = math.ceil(calls.sum())
        usual = min(200, 20_000_000 // self.customers, limits.MAX_SIMULATED_INTERVALS // len(calls))
        self.replications = options.replications or max(5, usual)
        longest = max(calls[stretch.intervals].sum() for stretch in stretches(workload.table, calls > 0))
        _check_size(longest, self.customers, self.replications, len(calls))

    @cached_property
    def teams(self) -> Integers:
        return need_of(self.workload, ignore_progress).at_work

    def replicate(self, chance: np.random.Generator) -> Floats:
        totals = np.zeros((len(self.teams), len(TOTALS)))
        for intervals, warm_up in stretches(self.workload.table, self.teams > 0):
            models = [self.workload.model(interval, int(self.teams[interval])) for interval in intervals]
            lengths = np.full(len(models), self.workload.seconds)
            found, _ = replicate(models, lengths, self.shapes, self.workload.wait_target, chance)
            totals[intervals[warm_up:]] = found[warm_up:]
        return totals

    def result(self, runs: Floats, report: Report) -> Json:
        exact, agents = follow_backlog(self.workload, self.teams, report).measures, to_roster(self.workload, self.teams)
        rows = interval_rows(self.workload, {"agents": agents, "at_work": self.teams})
        for key, estimate in _estimates(runs, _BY_INTERVAL).items():
            for interval in np.flatnonzero(~np.isnan(exact[key])).tolist():
                entry = _entry(*(values[interval] for values in estimate))
                rows[interval][key] = entry | {"exact": float(exact[key][interval])}
        whole = summary(self.workload, agents, exact["service_level"])
        [overall] = _estimates(runs.sum(axis=1), ["service_level"]).values()
        measures = {"service_level": _entry(*overall) | {"exact": whole.pop("service_level")}}
        return whole | _about(self.queue, runs) | {"measures": measures, "intervals": rows}


def _check_size(at_once: float, customers: int, replications: int, intervals: int) -> None:
    if at_once > limits.MAX_SIMULATED_AT_ONCE:
        raise InputError.at("demand", f"has more than {limits.MAX_SIMULATED_AT_ONCE:,} customers without a break")
    if (most := min(limits.MAX_SIMULATED // customers, limits.MAX_SIMULATED_INTERVALS // intervals)) < replications:
        raise InputError.at("replications", f"can be at most {most:,} for a simulation of this size")


def _about(queue: Queue, runs: Floats) -> Json:
    customers, distribution = int(runs[..., TOTALS.index("arrivals")].sum()), queue.service_times.distribution
    return {"replications": len(runs), "customers": customers, "distribution": distribution, "confidence": _CONFIDENCE}


def _estimates(runs: Floats, keys: Iterable[str]) -> dict[str, Sequence[Floats]]:
    return {key: _ratio(*(runs[..., TOTALS.index(total)] for total in _RATIOS[key])) for key in keys}


def _ratio(above: Floats, below: Floats) -> Sequence[Floats]:
    """The ratio of sums over the replications, and its interval by Student's t and the delta method."""
    count = len(above)
    with np.errstate(invalid="ignore", divide="ignore"):
        mean = above.sum(axis=0) / below.sum(axis=0)
        error = (above - mean * below).std(axis=0, ddof=1) / below.mean(axis=0) / math.sqrt(count)
        half = special.stdtrit(count - 1, (1 + _CONFIDENCE) / 2) * error
        return mean, np.maximum(0, mean - half), mean + half


def _entry(*estimate: Floats) -> Json:
    """Empty if what it counts never happened."""
    return dict(zip(("mean", "low", "high"), map(float, estimate), strict=True)) if np.isfinite(estimate).all() else {}
