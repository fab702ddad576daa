from django.db import models
from django.urls import reverse

from dss.accounts.models import Workspace, WorkspaceQuerySet
from dss.documents import MAX_NAME_LENGTH
from dss.json_field import DocumentField


class JobList(models.Model):
    """Jobs for one machine. It is edited as a whole, so it is kept as its document."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="job_lists")
    name = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    size = models.PositiveIntegerField()
    document = DocumentField()
    changed = models.DateTimeField(auto_now=True)

    objects = WorkspaceQuerySet["JobList"].as_manager()

    def __str__(self) -> str:
        return self.name or f"Job list {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("planning:job-list", args=[self.pk])


class SequenceRun(models.Model):
    """A result together with the list as it was."""

    job_list = models.ForeignKey(JobList, models.CASCADE, related_name="runs")
    created = models.DateTimeField(auto_now_add=True)
    options = models.JSONField()
    cost = models.FloatField()
    document = DocumentField()
    result = DocumentField()

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("planning:sequence-run", args=[self.job_list_id, self.pk])
