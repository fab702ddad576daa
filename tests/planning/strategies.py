"""Small, awkward shops: night shifts over clock changes, forks, instant operations and lopsided changeovers."""

from datetime import datetime, timedelta

from hypothesis import strategies as st

from tests.planning.shops import EVERY_DAY

# Each zone changes its clocks a day or two after the start; Lord Howe by half an hour.
_STARTS = [
    ("UTC", "2027-06-01T00:00"),
    ("Europe/Lisbon", "2027-03-26T19:07"),
    ("Europe/Lisbon", "2027-10-30T06:00"),
    ("America/Santiago", "2027-09-04T12:00"),
    ("Australia/Lord_Howe", "2027-04-02T23:30"),
]
_CLOCKS = ["00:00", "00:30", "01:30", "02:15", "06:00", "08:00", "12:30", "16:00", "22:00"]
_FAMILIES = ["a", "b", "c"]


def _later(start, minutes):
    return (datetime.fromisoformat(start) + timedelta(minutes=minutes)).isoformat(timespec="minutes")


@st.composite
def _calendar(draw, name, start):
    days = st.lists(st.sampled_from(EVERY_DAY), min_size=4, max_size=7, unique=True)
    shift = st.fixed_dictionaries(
        {"days": days, "from": st.sampled_from(_CLOCKS), "to": st.sampled_from([*_CLOCKS, "24:00"])}
    )
    calendar = {"name": name, "shifts": draw(st.lists(shift, min_size=1, max_size=3))}
    if closed := draw(st.lists(st.integers(-1, 4), max_size=2, unique=True)):
        calendar["closed"] = [_later(start, 1440 * day)[:10] for day in closed]
    return calendar


@st.composite
def _centre(draw, name, start, calendars):
    centre = {"name": name, "machines": draw(st.integers(1, 3))}
    if calendar := draw(st.sampled_from([None, *calendars])):
        centre["calendar"] = calendar["name"]
    if stops := draw(st.lists(st.tuples(st.integers(-200, 3000), st.integers(90, 900)), max_size=2)):
        centre["downtime"] = [{"from": _later(start, at), "to": _later(start, at + length)} for at, length in stops]
    pairs = st.tuples(st.sampled_from(_FAMILIES), st.sampled_from(_FAMILIES))
    if table := draw(st.dictionaries(pairs, st.sampled_from([0, 5, 60, 400]), max_size=6)):
        centre["changeovers"] = [{"from": a, "to": b, "minutes": minutes} for (a, b), minutes in table.items()]
    return centre


@st.composite
def _order(draw, name, start, centres, shortest, listed_in_order):
    minutes = st.dictionaries(st.sampled_from(centres), st.sampled_from([shortest, 1, 30, 60, 95, 240]), min_size=1)
    steps = []
    for number in range(draw(st.integers(1, 4))):
        extras = {"family": st.sampled_from(_FAMILIES), "wait_after": st.sampled_from([0, 45, 600])}
        step = draw(st.fixed_dictionaries({"name": st.just(f"{name}.{number}"), "minutes": minutes}, optional=extras))
        if draw(st.booleans()):
            step["after"] = [earlier["name"] for earlier in steps if draw(st.booleans())]
        steps.append(step)
    if not listed_in_order and draw(st.booleans()):
        for position, step in enumerate(steps):
            step.setdefault("after", [earlier["name"] for earlier in steps[:position][-1:]])
        steps.reverse()
    extras = {
        "priority": st.integers(1, 3),
        "weight": st.sampled_from([0, 0.5, 7]),
        "release": st.integers(-500, 2000).map(lambda minutes: _later(start, minutes)),
        "due": st.integers(-500, 9000).map(lambda minutes: _later(start, minutes)),
    }
    return draw(st.fixed_dictionaries({"name": st.just(name), "operations": st.just(steps)}, optional=extras))


@st.composite
def shops(draw, shortest=0, listed_in_order=False):
    zone, start = draw(st.sampled_from(_STARTS))
    calendars = [draw(_calendar(f"calendar {n}", start)) for n in range(draw(st.integers(0, 2)))]
    names = [f"centre {n}" for n in range(draw(st.integers(1, 3)))]
    return {
        "time_zone": zone,
        "start": start,
        **({"calendars": calendars} if calendars else {}),
        "centres": [draw(_centre(name, start, calendars)) for name in names],
        "orders": [
            draw(_order(f"o{n}", start, names, shortest, listed_in_order)) for n in range(draw(st.integers(1, 7)))
        ],
    }
