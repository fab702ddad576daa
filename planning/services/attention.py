"""What needs attention in a shop today."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Literal

from django.db.models import Count, F, Q
from django.urls import reverse
from pydantic import Field

from dss.documents import Document
from planning.documents._times import epoch_minute
from planning.models import Downtime, Shop

_MOST_NAMED = 5

Kind = Literal["overdue", "due_today", "late_in_plan", "on_hold", "down", "no_plan", "outdated", "unpublished"]


class Concern(Document):
    kind: Kind
    is_urgent: bool
    text: str
    names: list[str] = Field(description="The first few orders or centres.")
    count: int
    url: str = Field(exclude=True)


class Attention(Document):
    """The most urgent first."""

    concerns: list[Concern]


def attention_for(shop: Shop) -> Attention:
    concerns = [*_of_orders(shop), *_of_centres(shop), *_of_the_plan(shop)]
    return Attention(concerns=sorted(concerns, key=lambda concern: not concern.is_urgent))


def _of_orders(shop: Shop) -> Iterator[Concern]:
    now, midnight = _today(shop)
    url = reverse("planning:entries", args=[shop.pk, "orders"])
    # Times are text, perhaps with an offset, so the query is a day too wide.
    soon = shop.orders.filter(due__gt="", due__lt=f"{shop.now + timedelta(2):%Y-%m-%d}").annotate(
        steps=Count("operations", distinct=True),
        done=Count("progress", distinct=True, filter=Q(progress__ended__gt="")),
    )
    due = sorted(
        (_minute(shop, own), name) for name, own in soon.filter(done__lt=F("steps")).values_list("name", "due")
    )
    yield from _concern(
        "overdue", True, [name for at, name in due if at < now], "order", "past due, and not finished", url
    )
    yield from _concern(
        "due_today", False, [name for at, name in due if now <= at < midnight], "order", "due today", url
    )
    held = shop.orders.exclude(hold="", hold_until="").order_by("due").values_list("name", "hold_until")
    names = [name for name, until in held if not until or _minute(shop, until) > now]
    yield from _concern("on_hold", False, names, "order", "on hold", url)


def _of_centres(shop: Shop) -> Iterator[Concern]:
    now, midnight = _today(shop)
    recent = Downtime.objects.filter(centre__shop=shop, ends__gt=f"{shop.now - timedelta(2):%Y-%m-%d}")
    stops = recent.order_by("begins").values_list("centre__name", "begins", "ends")
    names = {
        name: None for name, begins, ends in stops if _minute(shop, begins) < midnight and _minute(shop, ends) > now
    }
    url = reverse("planning:entries", args=[shop.pk, "centres"])
    yield from _concern("down", False, list(names), "work centre", "down today", url)


def _of_the_plan(shop: Shop) -> Iterator[Concern]:
    def plain(kind: Kind, is_urgent: bool, text: str, url: str, count: int = 1) -> Concern:
        return Concern(kind=kind, is_urgent=is_urgent, text=text, names=[], count=count, url=url)

    if not (plan := shop.current_plan):
        yield plain("no_plan", False, "It has no plan yet", shop.get_absolute_url())
        return
    if late := plan.measures["late_orders"]:
        text = f"{late:,} order{'s' * (late > 1)} will be late under {plan}"
        yield plain("late_in_plan", True, text, reverse("planning:plan-orders", args=[plan.pk]), late)
    if plan.shop_revision != shop.revision:
        yield plain("outdated", False, f"The shop has changed since {plan} was made", plan.get_absolute_url())
    if not plan.published:
        yield plain(
            "unpublished", False, "No plan is published, so the floor works from a draft", plan.get_absolute_url()
        )


def _concern(kind: Kind, is_urgent: bool, names: list[str], noun: str, state: str, url: str) -> Iterator[Concern]:
    if names:
        text = f"{len(names):,} {noun}{'s are' if names[1:] else ' is'} {state}"
        yield Concern(kind=kind, is_urgent=is_urgent, text=text, names=names[:_MOST_NAMED], count=len(names), url=url)


def _today(shop: Shop) -> tuple[int, int]:
    """This minute, and the coming midnight."""
    return epoch_minute(shop.now, shop.zone), _minute(shop, f"{shop.now + timedelta(1):%Y-%m-%d}")


def _minute(shop: Shop, text: str) -> int:
    return epoch_minute(datetime.fromisoformat(text), shop.zone)
