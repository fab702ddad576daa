from django.db import models

from dss.accounts.models import Workspace, WorkspaceQuerySet
from planning.models.shops import Shop


class Upload(models.Model):
    """Files that wait while their user looks at the preview."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="+")
    shop = models.ForeignKey(Shop, models.CASCADE, null=True, related_name="+", help_text="Null for a new shop.")
    time_zone = models.CharField(max_length=64, blank=True, help_text="For a new shop whose files name none.")
    created = models.DateTimeField(auto_now_add=True)

    objects = WorkspaceQuerySet["Upload"].as_manager()

    def __str__(self) -> str:
        return f"Upload {self.pk}"


class UploadedFile(models.Model):
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="files")
    name = models.CharField(max_length=255)
    data = models.BinaryField()

    def __str__(self) -> str:
        return self.name
