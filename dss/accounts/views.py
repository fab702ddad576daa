from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from dss.accounts import services
from dss.accounts.forms import SetupForm, TokenForm
from dss.accounts.middleware import MemberRequest
from dss.accounts.models import ApiToken
from dss.web.forms import submitted


@login_not_required
def setup(request: HttpRequest, secret: str) -> HttpResponse:
    if not services.is_setup_secret(secret):
        return render(request, "accounts/link_spent.html", status=404)
    form = SetupForm(submitted(request))
    if form.is_valid():
        if user := services.sign_up_owner(secret, **form.cleaned_data):
            login(request, user)
        return redirect("home")
    return render(request, "accounts/setup.html", {"form": form})


@never_cache
def tokens(request: MemberRequest) -> HttpResponse:
    form, secret = TokenForm(submitted(request)), None
    if form.is_valid():
        form, secret = TokenForm(), services.create_token(request.user, request.workspace, form.cleaned_data["name"])
    listed = ApiToken.objects.within(request.workspace).order_by("-id")
    return render(request, "accounts/tokens.html", {"form": form, "secret": secret, "tokens": listed})


@require_POST
def revoke_token(request: MemberRequest, token_id: int) -> HttpResponse:
    token = get_object_or_404(ApiToken.objects.within(request.workspace), pk=token_id)
    services.revoke_token(token)
    messages.success(request, f"Revoked “{token.name}”.")
    return redirect("tokens")
