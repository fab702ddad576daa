"""Small shops for tests."""

import random

from planning.documents import PlanOptions, parse_shop
from planning.engine import plan_shop

WEEK = ["mon", "tue", "wed", "thu", "fri"]
EVERY_DAY = [*WEEK, "sat", "sun"]
HEURISTICS = ["manual", "edd", "forward", "iterative"]


def order(name, *steps, **fields):
    """Each step is minutes by centre, or a pair of that and the operation's other fields."""
    pairs = [step if isinstance(step, tuple) else (step, {}) for step in steps]
    operations = [
        {"name": f"{name}{n}", "minutes": minutes, **rest} for n, (minutes, rest) in enumerate(pairs, start=1)
    ]
    return {"name": name, "operations": operations, **fields}


def shop(*orders, centres=None, **fields):
    """It starts on Monday 15 March 2027 at 08:00."""
    used = dict.fromkeys(centre for entry in orders for step in entry["operations"] for centre in step["minutes"])
    centres = centres or [{"name": name} for name in used]
    return {"start": "2027-03-15T08:00", "centres": centres, "orders": list(orders), **fields}


def planned(document, method="forward", **options):
    return plan_shop(parse_shop(document), PlanOptions(method=method, **options))


def times(plan):
    """Each operation's start and end, like ("15T08:00", "15T09:00")."""
    return {run.operation: (run.start[8:16], run.end[8:16]) for run in plan.operations}


def full_shop():
    """A shop that uses every field."""
    return {
        "name": "Rua Nova",
        "time_zone": "Europe/Lisbon",
        "start": "2027-03-15T06:00",
        "calendars": [
            {"name": "days", "shifts": [{"days": WEEK, "from": "08:00", "to": "16:00"}], "closed": ["2027-03-26"]},
            {"name": "nights", "shifts": [{"days": ["sun", "tue"], "from": "22:00", "to": "06:00"}]},
        ],
        "centres": [
            {
                "name": "Offset",
                "sector": "printing",
                "calendar": "days",
                "machines": 1,
                "downtime": [{"from": "2027-03-22T10:00", "to": "2027-03-23T14:00"}],
                "changeovers": [{"from": "dark", "to": "light", "minutes": 45}],
            },
            {"name": "Digital", "calendar": "nights", "machines": 2},
            {"name": "Folder"},
        ],
        "products": [
            {
                "name": "leaflet",
                "operations": [
                    {"name": "print", "rates": {"Offset": {"setup": 30, "per_hour": 6000}}, "family": "light"},
                    {"name": "fold", "rates": {"Folder": {"per_hour": 1.125}, "Digital": {"setup": 5}}},
                ],
            }
        ],
        "orders": [
            order(
                "A",
                ({"Offset": 120, "Digital": 300}, {"family": "dark", "wait_after": 120}),
                ({"Digital": 30}, {"after": []}),
                ({"Folder": 40}, {"after": ["A1", "A2"]}),
                customer="City library",
                product="brochure",
                quantity=500,
                priority=2,
                weight=2.5,
                release="2027-03-15T08:00",
                due="2027-03-19T17:00",
            ),
            order("B", ({"Offset": 200}, {"family": "light"}), {"Folder": 0}, due="2027-03-15T12:00"),
        ],
    }


def shop_under_way():
    """The full shop, with the fields that the desk and the shop floor fill in."""
    document = full_shop()
    document["centres"][1] |= {
        "downtime": [{"from": "2027-03-16T22:00", "to": "2027-03-17T02:00", "machine": 2}],
        "overtime": [{"from": "2027-03-20T08:00", "to": "2027-03-20T12:00"}],
    }
    taken_off = {"percent": 40, "reported": "2027-03-15T08:20", "paused": "2027-03-15T08:20"}
    document["orders"][0]["progress"] = [
        {
            "operation": "A1",
            "centre": "Offset",
            "started": "2027-03-15T08:00",
            "ended": "2027-03-15T10:10",
            "note": "=1",
        },
        {"operation": "A2", "centre": "Digital", "machine": 2, "started": "2027-03-15T08:05", **taken_off},
    ]
    document["orders"][1] |= {"hold": "paper", "hold_until": "2027-03-17T09:00"}
    return document


def busy_shop(orders=40, seed=1):
    chance = random.Random(seed)
    return shop(
        *(
            order(
                f"o{number}-",
                *({centre: chance.randint(20, 120)} for centre in chance.sample("ABCDEF", 6)),
                due=f"2027-03-{chance.randint(15, 16)}T{chance.randint(12, 23):02}:00",
            )
            for number in range(orders)
        )
    )
