from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from dss.accounts.middleware import MemberRequest
from dss.history import undoing
from dss.history.models import Change
from dss.web.listing import Heading, list_queryset

SEARCHED = ("user", "token", "verb", "kind", "name", "detail")

_HEADINGS = [Heading("When", "id"), Heading("Who", "user"), Heading("What", "name"), Heading("")]


def tell_of_deletion(request: MemberRequest, change: Change) -> None:
    """The page puts an Undo button beside a message that is tagged with a change."""
    messages.success(request, f"Deleted “{change.name}”.", extra_tags=str(change.pk))


def index(request: MemberRequest) -> HttpResponse:
    listing = list_queryset(request, Change.objects.within(request.workspace), _HEADINGS, SEARCHED, default="-id")
    return render(request, "history/index.html", {"listing": listing, "days": undoing.KEPT.days})


@require_POST
def undo(request: MemberRequest, change_id: int) -> HttpResponse:
    restored = undoing.undo(change := get_object_or_404(Change.objects.within(request.workspace), pk=change_id))
    told = "Brought “{}” back." if change.verb == "deleted" else "Took back the import into “{}”. Later edits are kept."
    messages.success(request, told.format(restored.name))
    return redirect(restored.url)
