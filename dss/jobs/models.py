from functools import cached_property

from django.db import models
from django.urls import reverse

from dss.accounts.models import User, Workspace, WorkspaceQuerySet
from dss.json_field import DocumentField


class State(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


UNFINISHED = (State.QUEUED, State.RUNNING)


class JobQuerySet(WorkspaceQuerySet["Job"]):
    def without_data(self) -> "JobQuerySet":
        return self.defer("payload", "result")


class Job(models.Model):
    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="jobs")
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    kind = models.CharField(max_length=50)
    title = models.CharField(max_length=300)
    state = models.CharField(max_length=20, choices=State, default=State.QUEUED, db_index=True)
    progress = models.FloatField(default=0)
    stop_requested = models.BooleanField(default=False, help_text="Its parts should give their best so far.")
    payload = DocumentField(null=True, help_text="The input; cleared when the job is done.")
    result = DocumentField(null=True)
    result_url = models.CharField(max_length=200, blank=True)
    error = models.TextField(blank=True)
    created = models.DateTimeField(auto_now_add=True)
    started = models.DateTimeField(null=True)
    finished = models.DateTimeField(null=True)

    objects = JobQuerySet.as_manager()

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @property
    def is_finished(self) -> bool:
        return self.state not in UNFINISHED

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
    payload = models.JSONField()
    state = models.CharField(max_length=20, choices=State, default=State.QUEUED)
    progress = models.FloatField(default=0)
    curve = models.JSONField(default=list, help_text="Seconds since the job started, and the best cost then.")
    attempts = models.PositiveSmallIntegerField(default=0)
    output = DocumentField(null=True, help_text="Kept until the job's parts are merged.")
    arrays = models.BinaryField(null=True, help_text="Those of the output's values that are arrays, as .npz.")

    def __str__(self) -> str:
        return f"Part {self.pk} of job {self.job_id}"
