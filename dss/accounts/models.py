from typing import Self, TypeVar

from django.contrib.auth.models import AbstractUser
from django.db import models

from dss.accounts.roles import Role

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
    read_only = models.BooleanField(default=False)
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


class Invitation(models.Model):
    """A link that lets one person join."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="invitations")
    role = models.CharField(max_length=20, choices=Role)
    note = models.CharField(max_length=100, blank=True, help_text="Whom it is for.")
    made_by = models.ForeignKey(Membership, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    expires = models.DateTimeField()

    def __str__(self) -> str:
        return self.note or f"A new {self.role}"


class PasswordReset(models.Model):
    """A link with which a member chooses a new password."""

    member = models.OneToOneField(Membership, models.CASCADE, related_name="+")
    made_by = models.ForeignKey(Membership, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    expires = models.DateTimeField()

    def __str__(self) -> str:
        return f"Reset for {self.member}"


class SignInAttempt(models.Model):
    """One that has not succeeded. The name is a digest, since people sometimes type their password there."""

    name = models.CharField(max_length=64, db_index=True)
    address = models.CharField(max_length=64, db_index=True)
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"From {self.address}"
