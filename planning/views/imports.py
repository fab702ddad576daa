"""Upload, preview, confirm."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from dss.accounts.middleware import MemberRequest
from dss.errors import InputError
from dss.tables import ENCODINGS, XLSX_TYPE, ReadOptions
from dss.web.uploads import uploaded_files
from dss.web.views import download
from planning.documents._times import zone_or_utc
from planning.formats._layouts import LAYOUTS
from planning.forms.imports import read_options, sheet_views
from planning.models import Upload
from planning.sample import template_workbook
from planning.services import imports
from planning.views.navigation import find_shop

_MOST_PROBLEMS_SHOWN = 5000


def upload(request: MemberRequest, shop_id: int | None = None) -> HttpResponse:
    shop = None if shop_id is None else find_shop(request, shop_id)
    if request.method == "POST":
        try:
            files, zone = uploaded_files(request), zone_or_utc(request.POST.get("time_zone"))
            return redirect("planning:preview", imports.keep_upload(request.workspace, shop, files, zone).pk)
        except InputError:
            messages.error(request, "Choose a file first.")
    return render(request, "planning/import/upload.html", {"shop": shop})


def preview(request: MemberRequest, upload_id: int) -> HttpResponse:
    waiting = get_object_or_404(Upload.objects.within(request.workspace), pk=upload_id)
    files = imports.files_of(waiting)
    try:
        options = read_options(request.POST)
    except InputError as error:
        messages.error(request, str(error))
        return redirect("planning:preview", upload_id)
    result = imports.preview_import(waiting.shop, files, options, waiting.time_zone)
    if "confirm" in request.POST and result.outcome.shop:
        try:
            shop = imports.apply_import(request.workspace, waiting.shop, result)
        except InputError as error:
            messages.error(request, str(error))
        else:
            imports.discard_upload(waiting)
            messages.success(request, _summary(result))
            return redirect("planning:entries", shop.pk, "orders")
    context = {"shop": waiting.shop, "files": files, "preview": result, "options": options, "layouts": LAYOUTS.values()}
    return render(request, "planning/import/preview.html", context | _findings(result, options))


def template(request: MemberRequest) -> HttpResponse:
    zone = zone_or_utc(request.GET.get("time_zone"))
    return download(template_workbook(timezone.now().date(), zone), XLSX_TYPE, "makeready template", "xlsx")


def _findings(result: imports.Preview, options: ReadOptions) -> dict[str, object]:
    problems, tables = result.outcome.problems, result.outcome.tables
    errors = [problem for problem in problems if not problem.option]
    guessed = any(table.sheet.guessed_encoding for table in tables)
    return {
        "errors": errors[:_MOST_PROBLEMS_SHOWN],
        "error_count": len(errors),
        "date_questions": [problem for problem in problems if problem.option == "dates"],
        "decimal_questions": [problem for problem in problems if problem.option == "decimal"],
        "encodings": ENCODINGS if guessed or options.encoding or not tables else None,
        "sheets": sheet_views(tables),
    }


def _summary(result: imports.Preview) -> str:
    parts = [
        f"{count:,} {change.section if count > 1 else change.section[:-1]} {verb}"
        for change in reversed(result.changes)
        for count, verb in ((change.added, "added"), (change.updated, "updated"))
        if count
    ]
    return f"Imported: {', '.join(parts)}." if parts else "Imported. No order, product, centre or calendar differed."
