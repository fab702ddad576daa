from typing import Self, TypeVar

from django.contrib.auth.models import AbstractUser
from django.db import models

Owned = TypeVar("Owned", bound=models.Model)


class User(AbstractUser):
    pass


class Workspace(models.Model):
    """Everything stored belongs to one workspace, and is seen by its members alone."""

    name = models.CharField(max_length=200)
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


class Membership(models.Model):
    class Role(models.TextChoices):
        OWNER = "owner"

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["workspace", "user"], name="one_membership_each")]

    def __str__(self) -> str:
        return f"{self.user} in {self.workspace}"


class WorkspaceQuerySet(models.QuerySet[Owned]):
    """For models with a `workspace`. Doors start every query with `within`, or from an object found that way."""

    def within(self, workspace: Workspace) -> Self:
        return self.filter(workspace=workspace)


class ApiToken(models.Model):
    """Only a digest is kept; the token itself is shown once."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="tokens")
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    prefix = models.CharField(max_length=8)
    digest = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(auto_now_add=True)

    objects = WorkspaceQuerySet["ApiToken"].as_manager()

    def __str__(self) -> str:
        return self.name


class SetupLink(models.Model):
    """The one-time link that creates the owner's account."""

    digest = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Set-up link of {self.created}"
