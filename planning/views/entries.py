"""List and edit pages of calendars, work centres, products and orders."""

import re

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from dss.accounts.middleware import MemberRequest
from dss.documents import Json
from dss.errors import InputError, StaleError
from dss.history.views import tell_of_deletion
from dss.web.concurrency import EditGuard
from dss.web.forms import submitted
from dss.web.listing import list_queryset
from planning.forms.editing import Elsewhere, EntryForms
from planning.models import Changeover, Entry, Shop
from planning.services import entries
from planning.services.loading import earlier_templates
from planning.services.shops import entries_of
from planning.views.navigation import find_shop
from planning.views.sections import SECTION_PAGES

_MOST_SUGGESTIONS = 500


def entry_list(request: MemberRequest, shop_id: int, section: str) -> HttpResponse:
    shop, page = find_shop(request, shop_id), SECTION_PAGES[section]
    rows = page.prepare(entries_of(shop, section))
    listing = list_queryset(request, rows, page.headings, entries.SEARCHED_FIELDS[section], page.default_sort)
    return render(
        request, "planning/entries.html", {"shop": shop, "section": section, "page": page, "listing": listing}
    )


def edit_entry(request: MemberRequest, shop_id: int, section: str, entry_id: int | None = None) -> HttpResponse:
    shop = find_shop(request, shop_id)
    entry = entries_of(shop, section).filter(pk=entry_id).first()
    was_deleted = entry_id is not None and entry is None
    if was_deleted and request.method != "POST":
        raise Http404
    stored = entries.load_entry(section, entry) if entry else _blank_entry(shop, section)
    forms = EntryForms(section, entries.context_for(shop, section), stored, submitted(request))
    guard = EditGuard(submitted(request), stored, forms.labels)
    if request.method == "POST" and (document := forms.document(_elsewhere(shop, section, entry))) and not was_deleted:
        try:
            saved = guard.merged(document, lists=["progress"] if "progress" in stored else [])
            entries.save_entry(shop, section, saved, entry, guard.version)
        except StaleError:
            guard.tell(document)
        except InputError as error:
            for problem in error.problems:
                forms.show(forms.main, "name" if problem.path == ("name",) else "", problem.message)
        else:
            messages.success(request, f"Saved “{document['name']}”.")
            for note in forms.notes:
                messages.warning(request, note)
            return redirect("planning:entries", shop.pk, section)
    context = {"shop": shop, "section": section, "page": SECTION_PAGES[section], "entry": entry, "forms": forms}
    context |= {"guard": guard, "was_deleted": was_deleted, "suggestions": _suggestions(shop)}
    return render(request, "planning/entry.html", context)


@require_POST
def delete_entry(request: MemberRequest, shop_id: int, section: str, entry_id: int) -> HttpResponse:
    shop = find_shop(request, shop_id)
    entry = get_object_or_404(entries_of(shop, section), pk=entry_id)
    try:
        tell_of_deletion(request, entries.delete_entry(section, entry))
    except InputError as error:
        messages.error(request, f"“{entry}” {error.problems[0].message}.")
        return redirect("planning:entry", shop.pk, section, entry_id)
    return redirect("planning:entries", shop.pk, section)


def _elsewhere(shop: Shop, section: str, entry: Entry | None) -> Elsewhere:
    others = {own: entries_of(shop, own) for own in {section, "products", "orders"}}
    others[section] = others[section].exclude(pk=entry.pk if entry else None)
    families = (
        others[own].exclude(operations=None).values_list("operations__family", flat=True).distinct()
        for own in ("products", "orders")
    )
    names = [] if section == "orders" else list(others[section].values_list("name", flat=True))
    return Elsewhere(names, sorted(set().union(*families) - {""}), earlier_templates(shop))


def _blank_entry(shop: Shop, section: str) -> Json:
    """A new order is offered the number after the last one's."""
    last = shop.orders.order_by("position").last() if section == "orders" else None
    if last and (numbered := re.fullmatch(r"(.*?)([0-9]+)", last.name)):
        return {"name": f"{numbered[1]}{int(numbered[2]) + 1:0{len(numbered[2])}}"}
    return {}


def _suggestions(shop: Shop) -> dict[str, list[str]]:
    """Values for the page's datalists."""
    changeovers = Changeover.objects.filter(centre__shop=shop)
    sources = {
        "products": shop.products.values_list("name", flat=True),
        "customers": shop.orders.values_list("customer", flat=True),
        "sectors": shop.centres.values_list("sector", flat=True),
        "families": changeovers.values_list("from_family", flat=True),
    }
    return {key: sorted(filter(None, values.distinct()[:_MOST_SUGGESTIONS])) for key, values in sources.items()}
