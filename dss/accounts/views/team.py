"""The team's page, and what an owner does on it."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from dss.accounts.forms import InvitationForm, RoleForm, WorkspaceForm
from dss.accounts.middleware import MemberRequest
from dss.accounts.models import Membership
from dss.accounts.roles import MEANINGS, Role, for_owners
from dss.accounts.services import team


@never_cache
def page(request: MemberRequest, **made: str) -> HttpResponse:
    """`made` has a new link, which is shown once."""
    context: dict[str, object] = {"members": team.members_of(request.workspace), "meanings": MEANINGS, **made}
    if request.membership.role == Role.OWNER:
        context |= {
            "invitations": team.open_invitations().filter(workspace=request.workspace),
            "form": InvitationForm(),
        }
        context |= {"naming": WorkspaceForm(initial={"name": request.workspace.name})}
    return render(request, "accounts/team.html", context | {"team_tab": "team"})


@for_owners
@require_POST
def rename(request: MemberRequest) -> HttpResponse:
    if (form := WorkspaceForm(request.POST)).is_valid():
        team.rename_workspace(request.workspace, form.cleaned_data["name"])
    return redirect("team")


@for_owners
@require_POST
def invite(request: MemberRequest) -> HttpResponse:
    if not (form := InvitationForm(request.POST)).is_valid():
        return redirect("team")
    invitation, secret = team.invite(request.membership, **form.cleaned_data)
    about = f"It lets one person join as {invitation.role}, within {team.INVITATION_LASTS.days} days."
    return page(request, link=request.build_absolute_uri(reverse("join", args=[secret])), about=about)


@for_owners
@require_POST
def withdraw(request: MemberRequest, invitation_id: int) -> HttpResponse:
    team.withdraw(get_object_or_404(request.workspace.invitations, pk=invitation_id))
    return redirect("team")


@for_owners
@require_POST
def change_role(request: MemberRequest, member_id: int) -> HttpResponse:
    member = _find(request, member_id)
    if (form := RoleForm(request.POST)).is_valid():
        team.change_role(member, form.cleaned_data["role"])
        messages.success(request, f"The role of {member.user} is now {member.role}.")
    return redirect("home" if member == request.membership else "team")


@for_owners
@require_POST
def remove(request: MemberRequest, member_id: int) -> HttpResponse:
    team.remove_member(member := _find(request, member_id))
    messages.success(request, f"Removed {member.user}.")
    return redirect("team")


@for_owners
@require_POST
def reset(request: MemberRequest, member_id: int) -> HttpResponse:
    secret = team.offer_reset(request.membership, member := _find(request, member_id))
    about = f"It lets {member.user} choose a new password, within a day."
    return page(request, link=request.build_absolute_uri(reverse("reset", args=[secret])), about=about)


def _find(request: MemberRequest, member_id: int) -> Membership:
    return get_object_or_404(team.members_of(request.workspace), pk=member_id)
