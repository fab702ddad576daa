from django.db import models
from django.urls import reverse

from dss.accounts.models import Workspace
from dss.documents import MAX_NAME_LENGTH
from dss.history.models import DeletableQuerySet
from dss.jobs.models import Job
from dss.stored.models import StoredDocument


class Fit(StoredDocument):
    """A formula to minimise, or a model with its table, kept as one document."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="fits")
    text = models.CharField(max_length=MAX_NAME_LENGTH, help_text="The start of its formula or model, for lists.")
    rows = models.PositiveIntegerField(null=True, help_text="Null for a formula to minimise.")

    objects = DeletableQuerySet["Fit"].as_manager()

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
