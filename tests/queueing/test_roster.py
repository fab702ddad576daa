"""Rosters against trying every one."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dss.errors import InputError
from queueing.formats import read_queue
from tests.outside import reference_file
from tests.queueing.queues import demand, result


def clock(quarters):
    return f"{quarters // 4 % 24:02}:{quarters % 4 * 15:02}"


def minute_of_week(label):
    return 1440 * ["mon", "tue", "wed", "thu", "fri", "sat", "sun"].index(label[:3]) + minute(label[4:])


def minute(text):
    return 60 * int(text[:2]) + int(text[3:])


def on_duty(begin, end, breaks, cycle):
    """For each minute of the cycle."""
    minutes = (begin + np.arange((end - begin) % cycle or cycle)) % cycle
    for pause in breaks:
        minutes = minutes[
            (minutes - minute(pause["from"])) % 1440 >= (minute(pause["to"]) - minute(pause["from"])) % 1440
        ]
    return np.bincount(minutes, minlength=cycle)


@st.composite
def patterns(draw, name):
    first, length = draw(st.integers(86, 100)), draw(st.integers(4, 16))
    pattern = {"name": name, "from": clock(first), "to": clock(first + length), "cost": draw(st.integers(1, 9))}
    pause = first + draw(st.integers(1, length - 2))
    pattern |= draw(st.sampled_from([{}, {"breaks": [{"from": clock(pause), "to": clock(pause + 1)}]}]))
    return pattern | draw(st.sampled_from([{}, {}, {"max_people": 1}, {"min_people": 1}]))


@settings(max_examples=40)
@given(
    st.tuples(*map(patterns, "ABCD")),
    st.lists(st.sampled_from([0, 1, 8, 20]), min_size=4, max_size=4),
    st.sampled_from([None, 4]),
)
def test_the_roster_leaves_fewest_short_and_then_costs_least(shifts, counts, most):
    starts = ["23:00", "23:30", "00:00", "00:30"]
    queue = {
        "demand": [{"start": start, "calls": n} for start, n in zip(starts, counts, strict=True)],
        "shifts": list(shifts),
    }
    found = result(queue, "roster", handle_time=120, max_people=most)
    need, begins = np.array([(row["agents"], minute(row["start"])) for row in found["intervals"]]).T
    duty = np.array([on_duty(minute(s["from"]), minute(s["to"]), s.get("breaks", []), 1440) for s in shifts])
    duty = duty[:, begins[:, None] + np.arange(30)]
    choices = product(*(range(s.get("min_people", 0), s.get("max_people", max(1, need.max())) + 1) for s in shifts))
    people = np.array([choice for choice in choices if sum(choice) <= (most or 99)])
    short = np.maximum(0, need - np.tensordot(people, duty, 1).min(axis=2)).sum(axis=1)
    assert (2 * found["short_hours"], found["cost"]) == min(
        zip(short, people @ [s["cost"] for s in shifts], strict=True)
    )
    assert (found["optimal"], found["covered"], not found["uncovered"]) == (True, not short.min(), not short.min())


def test_what_cannot_be_covered_is_named_with_its_cause():
    shifts = [{"name": "Morning", "from": "08:00", "to": "09:00", "max_people": 3}]
    found = result({"demand": demand([5, 100, 5, 5]), "shifts": shifts}, "roster", handle_time=180)
    assert found["uncovered"] == [
        {"from": "2027-03-15T08:30", "to": "2027-03-15T09:00", "short": 11, "cause": "head-count"},
        {"from": "2027-03-15T09:00", "to": "2027-03-15T10:00", "short": 2, "cause": "no shift"},
    ]
    assert [(shift["start"], shift["people"]) for shift in found["shifts"]] == [("2027-03-15T08:00", 3)]


def test_a_cost_by_the_hour_grows_with_the_shift():
    hours = {"Long": ("08:00", "17:00", 20), "Early": ("08:00", "12:00", 15), "Late": ("12:00", "17:00", 15)}
    shifts = [{"name": name, "from": a, "to": b, "hourly_cost": cost} for name, (a, b, cost) in hours.items()]
    queue = {"demand": demand([40] * 18), "shifts": shifts}
    assert result(queue, "roster", handle_time=180)["cost"] == 7 * 9 * 15
    del shifts[1]["hourly_cost"]
    with pytest.raises(InputError, match=r'"Early"\): is needed, since other shifts have a cost'):
        result(queue, "roster", handle_time=180)


def test_last_nights_shift_covers_the_first_morning():
    shifts = [{"name": "Night", "days": ["sun"], "from": "22:00", "to": "06:00", "latest_start": "01:00"}]
    found = result({"demand": demand([5, 5]), "shifts": shifts, "costs": {"server": 10}}, "roster", handle_time=180)
    assert ([(shift["start"], shift["end"]) for shift in found["shifts"]], found["cost"]) == (
        [("2027-03-15T01:00", "2027-03-15T09:00")],
        160,
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"breaks": [{"from": "07:00", "to": "08:30"}]}, r'breaks \(shift "A"\): must lie inside'),
        ({"breaks": [{"from": "09:00", "to": "10:00"}, {"from": "09:30", "to": "11:00"}]}, "overlap"),
        ({"min_people": 3, "max_people": 2}, "at least the fewest"),
        ({"min_people": 9}, "max_people: is 5, but a day's shifts ask for at least 9"),
    ],
)
def test_faulty_patterns_are_refused(change, message):
    shift = {"name": "A", "from": "08:00", "to": "16:00"} | change
    with pytest.raises(InputError, match=message):
        result({"demand": demand([5, 5]), "shifts": [shift]}, "roster", handle_time=60, max_people=5)


@pytest.mark.parametrize(
    ("name", "intervals", "calls"),
    [
        ("anonymous_bank_1999-10_30min", 1488, 34_478),
        ("anonymous_bank_1999-10_calls", 1488, 34_478),
        ("us_bank_2003_5min", 27_716, 5_323_661),
    ],
)
def test_the_call_centres_import_as_they_are_and_are_rostered(name, intervals, calls):
    queue = read_queue(reference_file(f"data/call_centre/{name}.csv"))
    assert (len(queue.demand), sum(interval.calls or 0 for interval in queue.demand)) == (intervals, calls)
    found = result(queue.as_json(), "roster", handle_time=240 if name.startswith("us") else None)
    ends = [[minute_of_week(shift[end]) for end in ("start", "end")] for shift in found["shifts"]]
    duty = sum(
        shift["people"] * on_duty(*pair, shift["breaks"], 10_080)
        for shift, pair in zip(found["shifts"], ends, strict=True)
    )
    assert found["optimal"]
    for row in found["intervals"]:
        assert duty[minute_of_week(row["start"]) :][: found["interval_minutes"]].min() == row["cover"] >= row["agents"]
