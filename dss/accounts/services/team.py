"""A workspace's members, and the links that invite one or reset one's password."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from dss.accounts.models import ApiToken, Invitation, Membership, PasswordReset, User, Workspace
from dss.accounts.roles import Role
from dss.accounts.services.secrets import digest, new_secret
from dss.accounts.services.users import new_user, set_password
from dss.errors import InputError, quoted
from dss.history.recording import record

INVITATION_LASTS, RESET_LASTS = timedelta(days=7), timedelta(days=1)


def members_of(workspace: Workspace) -> QuerySet[Membership]:
    return workspace.memberships.select_related("user").order_by("pk")


def rename_workspace(workspace: Workspace, name: str) -> None:
    record(workspace.pk, "renamed", "workspace", name, detail=f"It was {workspace}")
    Workspace.objects.filter(pk=workspace.pk).update(name=name)


@transaction.atomic
def change_role(member: Membership, role: str) -> None:
    if role != Role.OWNER:
        _leave_an_owner(member)
        Invitation.objects.filter(made_by=member).delete()
    if role != member.role:
        record(member.workspace_id, "changed", "member", member.user.username, detail=f"From {member.role} to {role}")
    member.role = role
    member.save(update_fields=["role"])


@transaction.atomic
def remove_member(member: Membership) -> None:
    """With their tokens, and the links that they made."""
    _leave_an_owner(member)
    record(member.workspace_id, "removed", "member", member.user.username)
    ApiToken.objects.filter(workspace=member.workspace_id, user=member.user_id).delete()
    member.delete()


def _leave_an_owner(member: Membership) -> None:
    workspace = Workspace.objects.select_for_update().get(pk=member.workspace_id)
    if not workspace.memberships.filter(role=Role.OWNER).exclude(pk=member.pk).exists():
        raise InputError.at(quoted(member.user), "is the only owner; make somebody else one first")


def invite(owner: Membership, role: str, note: str = "") -> tuple[Invitation, str]:
    """And its secret."""
    secret, expires = new_secret(), timezone.now() + INVITATION_LASTS
    invitation = owner.workspace.invitations.create(
        role=role, note=note, made_by=owner, digest=digest(secret), expires=expires
    )
    record(owner.workspace_id, "added", "invitation", str(invitation), detail=f"As {role}")
    return invitation, secret


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(expires__gt=timezone.now()).order_by("pk")


def find_invitation(secret: str) -> Invitation | None:
    return open_invitations().filter(digest=digest(secret)).select_related("workspace", "made_by__user").first()


def withdraw(invitation: Invitation) -> None:
    record(invitation.workspace_id, "revoked", "invitation", str(invitation))
    invitation.delete()


@transaction.atomic
def join(invitation: Invitation, user: User) -> None:
    """One who is a member already keeps their role, and leaves the link unspent."""
    if invitation.workspace.memberships.filter(user=user).exists():
        return
    if not open_invitations().filter(pk=invitation.pk).delete()[0]:
        raise InputError.at("the link", "has just been used or withdrawn")
    Membership.objects.create(workspace=invitation.workspace, user=user, role=invitation.role)
    record(
        invitation.workspace_id,
        "joined",
        "workspace",
        str(invitation.workspace),
        detail=f"As {invitation.role}",
        by=user,
    )


@transaction.atomic
def join_as_new(invitation: Invitation, username: str, password: str) -> User:
    join(invitation, user := new_user(username))
    set_password(user, password)
    return user


@transaction.atomic
def offer_reset(owner: Membership, member: Membership) -> str:
    """The secret of a link. Earlier ones for the member stop working."""
    if not _may_reset(owner, member):
        cause = "also belongs to a workspace that you do not own; whoever runs the server can use `makeready password`"
        raise InputError.at(quoted(member.user), cause)
    fields = {"made_by": owner, "digest": digest(secret := new_secret()), "expires": timezone.now() + RESET_LASTS}
    PasswordReset.objects.update_or_create(member=member, defaults=fields)
    record(owner.workspace_id, "added", "password link", member.user.username)
    return secret


def find_reset(secret: str) -> PasswordReset | None:
    reset = PasswordReset.objects.filter(digest=digest(secret), expires__gt=timezone.now()).first()
    return reset if reset and _may_reset(reset.made_by, reset.member) else None


def _may_reset(owner: Membership, member: Membership) -> bool:
    """Or the link would let the owner into a workspace that is not theirs."""
    owned = owner.user.memberships.filter(role=Role.OWNER).values("workspace")
    return not member.user.memberships.exclude(workspace__in=owned).exists()
