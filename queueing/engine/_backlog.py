"""Follows the queue from interval to interval, and adds staff where a backlog spoils the service."""

from functools import cache
from typing import NamedTuple

import numpy as np

from dss.progress import Report
from queueing.documents._timetable import Floats, Integers
from queueing.engine._demand import stretches
from queueing.engine._teams import least_enough
from queueing.engine._transient import EMPTY, Course, run_interval
from queueing.engine._waiting import waiting_of
from queueing.engine._workload import Workload

MEASURES = ("service_level", "p_wait", "mean_in_queue", "backlog", "occupancy", "p_extra_on", "p_abandon", "p_block")
_FEWEST_TO_STAY_FOR = 0.5  # customers, on average, left to an interval without calls


class Followed(NamedTuple):
    teams: Integers
    measures: dict[str, Floats]  # NaN where nobody works


def follow_backlog(workload: Workload, teams: Integers, report: Report, *, correct: bool = False) -> Followed:
    """To correct, each interval in turn gets the fewest more that meet the target after what the last one left."""
    corrected, found = teams.copy(), np.full((len(teams), len(MEASURES)), np.nan)
    worked, done = stretches(workload.table, workload.is_open & ~np.isnan(workload.table.calls)), 0
    total = sum(len(stretch.intervals) for stretch in worked)
    for stretch in worked:
        chances = EMPTY
        for interval in stretch.intervals:
            is_worth_staying = correct and chances.sum(axis=0) @ np.arange(chances.shape[1]) >= _FEWEST_TO_STAY_FOR
            if teams[interval] or is_worth_staying:
                team = max(1, teams[interval])
                corrected[interval], chances, found[interval] = _work(workload, interval, chances, team, correct)
            else:
                chances = EMPTY
            report((done := done + 1) / total)
    return Followed(corrected, dict(zip(MEASURES, found.T, strict=True)))


def _work(
    workload: Workload, interval: int, before: Floats, team: int, correct: bool
) -> tuple[int, Floats, list[float]]:
    @cache
    def tried(team: int) -> tuple[Course, list[float]]:
        course = run_interval(workload.model(interval, team), before, workload.seconds)
        mean, waiting = course.mean, waiting_of(course.mean, workload.wait_target)
        service = [float(waiting.started_by(workload.wait_target)[0]), waiting.p_wait]
        queue = [mean.mean_in_queue, course.end.mean_in_queue]
        return course, [*service, *queue, mean.occupancy, mean.p_extra_on, mean.p_abandon, mean.p_block]

    team = int(team)
    if correct:
        team = least_enough(lambda team: tried(team)[1][0] >= workload.share, team, least=team)
    course, measures = tried(team)
    return team, course.end.chances, measures
