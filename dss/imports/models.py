from django.db import models
from django.urls import reverse

from dss.accounts.models import Workspace, WorkspaceQuerySet


class Upload(models.Model):
    """Files that wait while their user looks at the preview. The row outlasts them, to say what became of them."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=20, help_text="Of importer.")
    target = models.PositiveBigIntegerField(null=True, help_text="The id of what they go into; null for a new one.")
    settings = models.JSONField(default=dict, help_text="The importer's own.")
    options = models.JSONField(default=dict, help_text="The choices made so far, as ReadOptions.")
    is_remembered = models.BooleanField(default=False, help_text="Its choices began as an earlier import's.")
    digest = models.CharField(max_length=64, blank=True)
    created = models.DateTimeField(auto_now_add=True)
    imported = models.DateTimeField(null=True)
    result_url = models.CharField(max_length=200, blank=True)

    objects = WorkspaceQuerySet["Upload"].as_manager()

    def __str__(self) -> str:
        return f"Upload {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("import-preview", args=[self.pk])


class UploadedFile(models.Model):
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="files")
    name = models.CharField(max_length=255)
    data = models.BinaryField()
    is_pasted = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.name


class RememberedChoice(models.Model):
    """How a sheet with these headings was last read."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=20)
    headings = models.JSONField(help_text="Sorted.")
    choice = models.JSONField(help_text="A SheetChoice.")
    options = models.JSONField(help_text="Those of dates, decimal and encoding that were given.")

    objects = WorkspaceQuerySet["RememberedChoice"].as_manager()

    def __str__(self) -> str:
        return ", ".join(self.headings)
