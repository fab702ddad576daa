"""The sample's order book: about a month of work from a given day."""

import random
from datetime import date

from dss.documents import Json
from planning.documents import Shop, parse_shop
from planning.formats._shop_tables import document_workbook
from planning.sample._products import DEMAND, ROUTES
from planning.sample._works import calendars, centres, working_day

_CUSTOMERS = (
    "City Library, Harbour Authority, Municipal Theatre, Tourist Office, Technical College, Science Museum, "
    "Growers' Cooperative, Regional Hospital, Film Festival, Chamber of Commerce, University Press, Rowing Club, "
    "Botanical Garden, Water Board, Town Orchestra, Credit Union, Dairy Cooperative, Transit Authority"
)


def sample_shop(today: date, time_zone: str = "UTC") -> Shop:
    """120 orders on 32 centres, starting today."""
    return parse_shop(_document(today, time_zone, 120))


def template_workbook(today: date, time_zone: str = "UTC") -> bytes:
    """A workbook to overwrite. Its first two orders spell out their routes, and the others take their product's."""
    document: Json = _document(today, time_zone, 9) | {"name": "My shop"}
    document["orders"][:2] = parse_shop(document).as_json()["orders"][:2]
    return document_workbook(document)


def _document(today: date, time_zone: str, order_count: int) -> Json:
    chance = random.Random(1996)
    # Each product's orders are spread evenly over the month, so that no week is all of one kind.
    arrivals = sorted(
        ((number + chance.random()) / count, product)
        for product, (share, _) in DEMAND.items()
        for count in [max(1, round(share * order_count / 120))]
        for number in range(count)
    )
    orders = [_order(today, product, arrival, chance) for arrival, product in arrivals]
    return {
        "name": "Sample printing shop",
        "time_zone": time_zone,
        "start": f"{today}T06:00",
        "calendars": calendars(today),
        "centres": centres(today),
        "products": [{"name": name, "operations": route} for name, route in ROUTES.items()],
        "orders": [{"name": f"WO-{number}", **order} for number, order in enumerate(orders, start=2401)],
    }


def _order(today: date, product: str, arrival: float, chance: random.Random) -> Json:
    release = max(0, int(14 * arrival) - 3)
    lead_time = len(ROUTES[product]) // 2 + chance.randint(-1, 3)
    return {
        "customer": chance.choice(_CUSTOMERS.split(", ")),
        "product": product,
        "quantity": chance.choice(DEMAND[product][1]),
        "priority": chance.choices([1, 2, 3], [6, 3, 1])[0],
        "release": f"{working_day(today, release)}T08:00",
        "due": f"{working_day(today, release + lead_time)}T17:00",
    }
