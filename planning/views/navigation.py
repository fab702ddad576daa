"""Finding the shop or plan of a page, and the menu that follows it."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from dss.accounts.middleware import MemberRequest
from planning.documents._plan import METHODS
from planning.models import Plan, Shop
from planning.views.sections import SECTION_PAGES

_LAST_SHOP = "planning.last_shop"


def find_shop(request: MemberRequest, shop_id: int) -> Shop:
    return _remember(request, get_object_or_404(Shop.objects.within(request.workspace), pk=shop_id))


def find_plan(request: MemberRequest, plan_id: int) -> Plan:
    plans = Plan.objects.within(request.workspace).without_data().select_related("shop")
    plan = get_object_or_404(plans, pk=plan_id)
    _remember(request, plan.shop)
    return plan


def plan_page(request: MemberRequest, plan: Plan, tab: str, **context: object) -> HttpResponse:
    return render(request, f"planning/plan/{tab}.html", {"plan": plan, "shop": plan.shop, "tab": tab, **context})


def current_shop(request: Any) -> Shop | None:
    """The shop last visited, or else the newest."""
    shops = Shop.objects.within(request.workspace)
    return shops.filter(pk=request.session.get(_LAST_SHOP)).first() or shops.order_by("pk").last()


def shop_menu(request: HttpRequest) -> dict[str, Any]:
    """A context processor."""
    if not hasattr(request, "workspace"):
        return {}
    return {"menu_shop": current_shop(request), "menu_sections": SECTION_PAGES, "plan_methods": METHODS}


def _remember(request: MemberRequest, shop: Shop) -> Shop:
    if request.session.get(_LAST_SHOP) != shop.pk:
        request.session[_LAST_SHOP] = shop.pk
    return shop
