from django.db import models
from django.urls import reverse

from dss.accounts.models import Workspace
from dss.history.models import DeletableQuerySet
from dss.jobs.models import Job
from dss.stored.models import StoredDocument


class Tour(StoredDocument):
    """Stops and their costs, kept as one document."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="tours")
    stops = models.PositiveIntegerField()
    costs_version = models.PositiveIntegerField(default=1, help_text="The last that changed more than the name.")

    objects = DeletableQuerySet["Tour"].as_manager()

    def get_absolute_url(self) -> str:
        return reverse("tours:route", args=[self.pk])


class TourRun(models.Model):
    """Its job holds the result."""

    tour = models.ForeignKey(Tour, models.CASCADE, related_name="runs")
    job = models.OneToOneField(Job, models.CASCADE, related_name="tour_run")
    version = models.PositiveIntegerField(help_text="Of the tour, when it was solved.")
    options = models.JSONField()
    is_comparison = models.BooleanField(help_text="Of formulations.")

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("tours:run", args=[self.tour_id, self.pk])
