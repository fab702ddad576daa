"""How each of a shop's lists is shown."""

from collections.abc import Callable
from typing import NamedTuple

from django.db.models import Count, Q, QuerySet
from django.db.models.functions import Coalesce

from dss.web.listing import Heading


class Section(NamedTuple):
    title: str
    noun: str
    when_empty: str
    headings: list[Heading]
    prepare: Callable[[QuerySet], QuerySet]
    default_sort: str = "position"


SECTION_PAGES = {
    "orders": Section(
        "Orders",
        "order",
        "An order has a due date and a route. With a product template it needs only product, quantity and due date.",
        [
            Heading("Order", "name"),
            Heading("Customer", "customer"),
            Heading("Product", "product"),
            Heading("Quantity", "quantity", numeric=True),
            Heading("Priority", "rank"),
            Heading("Release", "release"),
            Heading("Due", "due"),
            Heading("Operations", "steps", numeric=True),
        ],
        lambda orders: orders.annotate(
            steps=Count("operations", distinct=True),
            begun=Count("progress", distinct=True),
            finished=Count("progress", distinct=True, filter=Q(progress__ended__gt="")),
            rank=Coalesce("priority", 1),
        ),
        "due",
    ),
    "products": Section(
        "Products",
        "product",
        "A product holds a route with set-up minutes and run rates, from which its orders get their own.",
        [Heading("Product", "name"), Heading("Route"), Heading("Operations", "steps", numeric=True)],
        lambda products: products.annotate(steps=Count("operations")).prefetch_related("operations"),
    ),
    "centres": Section(
        "Work centres",
        "work centre",
        "A work centre is a machine, or several identical ones, where operations run.",
        [
            Heading("Work centre", "name"),
            Heading("Sector", "sector"),
            Heading("Calendar", "calendar__name"),
            Heading("Machines", "size", numeric=True),
            Heading("Changeovers", "changeover_count", numeric=True),
            Heading("Stops", "stop_count", numeric=True),
        ],
        lambda centres: centres.select_related("calendar").annotate(
            size=Coalesce("machines", 1),
            changeover_count=Count("changeovers", distinct=True),
            stop_count=Count("downtime", distinct=True),
        ),
    ),
    "calendars": Section(
        "Calendars",
        "calendar",
        "A calendar holds weekly shifts and holidays. A work centre without one never closes.",
        [
            Heading("Calendar", "name"),
            Heading("Shifts"),
            Heading("Holidays", "holiday_count", numeric=True),
            Heading("Work centres", "centre_count", numeric=True),
        ],
        lambda calendars: calendars.prefetch_related("shifts").annotate(
            holiday_count=Count("holidays", distinct=True), centre_count=Count("centres", distinct=True)
        ),
    ),
}
