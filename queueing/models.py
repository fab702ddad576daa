from django.db import models
from django.urls import reverse

from dss.accounts.models import Workspace
from dss.history.models import DeletableQuerySet
from dss.jobs.models import Job
from dss.stored.models import StoredDocument


class Queue(StoredDocument):
    """Kept as one document, with its demand and its shifts."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="queues")
    intervals = models.PositiveIntegerField(help_text="How many its demand has.")

    objects = DeletableQuerySet["Queue"].as_manager()

    def get_absolute_url(self) -> str:
        return reverse("queueing:analyse", args=[self.pk])


class QueueRun(models.Model):
    """Its job holds the result."""

    queue = models.ForeignKey(Queue, models.CASCADE, related_name="runs")
    job = models.OneToOneField(Job, models.CASCADE, related_name="queue_run")
    method = models.CharField(max_length=20)
    options = models.JSONField()
    time_unit = models.CharField(max_length=10, help_text="Of the queue then, and so of the result.")
    inputs = models.CharField(max_length=16, help_text="A digest of the parts of the queue that the method read.")

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("queueing:run", args=[self.queue_id, self.pk])
