"""Choosing a shop's files, and what their preview says of them."""

from collections.abc import Sequence
from itertools import islice

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone

from dss.accounts.middleware import MemberRequest
from dss.errors import InputError, StaleError
from dss.imports.importer import ROWS_SHOWN, Figure, Importer, Summary
from dss.imports.sheets import in_words
from dss.imports.views import begin_import
from dss.tables import XLSX_TYPE, File, OutputSheet, Reading
from dss.web.views import download
from planning.documents import Order
from planning.documents._routes import predecessors
from planning.documents._times import zone_or_utc
from planning.forms.shops import NewShopForm
from planning.models import Shop
from planning.sample import template_workbook
from planning.services import imports
from planning.views.merge_lists import answer_keys, merge_lists
from planning.views.navigation import find_shop
from planning.views.sections import SECTION_PAGES


def upload(request: MemberRequest, shop_id: int | None = None) -> HttpResponse:
    shop = None if shop_id is None else find_shop(request, shop_id)
    if request.method == "POST":
        settings = {"time_zone": zone_or_utc(request.POST.get("time_zone"))}
        try:
            return begin_import(request, ShopImporter(request.workspace, shop_id, settings))
        except InputError:
            messages.error(request, "Choose a file first.")
    return render(request, "planning/import.html", {"shop": shop})


def template(request: MemberRequest) -> HttpResponse:
    zone = zone_or_utc(request.GET.get("time_zone"))
    return download(template_workbook(timezone.now().date(), zone), XLSX_TYPE, "makeready template", "xlsx")


class ShopImporter(Importer[imports.Preview]):
    kind = "shop"

    @property
    def shop(self) -> Shop | None:
        shop = Shop.objects.within(self.workspace).filter(pk=self.target or 0).first()
        if self.target and not shop:
            raise StaleError.at("the shop", "has been deleted")
        return shop

    def into(self) -> str:
        return str(self.shop or "a new shop")

    def back_url(self) -> str:
        return reverse("planning:import", args=[self.target]) if self.target else reverse("planning:import-new")

    def form(self) -> forms.Form | None:
        return None if self.target else NewShopForm(self.settings)

    def read(self, files: Sequence[File], reading: Reading) -> imports.Preview:
        return imports.preview_import(self.shop, files, reading, self.cleaned_settings(), self.answers)

    def summary(self, preview: imports.Preview) -> Summary:
        figures, created = list[Figure](), dict[str, list[str]]()
        for section, added, updated, unchanged in reversed(preview.changes):
            more = f"new, {len(updated):,} updated, {unchanged:,} unchanged" if self.target else "new"
            figures.append(Figure(SECTION_PAGES[section].title, len(added), more))
            created |= {f"New {SECTION_PAGES[section].title.lower()}": added} if added else {}
        words = {"name": "name to “{}”", "time_zone": "time zone to {}", "start": "start to {}"}
        settings = [
            words[key].format(in_words(own, is_text=key != "start") or "UTC") for key, own in preview.settings.items()
        ]
        touched = {*preview.changes[-1].added, *preview.changes[-1].updated}
        rows = (row for order in preview.shop.orders if order.name in touched for row in _operation_rows(order))
        headings = ["Order", "Operation", "Takes", "Waits for", "Order due", "Quantity"]
        first_rows = OutputSheet(
            "The first operations, as they will be planned", headings, list(islice(rows, ROWS_SHOWN))
        )
        remarks = [f"This sets the shop’s {'; '.join(settings)}."] * bool(settings)
        return Summary(
            figures, first_rows if first_rows.rows else None, created, remarks, merge_lists(preview, self.answers)
        )

    def answer_all(self, preview: imports.Preview, pressed: str) -> dict[str, str]:
        of, _, value = pressed.partition(":")
        return dict.fromkeys(answer_keys(preview, of), value)

    def store(self, request: MemberRequest, preview: imports.Preview) -> str:
        shop = imports.apply_import(self.workspace, self.shop, preview)
        parts = [
            f"{len(names):,} {change.section if len(names) > 1 else change.section[:-1]} {verb}"
            for change in reversed(preview.changes)
            for names, verb in ((change.added, "added"), (change.updated, "updated"))
            if names
        ]
        cancelled = [name for name in preview.missing if self.answers.get(imports.MISSING + name) == "cancel"]
        parts += [f"{len(cancelled):,} order{'s' * (len(cancelled) > 1)} cancelled"] * bool(cancelled)
        told = (
            f"Imported: {', '.join(parts)}." if parts else "Imported. No order, product, centre or calendar differed."
        )
        messages.success(request, told)
        return reverse("planning:entries", args=[shop.pk, "orders"])


def _operation_rows(order: Order) -> list[list[str]]:
    due, steps = in_words(order.as_json().get("due")), order.operations
    return [
        [
            order.name,
            step.name,
            " or ".join(f"{minutes:,} min on {centre}" for centre, minutes in step.minutes.items()),
            ", ".join(steps[position].name for position in before) or "nothing",
            due,
            in_words(order.quantity),
        ]
        for step, before in zip(steps, predecessors(steps), strict=True)
    ]
