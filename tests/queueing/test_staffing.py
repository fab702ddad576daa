"""Staffing by interval, and the backlog between intervals."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dss.errors import InputError
from tests.queueing.plain import PlainQueue, erlang_c_service
from tests.queueing.queues import demand, result

RULE = {"servers": 3, "extra_servers": 2, "alarm_line": 4, "action_line": 7, "time_unit": "minute"}


def column(found, key):
    return [row.get(key) for row in found["intervals"]]


def test_pyworkforces_example():
    found = result({"demand": demand([100, 0])}, handle_time=180, target="80/20", shrinkage=0.3, max_occupancy=0.85)
    assert (column(found, "at_work"), column(found, "agents")) == ([14, 0], [20, 0])
    assert found["intervals"][0]["service_level"] == pytest.approx(0.8883500191794669)


@settings(max_examples=40)
@given(
    st.lists(st.integers(0, 400), min_size=2, max_size=6),
    st.integers(20, 400),
    st.integers(1, 99),
    st.sampled_from([1, 0.7]),
)
def test_the_need_is_the_least_team_by_erlang_c(counts, handle_time, percent, cap):
    found = result({"demand": demand(counts)}, handle_time=handle_time, target=f"{percent}/20", max_occupancy=cap)
    for calls, agents in zip(counts, column(found, "agents"), strict=True):
        load = calls * handle_time / 1800
        enough = (
            n
            for n in range(1, 999)
            if erlang_c_service(n, load, 20 / handle_time) >= percent / 100 and load <= cap * n + 1e-9
        )
        assert agents == (next(enough) if calls else 0)


def test_the_full_model_staffs_each_interval_as_its_own_analysis_would():
    queue = RULE | {"patience": 6, "wait_target": 0.5, "service_rate": 0.25}
    for row in result(queue | {"demand": demand([9, 60, 140])}, "staff", model="full")["intervals"]:
        teams = [{"servers": n, "alarm_line": n + 1, "action_line": n + 4} for n in (row["agents"], row["agents"] - 1)]
        enough, too_few = (
            result(queue | team | {"arrival_rate": row["calls"] / 30})["service_level"] for team in teams
        )
        assert too_few < 0.8 <= enough == pytest.approx(row["service_level"])


def test_a_gap_is_neither_staffed_nor_averaged_as_zero():
    first, second = demand([60, None, 60, 60]), demand([30, 90, 0, 30], "2027-03-22T08:00")
    queue = {"demand": first + second[:3], "staffing": {"handle_time": 180}}
    dated = result(queue)
    assert (column(dated, "agents")[1], dated["gaps"][0]) == (
        None,
        {"from": "2027-03-15T08:30", "to": "2027-03-15T09:00"},
    )
    week = result(queue, period="week")
    assert (column(week, "start")[0], column(week, "calls")) == ("mon 08:00", [45, 90, 30, 60])


def test_nights_that_are_never_counted_are_no_gaps_but_a_missing_day_is():
    days = [demand([5, 5], f"2027-03-{day}T08:00") for day in (15, 16, 18, 19)]
    found = result({"demand": [row for day in days for row in day]}, handle_time=60)
    assert found["gaps"] == [{"from": "2027-03-16T09:00", "to": "2027-03-18T08:00"}]


def test_opening_hours_may_run_overnight():
    hours = [{"days": ["sun"], "from": "22:00", "to": "08:45"}]
    found = result({"demand": demand([10, 20, 30])}, handle_time=60, opening_hours=hours)
    assert (column(found, "closed"), column(found, "agents")[2], found["calls_while_closed"]) == (
        [None, None, True],
        0,
        30,
    )


def test_the_hour_that_comes_twice_is_two_hours():
    starts = ["2027-10-31T00:00+01:00", "2027-10-31T01:00+01:00", "2027-10-31T01:00+00:00", "2027-10-31T02:00+00:00"]
    found = result({"demand": [{"start": start, "calls": 9} for start in reversed(starts)]}, handle_time=60)
    assert (column(found, "start"), found["gaps"], found["interval_minutes"]) == (starts, [], 60)


@settings(max_examples=15)
@given(
    st.lists(st.integers(1, 14), min_size=2, max_size=4),
    st.sampled_from([0, 2]),
    st.sampled_from([{}, {"patience": 3}]),
)
def test_the_backlog_follows_the_kolmogorov_equations(counts, extra, patience):
    queue = RULE | patience | {"extra_servers": extra, "capacity": 9, "service_rate": 0.5, "wait_target": 0.7}
    found = result(queue | {"demand": demand(counts, minutes=5)}, "staff", model="full", backlog="show")
    before = {(0, False): 1.0}
    for row in found["intervals"]:
        team = row["at_work"]
        own = {"servers": team, "alarm_line": team + 1, "action_line": team + 4, "capacity": team + 6}
        plain = PlainQueue(queue | own | {"arrival_rate": row["calls"] / 5}, found["peak_agents"] + 6)
        mean, end = plain.run(plain.taking_over(before), 5)
        expected = {
            "service_level": plain.started_by(mean, 0.7),
            "mean_in_queue": plain.mean(mean, plain.queued),
            "backlog": plain.mean(end, plain.queued),
            "p_extra_on": plain.mean(mean, lambda n, on: on),
        }
        assert {key: row[key] for key in expected} == pytest.approx(expected, abs=1e-9)
        before = dict(zip(plain.states, end, strict=True))


def test_a_steady_demand_settles_to_the_steady_state():
    queue = {"demand": demand([100] * 10), "staffing": {"handle_time": 180}}
    followed, steady = (column(result(queue, backlog=backlog), "service_level") for backlog in ("show", "ignore"))
    assert followed[0] > steady[0] + 0.01
    assert followed[-1] == pytest.approx(steady[-1], abs=1e-6)


def test_staff_are_added_after_a_rush_until_the_target_is_met():
    queue = {"demand": demand([120, 120, 10, 10, 10], minutes=15), "staffing": {"handle_time": 600}}
    seen, corrected = result(queue, backlog="show"), result(queue, backlog="correct")
    assert column(seen, "service_level")[2] < 0.2
    assert column(corrected, "uncorrected_service_level") == column(seen, "service_level")
    assert min(column(corrected, "service_level")) >= 0.8
    assert np.subtract(column(corrected, "agents"), column(seen, "agents")).tolist() == column(corrected, "added")
    assert column(corrected, "added")[:2] == [0, 0]


def test_an_interval_without_calls_is_staffed_for_the_work_left_to_it():
    def agents(calls):
        queue = {"demand": demand([200, calls, 5], minutes=15)}
        return column(result(queue, handle_time=600, backlog="correct"), "agents")

    assert agents(0) == agents(1e-6)
    assert agents(0)[1] > 50


def test_a_day_without_an_end_hands_its_backlog_to_its_own_morning():
    day = [{"start": f"{hour:02}:00", "calls": 300 if hour == 23 else 10} for hour in range(24)]
    service = column(result({"demand": day}, handle_time=600, backlog="show"), "service_level")
    assert service[0] < 0.2 < 0.8 < service[12]


@pytest.mark.parametrize(
    ("intervals", "message"),
    [
        (demand([1, 2]) + demand([3]), r"demand\[2\].start: .* is listed twice"),
        (demand([1, 2, 3]) + demand([3], "2027-03-15T09:07"), "7 minutes after .* 30 minutes long"),
        (demand([1]), "interval_minutes"),
        (demand([None, None]), "no interval has a number"),
        ([*demand([1]), {"start": "08:30", "calls": 1}], "write all alike"),
        (demand([1, -2]), r"demand\[1\].calls: must be at least 0"),
        (demand([1, 1e11]), "more than the limit of 200,000"),
    ],
)
def test_a_faulty_demand_is_refused_at_its_place(intervals, message):
    with pytest.raises(InputError, match=message):
        result({"demand": intervals}, handle_time=60)
