"""A member's own account and tokens."""

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from dss.accounts import services
from dss.accounts.forms import ChangePasswordForm, TokenForm
from dss.accounts.middleware import CHOSEN_WORKSPACE, MemberRequest
from dss.accounts.models import ApiToken
from dss.accounts.roles import for_everyone
from dss.accounts.services import team
from dss.accounts.services.tokens import tokens_seen_by
from dss.web.forms import submitted


@for_everyone
def account(request: MemberRequest) -> HttpResponse:
    form = ChangePasswordForm(submitted(request), request.user)
    if form.is_valid():
        services.set_password(request.user, form.cleaned_data["password"])
        update_session_auth_hash(request, request.user)
        messages.success(request, "Your password is changed, and you are signed out everywhere else.")
        return redirect("account")
    memberships = request.user.memberships.select_related("workspace").order_by("pk")
    return render(request, "accounts/account.html", {"team_tab": "account", "form": form, "memberships": memberships})


@for_everyone
@require_POST
def switch(request: MemberRequest, workspace_id: int) -> HttpResponse:
    request.session[CHOSEN_WORKSPACE] = get_object_or_404(request.user.memberships, workspace=workspace_id).workspace_id
    return redirect("home")


@for_everyone
@require_POST
def leave(request: MemberRequest, workspace_id: int) -> HttpResponse:
    team.remove_member(get_object_or_404(request.user.memberships, workspace=workspace_id))
    return redirect("account")


@for_everyone
@never_cache
def tokens(request: MemberRequest) -> HttpResponse:
    form, secret = TokenForm(submitted(request)), None
    if form.is_valid():
        name, read_only = form.cleaned_data["name"], bool(form.cleaned_data["read_only"])
        form, secret = TokenForm(), services.create_token(request.user, request.workspace, name, read_only)
    return render(
        request,
        "accounts/tokens.html",
        {"team_tab": "tokens", "form": form, "secret": secret, "tokens": _tokens(request)},
    )


@for_everyone
@require_POST
def revoke_token(request: MemberRequest, token_id: int) -> HttpResponse:
    token = get_object_or_404(_tokens(request), pk=token_id)
    services.revoke_token(token)
    messages.success(request, f"Revoked “{token.name}”.")
    return redirect("tokens")


def _tokens(request: MemberRequest) -> QuerySet[ApiToken]:
    return tokens_seen_by(request.user, request.workspace, request.membership.role)
