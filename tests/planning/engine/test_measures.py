from collections import Counter
from datetime import datetime

import pytest
from hypothesis import given, settings

from planning.documents import parse_shop
from planning.engine import daily_load
from tests.planning import strategies
from tests.planning.plain import PlainShop
from tests.planning.shops import order, planned, shop


def test_measures_of_a_plan_worked_out_on_paper():
    # A runs P 8-10, F 10-14. B runs P 10-11, queues for F until 14, and ends at 15. C runs P 11-12.
    plan = planned(
        shop(
            order("A", {"P": 120}, {"F": 240}, priority=3, due="2027-03-15T16:00"),
            order("B", {"P": 60}, {"F": 60}, priority=2, due="2027-03-15T11:00"),
            order("C", {"P": 60}),
        )
    )
    assert plan.measures.model_dump() == pytest.approx(
        {
            "orders": 3,
            "late_orders": 1,
            "late_share": 1 / 2,
            "total_tardiness": 4,
            "weighted_tardiness": 8,
            "mean_tardiness": 2,
            "max_tardiness": 4,
            "mean_lateness": 1,
            "lateness_variance": 9,
            "mean_flow_time": (6 + 5 + 1) / 3,
            "mean_waiting": 3 / 3,
            "utilisation": (4 / 7 + 5 / 7) / 2,
            "changeover_hours": 0,
            "makespan": 7,
        }
    )
    assert [(centre.name, centre.mean_wait) for centre in plan.centres] == [("F", 1.5), ("P", 0)]
    assert (plan.objective, plan.cost) == ("tardiness", 8)


def test_bottlenecks_are_flagged_by_waiting_or_by_load_and_come_first():
    jobs = [order(name, {"Quick": 10}, {"Queue": 900}, {"Idle": 1}) for name in "ABC"]
    plan = planned(shop(*jobs, order("D", {"Full": 6000})))
    assert [(centre.name, centre.bottleneck) for centre in plan.centres[:3]] == [
        ("Queue", True),
        ("Full", True),
        ("Quick", False),
    ]
    assert plan.objective == "makespan"


@given(strategies.shops())
@settings(max_examples=40)
def test_daily_load_counts_each_busy_minute_on_its_local_day(document):
    plain, plan, expected = PlainShop(document), planned(document), Counter()
    for run in plan.operations:
        for minute in range(plain.minute(run.changeover_start or run.start), plain.minute(run.end)):
            day = datetime.fromtimestamp(60 * minute, plain.zone).date().isoformat()
            expected[run.centre, day] += plain.is_open(run.centre, minute)
    load = daily_load(parse_shop(document), plan)
    found = {(c.name, day): round(60 * h) for c in load.centres for day, h in zip(load.days, c.busy_hours, strict=True)}
    assert Counter(found) == expected
    assert all(busy <= hours for c in load.centres for busy, hours in zip(c.busy_hours, c.open_hours, strict=True))
