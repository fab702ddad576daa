from django.db import models
from django.urls import reverse

from dss.accounts.models import Workspace, WorkspaceQuerySet
from dss.documents import MAX_NAME_LENGTH
from dss.jobs.models import Job
from dss.json_field import DocumentField


class Fit(models.Model):
    """A formula to minimise, or a model with its table, kept as one document."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="fits")
    name = models.CharField(max_length=MAX_NAME_LENGTH, blank=True, help_text="A copy, for lists.")
    text = models.CharField(max_length=MAX_NAME_LENGTH, help_text="The start of its formula or model, for lists.")
    rows = models.PositiveIntegerField(null=True, help_text="Null for a formula to minimise.")
    document = DocumentField()
    version = models.PositiveIntegerField(default=1, help_text="Goes up with every change.")
    created = models.DateTimeField(auto_now_add=True)
    changed = models.DateTimeField(auto_now=True)

    objects = WorkspaceQuerySet["Fit"].as_manager()

    def __str__(self) -> str:
        return self.name or f"{'Fit' if self.rows else 'Formula'} {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("fitting:fit", args=[self.pk])


class FitRun(models.Model):
    """Its job holds the result."""

    fit = models.ForeignKey(Fit, models.CASCADE, related_name="runs")
    job = models.OneToOneField(Job, models.CASCADE, related_name="fit_run")
    version = models.PositiveIntegerField(help_text="Of the document, when it was run.")
    options = models.JSONField()

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("fitting:run", args=[self.fit_id, self.pk])
