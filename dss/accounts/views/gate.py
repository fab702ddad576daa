"""The pages that need no account: setting up, signing in, joining, and choosing a new password."""

from typing import Any

from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from dss.accounts import services
from dss.accounts.forms import JoinForm, NewPasswordForm, SetupForm
from dss.accounts.middleware import CHOSEN_WORKSPACE
from dss.accounts.services import team, throttle
from dss.web.forms import submitted
from dss.web.views import refusal

_ASK_AGAIN = "A link works once, and for a limited time. Ask the workspace’s owner for a new one."


class SignIn(LoginView):
    template_name = "accounts/sign_in.html"

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if throttle.may_try(request.POST.get("username", ""), request.META.get("REMOTE_ADDR", "")):
            return super().post(request, *args, **kwargs)
        detail = f"Wait {throttle.WINDOW.seconds // 60} minutes, or ask your workspace’s owner to reset your password."
        response = refusal(request, 429, "Too many tries", detail)
        response["Retry-After"] = throttle.WINDOW.seconds
        return response

    def form_valid(self, form: Any) -> HttpResponse:
        throttle.forgive(form.get_user().username)
        return super().form_valid(form)


@login_not_required
def setup(request: HttpRequest, secret: str) -> HttpResponse:
    if not services.is_setup_secret(secret):
        detail = "If you have made your account, sign in. If not, the server prints a new link each time it starts."
        return refusal(request, 404, "This link has been used or replaced", detail)
    form = SetupForm(submitted(request))
    if form.is_valid():
        if user := services.sign_up_owner(secret, **form.cleaned_data):
            login(request, user)
        return redirect("planning:home")
    return render(request, "accounts/setup.html", {"form": form})


@login_not_required
@never_cache
def join(request: HttpRequest, secret: str) -> HttpResponse:
    if not (invitation := team.find_invitation(secret)):
        return refusal(request, 404, "This invitation is no longer open", _ASK_AGAIN)
    form = JoinForm(submitted(request))
    if request.user.is_authenticated and request.method == "POST":
        team.join(invitation, request.user)
    elif form.is_valid():
        login(request, team.join_as_new(invitation, form.cleaned_data["username"], form.cleaned_data["password"]))
    else:
        return render(request, "accounts/join.html", {"form": form, "invitation": invitation})
    request.session[CHOSEN_WORKSPACE] = invitation.workspace_id
    return redirect("home")


@login_not_required
@never_cache
def reset(request: HttpRequest, secret: str) -> HttpResponse:
    if not (found := team.find_reset(secret)):
        return refusal(request, 404, "This link no longer works", _ASK_AGAIN)
    form = NewPasswordForm(submitted(request), found.member.user)
    if form.is_valid():
        services.set_password(found.member.user, form.cleaned_data["password"])
        login(request, found.member.user)
        return redirect("home")
    return render(request, "accounts/reset.html", {"form": form, "member": found.member})


@login_not_required
def no_workspace(request: HttpRequest) -> HttpResponse:
    is_adrift = request.user.is_authenticated and not hasattr(request, "workspace")
    return render(request, "accounts/no_workspace.html") if is_adrift else redirect("home")
