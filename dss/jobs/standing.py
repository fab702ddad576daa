"""How far a job has got, from the totals of its parts."""

from typing import NamedTuple

from django.db.models import Count, F, Max, Q, Sum

PART_TOTALS = {
    "parts": Count("pk"),
    "done": Count("pk", filter=Q(state="done")),
    "running": Count("pk", filter=Q(state="running")),
    "reused": Count("pk", filter=Q(expected_seconds=0)),
    "work": Sum("expected_seconds"),
    "work_done": Sum(F("expected_seconds") * F("progress")),
    "most_left_of_one": Max(F("expected_seconds") * (1 - F("progress"))),
    "seconds_spent": Sum("seconds"),
}
_FEWEST_SECONDS_FOR_A_PACE = 0.5


class Standing(NamedTuple):
    """Work is counted in expected seconds, which need only be right in proportion."""

    parts: int = 0
    done: int = 0
    running: int = 0
    reused: int = 0
    work: float = 0
    work_done: float = 0
    most_left_of_one: float = 0
    seconds_spent: float = 0

    @property
    def progress(self) -> float:
        """Never quite 1, since the merge is still to come."""
        return min(0.99, self.work_done / self.work) if self.work else 0.0

    @property
    def is_merging(self) -> bool:
        return self.running > 0 and not self.most_left_of_one

    @property
    def seconds_left(self) -> float | None:
        """At the pace so far, on as many workers as it has now. Time spent waiting does not skew it."""
        if not (self.running and self.work_done) or self.is_merging or self.seconds_spent < _FEWEST_SECONDS_FOR_A_PACE:
            return None
        pace = self.seconds_spent / self.work_done
        return round(pace * max((self.work - self.work_done) / self.running, self.most_left_of_one), 1)
