"""What has to be staffed, and to what standard. Its times are in seconds."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dss.errors import InputError
from dss.week import MINUTES_A_DAY
from queueing.documents import Queue, QueueOptions, Staffing
from queueing.documents._limits import MAX_SERVERS
from queueing.documents._options import read_target
from queueing.documents._parsing import RATES_AND_TEAM, timetable
from queueing.documents._queue import USUAL_SERVICE_TARGET
from queueing.documents._timetable import Floats, Timetable
from queueing.engine._demand import Flags, handle_times, is_open, spread_over_hours, weekly_profile
from queueing.engine._erlang import least_teams
from queueing.engine._model import Model, model_of
from queueing.engine._teams import TOO_MANY

_USUAL_SECONDS = 20.0


@dataclass(frozen=True)
class Workload:
    table: Timetable
    settings: Staffing
    share: float
    wait_target: float
    queue: Model  # whose rule, patience and room each interval has
    is_by_day: bool = False  # if so, the demand has only a total for each day

    @cached_property
    def is_open(self) -> Flags:
        return is_open(self.table, self.settings.opening_hours)

    @cached_property
    def loads(self) -> Floats:
        """0 when closed, and in a gap."""
        calls = np.nan_to_num(self.table.calls) * self.is_open
        loads: Floats = calls * self.table.handle_times / self.seconds
        return loads

    @property
    def seconds(self) -> float:
        return 60.0 * self.table.length

    @property
    def is_erlang_c(self) -> bool:
        return self.queue.loses_nobody and not self.queue.extra

    def model(self, interval: int, team: int) -> Model:
        """Without calls, it is as a stray customer would find it."""
        service_rate = 1 / float(self.table.handle_times[interval])
        rates = self.queue._replace(
            arrival_rate=float(self.loads[interval] or 1e-12) * service_rate, service_rate=service_rate
        )
        return rates.with_team(team)


def workload_of(queue: Queue, options: QueueOptions) -> Workload:
    given = {key: getattr(options, key) for key in options.model_fields_set & Staffing.model_fields.keys()}
    settings, table = queue.staffing.model_copy(update=given), timetable(queue)
    table = replace(table, handle_times=handle_times(queue, table, settings.handle_time))
    is_by_day = table.length == MINUTES_A_DAY
    if is_by_day and settings.opening_hours:
        table = spread_over_hours(table, settings.opening_hours)
    if settings.period == "week" or (settings.period is None and table.has_several_weeks and options.method != "staff"):
        table = weekly_profile(table)
    own_wait = _USUAL_SECONDS if queue.wait_target is None else queue.wait_target * queue._seconds
    own_share = USUAL_SERVICE_TARGET if queue.service_target is None else queue.service_target
    share, wait = read_target(options.target) if options.target else (own_share, own_wait)
    if settings.model == "full" and queue.capacity and not queue.servers:
        raise InputError.at("servers", "is needed beside a capacity, to tell how many places are for waiting")
    model = model_of(queue) if settings.model == "full" else Model(1.0, 1.0, 1)
    workload = Workload(
        table, settings, share, wait, model._replace(abandon_rate=model.abandon_rate / queue._seconds), is_by_day
    )
    if workload.loads.max() > MAX_SERVERS * settings.max_occupancy:
        raise InputError.at(f"the interval at {table.labels[workload.loads.argmax()]}", TOO_MANY)
    return workload


def with_rates(queue: Queue) -> Queue:
    """Rates and a team that it does not give are those of the busiest hour of its weekly profile, by Erlang C."""
    if all(getattr(queue, key) for key in RATES_AND_TEAM):
        return queue
    workload = workload_of(queue, QueueOptions(period="week", model="erlang-c"))
    table, hour = workload.table, np.ones(max(1, min(len(workload.loads), 60 // workload.table.length)))
    if not workload.loads.any():
        raise InputError.at("arrival_rate", "is needed, since the demand has no calls while open")
    busiest = np.convolve(workload.loads, hour, "valid").argmax() + np.arange(len(hour))
    per_second = (workload.loads / table.handle_times)[busiest].mean()
    arrival_rate = queue.arrival_rate or float(f"{per_second * queue._seconds:.4g}")
    handle_time = float(f"{workload.loads[busiest].mean() / per_second / 60:.3g}") * 60
    service_rate = queue.service_rate or queue._seconds / handle_time
    if (load := arrival_rate / service_rate) > MAX_SERVERS:
        raise InputError.at("the queue", TOO_MANY)
    target = workload.wait_target / queue._seconds
    [team] = least_teams(np.array([load]), np.array([target * service_rate]), workload.share, 1).tolist()
    rates = {"arrival_rate": arrival_rate, "service_rate": service_rate, "servers": queue.servers or team}
    return queue.model_copy(update=rates | {"wait_target": target})
