"""The shifts that patterns allow on the days of a demand, and which intervals each covers."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from dss.errors import InputError
from dss.week import MINUTES_A_DAY, WEEKDAYS, clock_minutes, minutes_between
from queueing.documents import ShiftPattern
from queueing.documents._limits import MAX_SHIFTS
from queueing.documents._timetable import Timetable

Crew = tuple[int, ...]  # the shifts at work at one moment

USUAL_PATTERNS = [
    ShiftPattern.model_validate({"from": "00:00", "latest_start": "23:30", "start_every": 30} | pattern)
    for pattern in (
        {"name": "Full day", "to": "08:30", "breaks": [{"from": "04:00", "to": "04:30"}]},
        {"name": "Half day", "to": "04:00"},
    )
]


class DayShift(NamedTuple):
    """Its minutes are a timetable's."""

    pattern: ShiftPattern
    day: int
    start: int
    breaks: list[tuple[int, int]]
    end: int

    @property
    def working_minutes(self) -> int:
        return self.end - self.start - sum(end - begin for begin, end in self.breaks)

    def spans(self) -> list[tuple[int, int]]:
        edges = [self.start, *(edge for pause in self.breaks for edge in pause), self.end]
        return list(zip(edges[::2], edges[1::2], strict=True))


def possible_shifts(table: Timetable, patterns: Sequence[ShiftPattern]) -> list[DayShift]:
    """With dates, those of the day before count too, since they may run overnight."""
    dated = np.unique(table.starts // MINUTES_A_DAY)
    days = range(table.cycle // MINUTES_A_DAY) if table.cycle else np.union1d(dated - 1, dated).tolist()
    shifts: list[DayShift] = []
    for day in days:
        for pattern in patterns:
            if table.cycle == MINUTES_A_DAY or WEEKDAYS[day % 7] in pattern.days:
                shifts += _starts(pattern, day)
        if len(shifts) > MAX_SHIFTS:
            cause = f"allow more than {MAX_SHIFTS:,} different shifts; roster the weekly profile, or allow fewer starts"
            raise InputError.at("shifts", cause)
    return shifts


def crews_of(table: Timetable, shifts: Sequence[DayShift]) -> list[frozenset[Crew]]:
    """For each interval, every crew that it has at some moment. Its cover is that of the smallest."""
    spans = [(index, *span) for index, shift in enumerate(shifts) for span in shift.spans()]
    if table.cycle:  # a shift or an interval may run over the end
        spans = [
            (index, begin + lap, end + lap) for index, begin, end in spans for lap in (-table.cycle, 0, table.cycle)
        ]
    changes = np.unique([0, *(edge for _, *edges in spans for edge in edges)])
    at_work: list[list[int]] = [[] for _ in range(len(changes) + 1)]
    places = np.searchsorted(changes, np.reshape([edges for _, *edges in spans], (-1, 2)), "right").tolist()
    for (index, _, _), (first, last) in zip(spans, places, strict=True):
        for crew in at_work[first:last]:
            crew.append(index)
    crews = [tuple(crew) for crew in at_work]
    ends = np.searchsorted(changes, [table.starts, table.starts + table.length - 1], "right").T.tolist()
    return [frozenset(crews[first : last + 1]) for first, last in ends]


def _starts(pattern: ShiftPattern, day: int) -> Iterator[DayShift]:
    first = day * MINUTES_A_DAY + clock_minutes(pattern.from_)
    leeway = minutes_between(pattern.from_, pattern.latest_start or pattern.from_) % MINUTES_A_DAY
    breaks = pattern._break_spans()
    for start in range(first, first + leeway + 1, pattern.start_every):
        pauses = [(start + begin, start + end) for begin, end in breaks]
        yield DayShift(pattern, day, start, pauses, start + pattern._minutes)
