from datetime import datetime, timedelta

import pytest

from planning.documents import RunTimeQuestion, parse_shop
from planning.engine import estimate_run_time

STEP = {"product": "card", "operation": "print", "centre": "Press"}


def order(name, quantity, started=None, ended=None, **more):
    progress = [{"operation": "print", "centre": "Press", "started": started, "ended": ended, **more}]
    return {"name": name, "product": "card", "quantity": quantity, "progress": progress if started else []}


def runs(*pairs):
    """Of a quantity and its minutes, one to a day."""
    starts = (datetime(2027, 3, 1 + day, 8) for day in range(len(pairs)))
    return [
        order(f"R{start.day}", quantity, start.isoformat(), (start + timedelta(minutes=minutes)).isoformat())
        for start, (quantity, minutes) in zip(starts, pairs, strict=True)
    ]


def shop(orders, rate=None, **centre):
    days = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
    return {
        "start": "2027-03-20T08:00",
        "calendars": [{"name": "days", "shifts": [{"days": days, "from": "08:00", "to": "16:00"}]}],
        "centres": [{"name": "Press", "calendar": "days", **centre}],
        "products": [
            {
                "name": "card",
                "operations": [{"name": "print", "rates": {"Press": rate or {"setup": 20, "per_hour": 1000}}}],
            }
        ],
        "orders": orders,
    }


def estimated(document, **question):
    return estimate_run_time(parse_shop(document), RunTimeQuestion(**STEP, **question))


def test_only_measured_working_minutes_are_evidence():
    orders = [
        order("Overnight", 1000, "2027-03-01T15:00", "2027-03-02T09:30"),
        order("Breakdown", 2000, "2027-03-03T08:00", "2027-03-03T12:00"),
        order("Assumed", 3000, "2027-03-04T08:00", "2027-03-04T09:00", note="Assumed as planned"),
        order("Paused", 3000, "2027-03-05T08:00", "2027-03-05T15:00", paused="2027-03-05T09:00"),
        order("At night", 3000, "2027-03-06T18:00", "2027-03-06T20:00"),
        order("Running", 3000, "2027-03-07T08:00"),
    ]
    found = estimated(shop(orders, downtime=[{"from": "2027-03-03T09:00", "to": "2027-03-03T09:45"}]))
    assert [(row["order"], row["minutes"]) for row in found["evidence"] if row["is_used"]] == [
        ("Overnight", 150),
        ("Breakdown", 195),
    ]
    assert (len(found["evidence"]), found["new"], "there are 2" in found["message"]) == (5, None, True)


@pytest.mark.parametrize(
    ("pairs", "rate", "new", "words"),
    [
        ([(1000, 60), (2000, 90), (4000, 150)], None, {"setup": 30, "per_hour": 2000}, "Both"),
        ([(1000, 49), (1000, 50), (1000, 51)], None, {"setup": 20, "per_hour": 2000}, "set-up is kept"),
        ([(1000, 10), (2000, 50), (3000, 90), (4000, 130)], None, {"setup": 0, "per_hour": 2000}, "held at 0"),
        ([(1000, 44), (5000, 46), (9000, 45)], {"setup": 30}, {"setup": 45}, "one fixed time"),
    ],
)
def test_it_fits_as_much_as_the_runs_can_tell(pairs, rate, new, words):
    found = estimated(shop(runs(*pairs), rate), robust=False)
    assert (found["new"], words in found["message"]) == (new, True)


def test_a_finish_reported_late_hardly_counts_or_is_left_out():
    document = shop(runs(*((1000 * n, 30 + 30 * n + n % 2 + 200 * (n == 2)) for n in range(1, 10))))
    found = estimated(document)
    assert (found["new"]["setup"], [row["order"] for row in found["evidence"] if row["is_outlier"]]) == (
        pytest.approx(31, abs=1),
        ["R2"],
    )
    assert estimated(document, robust=False, leave_out=["R2"])["new"]["setup"] == 31


def test_an_accepted_estimate_goes_into_the_template_and_the_orders_that_follow_it(api):
    by_hand = order("By hand", 3000) | {"operations": [{"name": "print", "minutes": {"Press": 77}}]}
    document = shop([*runs((1000, 60), (2000, 90), (4000, 150)), order("Open", 3000), by_hand])
    url = f"/api/v1/shops/{api.post('/api/v1/shops/', document).json()['id']}/"
    [row] = api.get(f"{url}run-times/").json()["results"]
    assert (row["runs"], row["excess"]) == (3, pytest.approx(300 / 480 - 1))
    found = api.post(f"{url}run-time-estimate/", STEP)
    update = STEP | {"rate": found.json()["new"], "open_orders": True}
    first, second = (api.post(f"{url}run-time-update/", update, headers={"If-Match": found["ETag"]}) for _ in "12")
    assert (first.json(), second.status_code) == ({"orders_retimed": found.json()["open_orders"]}, 412)
    stored = api.get(f"{url}document/").json()
    assert stored["products"][0]["operations"][0]["rates"] == {"Press": {"setup": 30, "per_hour": 2000}}
    assert [own["operations"][0]["minutes"]["Press"] for own in stored["orders"]] == [80, 140, 260, 120, 77]
    assert 'did you mean "print"' in api.post(f"{url}run-time-estimate/", STEP | {"operation": "prnt"}).json()["detail"]
