import pytest
from hypothesis import given, settings

from dss.errors import InputError
from planning.documents import parse_shop
from planning.engine._working_time import machine_timelines
from tests.planning import strategies
from tests.planning.plain import PlainShop
from tests.planning.shops import EVERY_DAY, WEEK, order, planned, shop, times


def one_job(minutes, shifts, closed=(), downtime=(), **fields):
    calendar = {"name": "c", "shifts": [{"days": d, "from": a, "to": b} for d, a, b in shifts], "closed": list(closed)}
    centre = {"name": "M", "calendar": "c", "downtime": [{"from": a, "to": b} for a, b in downtime]}
    [run] = planned(shop(order("A", {"M": minutes}), centres=[centre], calendars=[calendar], **fields)).operations
    return run.start, run.end


@given(strategies.shops())
@settings(max_examples=60)
def test_timelines_agree_with_the_definition_at_every_minute(document):
    plain, minutes = PlainShop(document), range(4 * 1440)
    timelines, index_of = machine_timelines(parse_shop(document), 0, len(minutes))
    machines = [centre["name"] for centre in document["centres"] for _ in range(centre["machines"])]
    for centre, index in zip(machines, index_of, strict=True):
        worked = timelines[index].worked_by(list(range(len(minutes) + 1)))
        assert list(worked[1:] - worked[:-1]) == [plain.is_open(centre, plain.start + minute) for minute in minutes]


def test_work_that_fills_a_shift_ends_at_its_close():
    assert one_job(480, [(WEEK, "08:00", "16:00")]) == ("2027-03-15T08:00+00:00", "2027-03-15T16:00+00:00")


def test_work_pauses_over_a_holiday_and_a_breakdown():
    stop = ("2027-03-17T07:00", "2027-03-17T10:00")
    _, end = one_job(540, [(WEEK, "08:00", "16:00")], closed=["2027-03-16"], downtime=[stop])
    assert end == "2027-03-17T11:00+00:00"


def test_a_holiday_drops_the_night_that_begins_on_it_not_the_one_that_ends_on_it():
    span = one_job(180, [(EVERY_DAY, "22:00", "06:00")], closed=["2027-03-15"], start="2027-03-15T04:00")
    assert span == ("2027-03-15T04:00+00:00", "2027-03-16T23:00+00:00")


@pytest.mark.parametrize(
    ("saturday", "minutes", "end"),
    [("2027-03-27", 420, "2027-03-28T06:00+01:00"), ("2027-10-30", 540, "2027-10-31T06:00+00:00")],
)
def test_a_night_over_a_clock_change_is_an_hour_shorter_or_longer(saturday, minutes, end):
    lisbon = {"time_zone": "Europe/Lisbon", "start": f"{saturday}T12:00"}
    assert one_job(minutes, [(["sat"], "22:00", "06:00")], **lisbon)[1] == end
    assert one_job(minutes + 1, [(["sat"], "22:00", "06:00")], **lisbon)[1][11:16] == "22:01"


def test_calendars_are_laid_out_as_far_as_the_work_needs():
    assert one_job(60 * 105, [(["mon"], "08:00", "09:00")])[1] == "2029-03-12T09:00+00:00"  # 104 weeks on


def test_a_centre_that_is_down_for_good_is_named():
    with pytest.raises(InputError, match=r'order "A", operation "A1": would not finish within 20 years.*"M"'):
        one_job(5, [(WEEK, "08:00", "16:00")], downtime=[("2027-01-01T00:00", "2099-01-01T00:00")])


def test_waits_run_on_while_the_shop_is_closed():
    calendars = [{"name": "c", "shifts": [{"days": WEEK, "from": "08:00", "to": "16:00"}]}]
    job = order("A", ({"M": 480}, {"wait_after": 17 * 60}), {"M": 10})
    plan = planned(shop(job, centres=[{"name": "M", "calendar": "c"}], calendars=calendars))
    assert times(plan)["A2"] == ("16T09:00", "16T09:10")
