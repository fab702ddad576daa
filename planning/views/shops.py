from django.contrib import messages
from django.db.models import Count, OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from dss.accounts.middleware import MemberRequest
from dss.errors import InputError, StaleError
from dss.history.views import tell_of_deletion
from dss.jobs.models import UNFINISHED, Job
from dss.jobs.views import follow_job
from dss.tables import XLSX_TYPE
from dss.web.concurrency import EditGuard
from dss.web.forms import show_on_wall_clock, submitted
from dss.web.listing import Heading, list_queryset
from dss.web.views import download, download_document
from planning.documents import parse_shop
from planning.documents._shop import SECTIONS
from planning.forms.shops import SettingsForm
from planning.models import Centre, Shop
from planning.services import shops
from planning.services.import_memory import workbook_of
from planning.services.loading import settings_of
from planning.services.samples import add_sample_shop
from planning.views.navigation import current_shop, find_shop
from planning.views.sections import SECTION_PAGES

_HEADINGS = [
    Heading("Shop", "name"),
    Heading("Orders", "order_count", numeric=True),
    Heading("Work centres", "centre_count", numeric=True),
    Heading("Plans start", "start"),
    Heading("Changed", "changed"),
]


def home(request: MemberRequest) -> HttpResponse:
    return redirect(current_shop(request) or "planning:shops")


def shop_list(request: MemberRequest) -> HttpResponse:
    centres = Centre.objects.filter(shop=OuterRef("pk")).values("shop").annotate(count=Count("pk")).values("count")
    rows = Shop.objects.within(request.workspace).annotate(order_count=Count("orders"), centre_count=Subquery(centres))
    listing = list_queryset(request, rows, _HEADINGS, search=["name"], default="-changed")
    return render(request, "planning/shops.html", {"listing": listing})


def shop_detail(request: MemberRequest, shop_id: int) -> HttpResponse:
    """The latest plan, or the steps towards a first one."""
    shop = find_shop(request, shop_id)
    if plan := shop.latest_plan:
        return redirect(plan)
    running = Job.objects.within(request.workspace).filter(state__in=UNFINISHED, payload__shop=shop.pk)
    if job := running.without_data().last():
        return redirect(job)
    steps = [(section, SECTION_PAGES[section], shops.entries_of(shop, section).count()) for section in SECTIONS]
    return render(request, "planning/first_steps.html", {"shop": shop, "steps": steps})


def new_shop(request: MemberRequest) -> HttpResponse:
    form = SettingsForm(submitted(request), initial={"time_zone": "UTC", "start": f"{timezone.now():%Y-%m-%d}T06:00"})
    if not form.is_bound:
        form.fields["time_zone"].widget.attrs["data-local-zone"] = True
    if form.is_valid():
        try:
            return redirect(
                shops.create_shop(request.workspace, parse_shop(form.cleaned_data | {"centres": [], "orders": []}))
            )
        except InputError as error:
            form.add_error(None, str(error))
    return render(request, "planning/settings.html", {"form": form})


@require_POST
def new_sample(request: MemberRequest) -> HttpResponse:
    _, job = add_sample_shop(request.workspace, request.user, request.POST.get("time_zone", ""))
    return follow_job(job, seconds=3)


def shop_settings(request: MemberRequest, shop_id: int) -> HttpResponse:
    shop = find_shop(request, shop_id)
    form = SettingsForm(submitted(request), initial={"name": str(shop), "time_zone": "UTC"} | settings_of(shop))
    show_on_wall_clock(form, shop.zone)
    guard = EditGuard(submitted(request), settings_of(shop), {field.name: str(field.label) for field in form})
    if form.is_valid():
        try:
            shops.change_settings(shop, guard.merged(form.cleaned_data), guard.version)
        except StaleError:
            guard.tell(form.cleaned_data)
        except InputError as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, "Saved the shop's settings.")
            return redirect("planning:settings", shop.pk)
    return render(request, "planning/settings.html", {"shop": shop, "form": form, "guard": guard})


@require_POST
def delete_shop(request: MemberRequest, shop_id: int) -> HttpResponse:
    tell_of_deletion(request, shops.delete_shop(find_shop(request, shop_id)))
    return redirect("planning:shops")


def export_workbook(request: MemberRequest, shop_id: int) -> HttpResponse:
    shop = find_shop(request, shop_id)
    return download(workbook_of(shop), XLSX_TYPE, str(shop), "xlsx")


def export_document(request: MemberRequest, shop_id: int) -> HttpResponse:
    shop = find_shop(request, shop_id)
    return download_document(shops.load_document(shop), str(shop))
