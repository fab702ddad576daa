"""How many people each interval of a demand needs."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from dss.documents import Json
from dss.progress import Report, ignore_progress
from dss.week import MINUTES_A_DAY, MINUTES_A_WEEK
from queueing.documents._timetable import Floats, Integers
from queueing.engine._demand import gaps
from queueing.engine._erlang import erlang_c, least_teams
from queueing.engine._model import Model, OverloadError
from queueing.engine._steady import steady_states
from queueing.engine._teams import least_enough
from queueing.engine._workload import Workload

_PERIODS = {0: "dates", MINUTES_A_WEEK: "week", MINUTES_A_DAY: "day"}
_STEADY = ("service_level", "p_wait", "occupancy", "p_extra_on", "p_abandon", "p_block")


class Need(NamedTuple):
    at_work: Integers
    measures: dict[str, Any]  # an array for each, with NaN where nobody works


def staff(workload: Workload, report: Report) -> Json:
    need = need_of(workload, report)
    agents = to_roster(workload, need.at_work)
    columns = {"agents": agents, "at_work": need.at_work, "handle_time": workload.table.handle_times, **need.measures}
    return summary(workload, agents, need.measures["service_level"]) | {"intervals": interval_rows(workload, columns)}


def need_of(workload: Workload, report: Report) -> Need:
    """Each interval's as if it lasted for ever, and then any correction for backlog."""
    busy, teams = np.flatnonzero(workload.loads), np.zeros(len(workload.loads), np.int64)
    targets = workload.wait_target / workload.table.handle_times[busy]
    teams[busy] = least_teams(workload.loads[busy], targets, workload.share, workload.settings.max_occupancy)
    for done, interval in enumerate([] if workload.is_erlang_c else busy.tolist()):
        teams[interval] = _least_team(workload, interval, int(teams[interval]))
        report(0.2 * done / len(busy))
    measures = measures_with(workload, teams, lambda done, *_: report(0.2 + 0.3 * done))
    if workload.settings.backlog != "correct":
        return Need(teams, measures)
    from queueing.engine._backlog import follow_backlog

    corrected = follow_backlog(workload, teams, lambda done, *_: report(0.5 + 0.5 * done), correct=True)
    before = {"added": corrected.teams - teams, "uncorrected_service_level": measures["service_level"]}
    return Need(corrected.teams, corrected.measures | before)


def measures_with(workload: Workload, teams: Integers, report: Report = ignore_progress) -> dict[str, Floats]:
    busy = workload.loads > 0
    if workload.settings.backlog != "ignore":
        from queueing.engine._backlog import follow_backlog

        found = follow_backlog(workload, teams, report).measures
    elif workload.is_erlang_c:
        p_wait, service = erlang_c(teams, workload.loads, workload.wait_target / workload.table.handle_times)
        occupancy = np.minimum(1, workload.loads / np.maximum(teams, 1))
        found = {
            key: np.where(busy, values, np.nan)
            for key, values in zip(_STEADY, (service, p_wait, occupancy), strict=False)
        }
    else:
        rows = np.full((len(teams), len(_STEADY)), np.nan)
        for interval in np.flatnonzero(teams * busy).tolist():
            rows[interval] = _steady_measures(workload.model(interval, int(teams[interval])), workload.wait_target)
            report(interval / len(teams))
        found = dict(zip(_STEADY, rows.T, strict=True))
    return found | {"service_level": np.where(busy & (teams == 0), 0, found["service_level"])}


def to_roster(workload: Workload, at_work: Integers) -> Integers:
    return np.ceil(at_work / (1 - workload.settings.shrinkage) - 1e-9).astype(np.int64)


def summary(workload: Workload, agents: Integers, service: Floats) -> Json:
    table, busy = workload.table, workload.loads > 0
    found = {
        "period": _PERIODS[table.cycle],
        "interval_minutes": table.length,
        "service_target": workload.share,
        "wait_target": workload.wait_target,
        "calls": float(table.calls[busy].sum()),
        "calls_while_closed": float(np.nansum(table.calls[~workload.is_open])),
        "agent_hours": float(agents.sum() * table.length / 60),
        "peak_agents": int(agents.max()),
        "below_target": int(np.count_nonzero(service[busy] < workload.share)),
        "gaps": gaps(table),
    }
    if workload.is_by_day:
        hours = "its opening hours" if workload.settings.opening_hours else "24 hours, since no opening hours are set"
        found["notes"] = [f"Each day's total is spread evenly over {hours}. Its busy hours need more people than this."]
    return found | (
        {"service_level": float(np.average(service[busy], weights=table.calls[busy]))} if busy.any() else {}
    )


def interval_rows(workload: Workload, columns: Mapping[str, Any]) -> list[Json]:
    """A gap has null calls and agents, and nothing else. Other values that do not apply are left out."""
    table = workload.table
    keys, arrays = ["start", "calls", *columns], [table.calls, *columns.values()]
    is_whole = not np.any(np.nan_to_num(table.calls) % 1)
    calls = np.nan_to_num(table.calls).astype(np.int64) if is_whole else table.calls
    values = zip(table.labels, calls.tolist(), *(array.tolist() for array in arrays[1:]), strict=True)
    rows = [dict(zip(keys, row, strict=False)) for row in values]
    for key, array in columns.items():
        for interval in np.flatnonzero(np.isnan(array)).tolist():
            del rows[interval][key]
    for interval in np.flatnonzero(~workload.is_open).tolist():
        rows[interval]["closed"] = True
    for interval in np.flatnonzero(np.isnan(table.calls)).tolist():
        rows[interval] = {"start": table.labels[interval], "calls": None, "agents": None}
    return rows


def _least_team(workload: Workload, interval: int, guess: int) -> int:
    def is_enough(team: int) -> bool:
        service, _, occupancy, *_ = _steady_measures(workload.model(interval, team), workload.wait_target)
        return service > 0 and service >= workload.share and occupancy <= workload.settings.max_occupancy + 1e-9

    return least_enough(is_enough, guess)


@lru_cache(maxsize=20_000)
def _steady_measures(model: Model, wait_target: float) -> tuple[float, ...]:
    from queueing.engine._waiting import waiting_of

    try:
        states = steady_states(model)
    except OverloadError:
        return 0, 1, 1, float(bool(model.extra)), 0, 0
    waiting = waiting_of(states, wait_target)
    service = float(waiting.started_by(wait_target)[0])
    return service, waiting.p_wait, states.occupancy, states.p_extra_on, states.p_abandon, states.p_block
