"""Which worker ran which part of a job and when, and what that gained."""

from collections import defaultdict
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from django.db.models import F
from django.db.models.functions import Coalesce, Now

from dss.jobs.models import Attempt, Job, Outcome

_LOOKS = {
    "done": "A part",
    "running": "Running",
    "merging": "Merging the parts",
    "lost": "Lost",
    "failed": "Failed",
    "returned": "Given back by a worker that was stopped",
    "cancelled": "Cut short",
}
_MOST_TICKS = 8
_TICK_STEPS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 6 * 3600, 86400)


class Span(NamedTuple):
    """An attempt, in seconds since the job started."""

    part: int
    label: str
    worker: str
    lane: str
    outcome: str
    cause: str
    start: float
    merge_start: float | None
    end: float
    processor_seconds: float

    @property
    def place(self) -> str:
        return f"{self.worker} · {self.lane}" if self.lane else self.worker

    @property
    def seconds(self) -> float:
        return self.end - self.start


class Bar(NamedTuple):
    span: Span
    look: str
    left: float  # per cent
    width: float


class Timeline:
    def __init__(self, job: Job) -> None:
        numbers = {pk: number for number, pk in enumerate(job.parts.order_by("pk").values_list("pk", flat=True), 1)}
        attempts = (
            Attempt.objects.filter(part__job=job)
            .order_by("pk")
            .annotate(label=F("part__label"), until=Coalesce("ended", Now()))
        )
        zero = job.started or job.created

        def since(moment: datetime) -> float:
            return round(max(0.0, (moment - zero).total_seconds()), 3)

        self.job = job
        self.spans = [
            Span(
                numbers[attempt.part_id],
                attempt.label,
                attempt.worker,
                attempt.lane,
                attempt.outcome,
                attempt.cause,
                since(attempt.started),
                since(attempt.merge_began) if attempt.merge_began and len(numbers) > 1 else None,
                since(attempt.until),
                round(attempt.processor_seconds, 3),
            )
            for attempt in attempts
            if job.started and attempt.part_id in numbers  # it may have started, or been retried, just now
        ]
        self.seconds = max((span.end for span in self.spans), default=0.0) or 0.001

    @property
    def processor_seconds(self) -> float:
        return round(sum(span.processor_seconds for span in self.spans if span.outcome == Outcome.DONE), 3)

    @property
    def speed_up(self) -> float | None:
        """Processor time over elapsed time, so that workers which only share a core are not counted as a gain."""
        is_known = self.job.state == "done" and self.spans
        return round(self.processor_seconds / self.seconds, 2) if is_known else None

    @property
    def losses(self) -> list[Span]:
        return [span for span in self.spans if span.outcome == Outcome.LOST]

    @cached_property
    def rows(self) -> list[tuple[str, list[Bar]]]:
        rows = defaultdict(list)
        for span in sorted(self.spans, key=lambda span: (span.worker, len(span.lane), span.lane)):
            merges = span.merge_start is not None and span.outcome != Outcome.LOST
            rows[span.place].append(self._bar(span, span.outcome, span.start, span.merge_start if merges else span.end))
            if merges:
                rows[span.place].append(self._bar(span, "merging", span.merge_start or 0, span.end))
        return list(rows.items())

    @property
    def legend(self) -> list[tuple[str, str]]:
        looks = {bar.look for _, bars in self.rows for bar in bars}
        return [(look, words) for look, words in _LOOKS.items() if look in looks]

    @property
    def ticks(self) -> list[tuple[float, float]]:
        """Seconds, and their place in per cent."""
        step = next((step for step in _TICK_STEPS if self.seconds / step < _MOST_TICKS), self.seconds / 2)
        return [(n * step, 100 * n * step / self.seconds) for n in range(int(0.97 * self.seconds / step) + 1)]

    def _bar(self, span: Span, look: str, start: float, end: float | None) -> Bar:
        return Bar(span, look, 100 * start / self.seconds, 100 * ((end or start) - start) / self.seconds)
