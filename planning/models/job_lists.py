from django.db import models
from django.urls import reverse

from dss.accounts.models import Workspace
from dss.history.models import DeletableQuerySet
from dss.json_field import DocumentField
from dss.stored.models import StoredDocument


class JobList(StoredDocument):
    """Jobs for one machine. It is edited as a whole, so it is kept as its document."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="job_lists")
    size = models.PositiveIntegerField()

    objects = DeletableQuerySet["JobList"].as_manager()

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
