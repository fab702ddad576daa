from typing import Self, TypeVar

from django.db import models

from dss.accounts.models import Workspace, WorkspaceQuerySet
from dss.json_field import DocumentField

Row = TypeVar("Row", bound=models.Model)


class Change(models.Model):
    """Names are text, to outlast what they name."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="changes")
    created = models.DateTimeField(auto_now_add=True)
    user = models.CharField(max_length=150, blank=True)
    token = models.CharField(max_length=100, blank=True, help_text="Its name, if the change came over REST.")
    verb = models.CharField(max_length=20)
    kind = models.CharField(max_length=30, help_text="Such as order or study.")
    name = models.CharField(max_length=200)
    detail = models.CharField(max_length=500, blank=True)
    url = models.CharField(max_length=200, blank=True)
    undo = DocumentField(null=True, help_text="What it takes to bring a deleted thing back, while that can be done.")

    objects = WorkspaceQuerySet["Change"].as_manager()

    def __str__(self) -> str:
        return f"{self.verb.capitalize()} the {self.kind} “{self.name}”"

    @property
    def can_undo(self) -> bool:
        return self.undo is not None


class DeletableQuerySet(WorkspaceQuerySet[Row]):
    def within(self, workspace: Workspace) -> Self:
        return super().within(workspace).filter(deleted=None)


class Deletable(models.Model):
    """A deleted row stays for a while, unseen, with all that hangs from it."""

    deleted = models.DateTimeField(null=True)

    class Meta:
        abstract = True
