"""A score out of 100 for each of Garvin's six dimensions, and their weighted mean."""

import math
from typing import NamedTuple

from dss.documents import Json
from queueing.documents import Dimension, Quality, Queue
from queueing.documents._queue import DIMENSIONS
from queueing.engine._model import FULL, Model, model_of
from queueing.engine._passage import peak_duration, wait_for_a_peak_to_end
from queueing.engine._steady import States, steady_states
from queueing.engine._waiting import service_level

_USUAL_GOAL = 3  # service times


class _Finding(NamedTuple):
    measure: str
    value: float  # infinite if it never comes to an end
    goal: float
    more_is_better: bool = False

    @property
    def score(self) -> float:
        part, whole = (self.value, self.goal) if self.more_is_better else (self.goal, self.value)
        return 100.0 if part >= whole else 100 * part / whole


def scorecard(queue: Queue) -> Json:
    states, quality = steady_states(model_of(queue)), queue.quality
    usual_goal = _USUAL_GOAL / states.model.service_rate
    service = service_level(states, queue.wait_target or 0)
    findings = {
        "performance": _Finding("service_level", service, queue._service_target or 1, more_is_better=True),
        "flexibility": _Finding("mean_peak_duration", _peak(states), quality.peak_goal or usual_goal),
    }
    if states.model.extra:
        goal = quality.answer_goal or usual_goal + (quality.enquiry_time or 0)
        findings["serviceability"] = _Finding("mean_answer_time", _answer_time(states, quality), goal)
    if quality.error_share is not None:
        findings["reliability"] = _Finding("error_share", quality.error_share, quality.error_goal)
    rows = [_row(name, getattr(quality, name), findings.get(name)) for name in DIMENSIONS]
    scored = [row for row in rows if "score" in row]
    weight = sum(row["weight"] for row in scored)
    index = {"index": sum(row["weight"] * row["score"] for row in scored) / weight} if weight else {}
    return index | {"dimensions": rows}


def _row(name: str, dimension: Dimension, finding: _Finding | None) -> Json:
    row: Json = {"name": name, "weight": dimension.weight}
    if finding:
        source = "counted" if name == "reliability" else "computed"
        row |= {"source": source, "score": finding.score, "measure": finding.measure, "goal": finding.goal}
        row |= {"value": finding.value} if math.isfinite(finding.value) else {}
    return row if dimension.rating is None else row | {"source": "rated", "score": 10 * dimension.rating}


def _peak(states: States) -> float:
    """For a fixed team, a spell in which somebody is waiting."""
    model = states.model
    if model.extra:
        return peak_duration(model)
    return peak_duration(model._replace(alarm_line=model.servers, action_line=model.servers + 1))


def _answer_time(states: States, quality: Quality) -> float:
    """The extra servers are taken as a slower team that never stops, plus the wait for a peak to end.

    For one extra server and calm spells of exponential length, this is the exact M/M/1 queue with breakdowns.
    """
    free, pause = 1 - float(states.chances[FULL].sum()), wait_for_a_peak_to_end(states)
    if free <= 0:
        return math.inf
    work = (quality.enquiry_time or 0) / free
    if not quality.enquiry_rate:
        return pause + work
    desk = Model(quality.enquiry_rate, 1 / work, states.model.extra)
    if desk.is_overloaded:
        return math.inf
    return steady_states(desk).mean_in_system / desk.arrival_rate + pause / (1 - desk.load / desk.servers)
