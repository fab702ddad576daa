"""Times that are compared across hosts are all taken from the database's clock."""

from collections.abc import Iterable
from datetime import timedelta
from functools import cached_property

from django.db import models
from django.db.models.functions import Now
from django.urls import reverse

from dss.accounts.models import User, Workspace, WorkspaceQuerySet
from dss.documents import Json
from dss.jobs.standing import PART_TOTALS, Standing
from dss.json_field import DocumentField

LONGEST_SILENCE = timedelta(seconds=8)


class State(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


UNFINISHED = (State.QUEUED, State.RUNNING)


class JobQuerySet(WorkspaceQuerySet["Job"]):
    def without_data(self) -> "JobQuerySet":
        has_input = models.ExpressionWrapper(models.Q(payload__isnull=False), models.BooleanField())
        return self.defer("payload", "arrays", "result").annotate(has_input=has_input)


class Job(models.Model):
    """Its row is not written while it runs, since SQLite would write the whole payload again."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="jobs")
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    kind = models.CharField(max_length=50)
    title = models.CharField(max_length=300)
    state = models.CharField(max_length=20, choices=State, default=State.QUEUED, db_index=True)
    expected_seconds = models.FloatField(default=1, help_text="Of one core, roughly, for all its parts.")
    stop_requested = models.BooleanField(default=False, help_text="Its parts should give their best so far.")
    payload = DocumentField(null=True, help_text="The input; cleared when the job is done, or too old to retry.")
    arrays = models.BinaryField(null=True, help_text="Those of the payload's values that are arrays, as .npz.")
    result = DocumentField(null=True)
    result_url = models.CharField(max_length=200, blank=True)
    error = models.TextField(blank=True)
    created = models.DateTimeField(db_default=Now())
    started = models.DateTimeField(null=True)
    finished = models.DateTimeField(null=True, db_index=True)

    objects = JobQuerySet.as_manager()

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @property
    def is_finished(self) -> bool:
        return self.state not in UNFINISHED

    @cached_property
    def standing(self) -> Standing:
        return standings_of([self])[self.pk]

    @property
    def progress(self) -> float:
        return 1.0 if self.state == State.DONE else self.standing.progress

    @cached_property
    def curve(self) -> list[list[float]]:
        """Each fall of the best cost of any part: seconds since the start, and the cost."""
        falls: list[list[float]] = []
        for point in sorted(point for curve in self.parts.values_list("curve", flat=True) for point in curve):
            if not falls or point[1] < falls[-1][1]:
                falls.append(point)
        return falls

    @property
    def seconds(self) -> float | None:
        return (self.finished - self.started).total_seconds() if self.started and self.finished else None


class Part(models.Model):
    """A piece of a job that one worker runs. Running it twice is harmless."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="parts")
    label = models.CharField(max_length=300, blank=True)
    payload = models.JSONField()
    key = models.CharField(max_length=64, blank=True, help_text="Parts with the same key have the same output.")
    state = models.CharField(max_length=20, choices=State, default=State.QUEUED)
    expected_seconds = models.FloatField(default=1, help_text="0 if its output was taken from an earlier job.")
    seconds = models.FloatField(default=0, help_text="What its progress has taken.")
    progress = models.FloatField(default=0)
    curve = models.JSONField(default=list, help_text="Seconds since the job started, and the best cost then.")
    sketch = models.JSONField(null=True, help_text="What it has found so far, while the job runs.")
    output = DocumentField(null=True, help_text="Kept until the job ends, or for a while longer if it has a key.")
    arrays = models.BinaryField(null=True, help_text="Those of the output's values that are arrays, as .npz.")

    class Meta:
        indexes = [models.Index(fields=["state", "job"], name="parts_by_state")]

    def __str__(self) -> str:
        return self.label or f"Part {self.pk}"

    @property
    def findings(self) -> Json:
        """The fields that its reports fill."""
        return {"curve": self.curve} | ({"sketch": self.sketch} if self.sketch else {})


class Outcome(models.TextChoices):
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"
    LOST = "lost"
    RETURNED = "returned"  # by a worker that was told to stop, which is not held against the part


class Attempt(models.Model):
    """One worker's go at a part. Only an attempt that is still running may hand in an output, and a part has one."""

    part = models.ForeignKey(Part, models.CASCADE, related_name="attempts")
    worker = models.CharField(max_length=300)
    lane = models.CharField(max_length=20, blank=True, help_text="Which of the worker's processes, if it has several.")
    outcome = models.CharField(max_length=20, choices=Outcome, default=Outcome.RUNNING, db_index=True)
    cause = models.CharField(max_length=500, blank=True, help_text="Why it was lost.")
    started = models.DateTimeField(db_default=Now())
    seen = models.DateTimeField(db_default=Now(), help_text="When its worker last vouched for it.")
    merge_began = models.DateTimeField(null=True)
    ended = models.DateTimeField(null=True)
    processor_seconds = models.FloatField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["part"], condition=models.Q(outcome="running"), name="one_attempt_at_once")
        ]

    def __str__(self) -> str:
        return f"Attempt {self.pk} by {self.worker}"


class WorkerQuerySet(models.QuerySet["Worker"]):
    def alive(self) -> "WorkerQuerySet":
        return self.filter(seen__gte=Now() - LONGEST_SILENCE)


class Worker(models.Model):
    """A `makeready worker`, or a server's own pool. It serves every workspace."""

    name = models.CharField(max_length=300, unique=True)
    host = models.CharField(max_length=255)
    concurrency = models.PositiveSmallIntegerField()
    is_cut_off = models.BooleanField(default=False, help_text="From Redis, so that nothing wakes it.")
    started = models.DateTimeField(db_default=Now())
    seen = models.DateTimeField(db_default=Now())

    objects = WorkerQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name


def standings_of(jobs: Iterable[Job]) -> dict[int, Standing]:
    found = {job.pk: Standing() for job in jobs}
    for totals in Part.objects.filter(job__in=found).values("job").annotate(**PART_TOTALS):
        found[totals["job"]] = Standing(**{name: totals[name] for name in PART_TOTALS})
    return found


def attach_standings(jobs: Iterable[Job]) -> None:
    """In one query, for a list."""
    jobs = list(jobs)
    found = standings_of(jobs)
    for job in jobs:
        job.standing = found[job.pk]
