"""A job's falling cost as the points of a small SVG, which is drawn anew at each poll."""

from typing import NamedTuple

from django.utils import timezone

from dss.jobs.models import Job

_WIDTH = _HEIGHT = 100


class CostChart(NamedTuple):
    first: float
    best: float
    seconds: float
    points: str

    @property
    def saving(self) -> float:
        return (self.first - self.best) / abs(self.first) if self.first else 0.0


def cost_chart(job: Job) -> CostChart | None:
    if not job.curve or not job.started:
        return None
    first, best = job.curve[0][1], job.curve[-1][1]
    seconds = max(0.01, ((job.finished or timezone.now()) - job.started).total_seconds())
    floor = min(0.0, best)
    times = [0.0, *(time for time, _ in job.curve[1:]), seconds]
    points = [
        f"{_WIDTH * time / seconds:.2f},{_HEIGHT * (first - cost) / (first - floor or 1):.2f}"
        for (_, cost), begin, end in zip(job.curve, times, times[1:], strict=False)
        for time in (begin, end)
    ]
    return CostChart(first, best, seconds, " ".join(points))
