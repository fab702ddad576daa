from django.db import models
from django.urls import reverse

from dss.accounts.models import Workspace
from dss.history.models import DeletableQuerySet
from dss.jobs.models import Job
from dss.json_field import DocumentField
from dss.stored.models import StoredDocument


class Study(StoredDocument):
    """Kept as one document, since it is always read and ranked whole."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="studies")
    # Copies of small parts of the document, for lists.
    alternatives = models.PositiveIntegerField()
    criteria = models.PositiveIntegerField()

    objects = DeletableQuerySet["Study"].as_manager()

    def get_absolute_url(self) -> str:
        return reverse("mcda:study", args=[self.pk])


class StudyRun(models.Model):
    """A ranking made in the background. Its job holds the whole result."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="runs")
    job = models.OneToOneField(Job, models.CASCADE, related_name="study_run")
    version = models.PositiveIntegerField(null=True, help_text="Of the study, when it was ranked.")
    options = models.JSONField()
    head = DocumentField(null=True, help_text="The result with only its best alternatives, the best first.")

    def __str__(self) -> str:
        return f"Ranking {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("mcda:run", args=[self.study_id, self.pk])
